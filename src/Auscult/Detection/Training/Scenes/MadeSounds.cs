using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Detection.Training.Scenes;

/// <summary>Sounds of rooms and things, computed from random numbers. They teach that not every burst comes from a throat.</summary>
internal static class MadeSounds
{
    private static readonly LabelledRecording Unlabelled = new("", "", "", []);

    /// <summary>Steady noise of some colour, at times with a hum.</summary>
    public static Clip Room(double seconds, double rateHz, int channels, SeededRandom random)
    {
        var samples = new float[(int)(seconds * rateHz)];
        Augmentation.AddNoise(samples, 1, random);
        Augmentation.Colour(samples, rateHz, random, 400);
        if (random.Chance(0.2))
        {
            Augmentation.AddHum(samples, rateHz, Augmentation.Rms(samples) * random.LogUniform(0.3, 5), random);
        }

        return Spread(samples, rateHz, channels, random);
    }

    /// <summary>Knocks, a slam, typing, jingling, beeps or a tune.</summary>
    public static Clip Thing(double rateHz, int channels, SeededRandom random)
    {
        var samples = new float[(int)(random.Uniform(0.8, 2.5) * rateHz)];
        switch (random.Next(7))
        {
            case 0 or 1:
                Strikes(samples, rateHz, random, 1 + random.Next(2), random.Uniform(0.05, 0.5), random.LogUniform(0.01, 0.15));
                break;
            case 2:
                Strikes(samples, rateHz, random, 2 + random.Next(6), random.Uniform(0.12, 0.5), random.LogUniform(0.005, 0.05));
                break;
            case 3:
                Strikes(samples, rateHz, random, 5 + random.Next(40), random.LogUniform(0.02, 0.2), random.LogUniform(0.002, 0.015));
                break;
            case 4:
                Strikes(samples, rateHz, random, 3 + random.Next(8), random.LogUniform(0.015, 0.1), random.LogUniform(0.005, 0.06));
                break;
            default:
                Notes(samples, rateHz, random);
                break;
        }

        Augmentation.Colour(samples, rateHz, random, 600);
        if (random.Chance(0.6))
        {
            Echo(samples, rateHz, 1, random);
        }

        return Spread(samples, rateHz, channels, random);
    }

    /// <summary>A room's reverberation, as a hundred echoes that die away.</summary>
    public static void Echo(Span<float> samples, double rateHz, int channels, SeededRandom random)
    {
        const int Echoes = 100;
        float[] dry = [.. samples];
        double seconds = random.LogUniform(0.1, 0.6), strength = random.LogUniform(0.15, 1.2) * Math.Sqrt(9.2 / Echoes);
        for (int i = 0; i < Echoes; i++)
        {
            double share = (i + random.Uniform()) / Echoes;
            int delay = Math.Min(samples.Length, (int)((0.003 + (share * seconds)) * rateHz) * channels);
            float gain = (float)(strength * Math.Exp(-4.6 * share) * (random.Chance(0.5) ? 1 : -1));
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(dry.AsSpan(0, dry.Length - delay), gain, samples[delay..], samples[delay..]);
        }
    }

    /// <summary>Bursts of noise that start at once and die away, through the modes of one object.</summary>
    private static void Strikes(float[] samples, double rateHz, SeededRandom random, int count, double gapSeconds, double decaySeconds)
    {
        double at = random.Uniform(0.02, 0.2), jitter = random.Uniform();
        var noise = new float[(int)(8 * decaySeconds * rateHz) + 1];
        for (int strike = 0; strike < count; strike++, at += gapSeconds * (1 + (jitter * random.Uniform(-1, 1))))
        {
            random.FillNoise(noise);
            double level = random.LogUniform(1 - (0.85 * jitter), 1), fall = Math.Exp(-1 / (decaySeconds * rateHz));
            for (int i = 0, first = (int)(at * rateHz); i < noise.Length && first + i < samples.Length; i++, level *= fall)
            {
                samples[first + i] += (float)(level * noise[i]);
            }
        }

        float[] dry = [.. samples];
        double top = random.LogUniform(0.05, 0.45) * rateHz, sharpness = random.LogUniform(2, 200);
        for (int mode = random.Next(6); mode > 0; mode--)
        {
            float[] ringing = [.. dry];
            new SectionFilter(Biquad.Resonator(top * random.LogUniform(0.15, 1), sharpness, rateHz)).Apply(ringing.AsSpan());
            Augmentation.Mix(samples, ringing, Augmentation.Rms(dry) * random.LogUniform(0.5, 10));
        }
    }

    /// <summary>Notes of steady pitch, which no voice holds: beeps, rings and plucked strings.</summary>
    private static void Notes(float[] samples, double rateHz, SeededRandom random)
    {
        double root = random.LogUniform(0.015, 0.35) * rateHz, length = random.LogUniform(0.04, 0.8), rest = length * random.Uniform(0, 1.2);
        double decay = random.Chance(0.5) ? 0 : random.LogUniform(2, 15), dullness = random.Uniform(0.5, 4);
        int span = random.Chance(0.5) ? 1 : 12;
        for (double at = random.Uniform(0.02, 0.2); at * rateHz < samples.Length; at += length + rest)
        {
            double hertz = root * Math.Pow(2, -random.Next(span) / 12.0), fall = Math.Exp(-decay / rateHz);
            for (int harmonic = 1; harmonic <= 8 && harmonic * hertz < rateHz / 2; harmonic++)
            {
                var turn = System.Numerics.Complex.FromPolarCoordinates(fall, 2 * Math.PI * harmonic * hertz / rateHz);
                System.Numerics.Complex phasor = Math.Pow(harmonic, -dullness);
                for (int i = (int)(at * rateHz); i < Math.Min(samples.Length, (at + length) * rateHz); i++, phasor *= turn)
                {
                    samples[i] += (float)phasor.Imaginary;
                }
            }
        }
    }

    /// <summary>Each channel of an array hears the sound through a response of its own.</summary>
    private static Clip Spread(float[] mono, double rateHz, int channels, SeededRandom random)
    {
        float[] samples = channels == 1 ? mono : new float[mono.Length * channels];
        for (int c = 0; channels > 1 && c < channels; c++)
        {
            float[] heard = [.. mono];
            Augmentation.Colour(heard, rateHz, random);
            for (int i = 0; i < heard.Length; i++)
            {
                samples[(i * channels) + c] = heard[i];
            }
        }

        return new(Unlabelled, samples, rateHz, channels);
    }
}
