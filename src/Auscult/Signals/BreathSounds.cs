namespace Auscult.Signals;

/// <summary>
/// Synthetic lung sounds, each added to what the samples already hold. They follow the usual acoustic definitions.
/// </summary>
internal static class BreathSounds
{
    /// <summary>A tone that swells, glides and wavers, with weaker harmonics, over the whole span.</summary>
    public static void AddWheeze(Span<float> samples, double rateHz, double pitchHz, double amplitude, SeededRandom random)
    {
        double glide = random.Uniform(-0.2, 0.2) * random.Uniform(), arch = random.Uniform(-0.05, 0.15) * random.Uniform();
        double waver = random.Uniform(0, 0.015), waverHz = random.Uniform(3, 12), edge = random.Uniform(0.03, 0.4), phase = 0;
        double second = random.Chance(0.5) && 2.5 * pitchHz < rateHz / 2 ? random.LogUniform(0.03, 0.5) : 0;
        double third = 3.7 * pitchHz < rateHz / 2 ? second * random.Uniform(0, 0.5) : 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double along = (double)i / samples.Length, centred = (2 * along) - 1;
            double bend = (glide * centred) - (arch * centred * centred) + (waver * Math.Sin(2 * Math.PI * waverHz * i / rateHz));
            phase += 2 * Math.PI * pitchHz * (1 + bend) / rateHz;
            var (sin, cos) = Math.SinCos(phase);
            double swell = Math.Min(1, Math.Min(along, 1 - along) / edge);
            samples[i] += (float)(amplitude * swell * sin * (1 + (2 * second * cos) + (third * (3 - (4 * sin * sin)))));
        }
    }

    /// <summary>
    /// Clicks of two or three widening cycles at random times. Fine ones ring near 600 Hz, coarse ones near 250.
    /// </summary>
    public static void AddCrackles(
        Span<float> samples, double rateHz, double ringHz, double perSecond, double amplitude, SeededRandom random)
    {
        for (double at = random.Uniform() * rateHz / perSecond; at < samples.Length;
            at += random.Uniform(0.2, 1.8) * rateHz / perSecond)
        {
            double length = random.Uniform(2, 4) * rateHz / (ringHz * random.LogUniform(0.7, 1.4)), cycles = random.Uniform(2, 3);
            double size = amplitude * random.LogUniform(0.4, 1.3) * (random.Chance(0.5) ? 1 : -1);
            for (int i = 0; i < length && (int)at + i < samples.Length; i++)
            {
                double along = Math.Pow(i / length, 0.7);
                samples[(int)at
                    + i] += (float)(size * 6.75 * along * (1 - along) * (1 - along) * Math.Sin(2 * Math.PI * cycles * along));
            }
        }
    }

    /// <summary>
    /// One breath in or out: noise that falls off above <paramref name="cornerHz"/>, swelling to about this RMS.
    /// </summary>
    public static void AddBreath(Span<float> samples, double rateHz, double cornerHz, double rms, SeededRandom random)
    {
        var noise = new float[samples.Length];
        random.FillNoise(noise);
        new SectionFilter([.. Butterworth.HighPass(2, 80, rateHz), .. Butterworth.LowPass(2 + random.Next(3), cornerHz, rateHz)])
            .Apply<float>(noise);
        double scale = rms * Math.Sqrt(noise.Length) / (System.Numerics.Tensors.TensorPrimitives.Norm<float>(noise) + 1e-20);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] += (float)(scale * noise[i] * Math.Sin(Math.PI * i / samples.Length));
        }
    }
}
