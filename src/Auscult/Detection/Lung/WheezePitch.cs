using System.Numerics;
using System.Runtime.CompilerServices;
using Auscult.Signals;

namespace Auscult.Detection.Lung;

/// <summary>
/// Keeps the sound that may still become an event, and gives a wheeze's pitch: in each 64 ms frame the strongest peak that
/// stands out from the spectrum around it, and then the median of those, weighted by how far they stand out.
/// </summary>
internal sealed class WheezePitch(double sampleRateHz, int channels)
{
    public const double WindowSeconds = 0.064, LowestHz = 80, HighestHz = 1800, NearHz = 35, FarHz = 95;

    // In nepers of power: a peak 13 dB proud is plainly a tone, and among such peaks the louder is the pitch.
    private const float PlainTone = 3, LoudnessWeight = 0.25f;

    private readonly FloatQueue kept = new();
    private readonly int window = (int)(WindowSeconds * sampleRateHz);
    private FilterBank? bins;
    private long forgotten;

    public void Hear(ReadOnlySpan<float> samples) => kept.Add(samples);

    public void ForgetBefore(double seconds)
    {
        int frames = Place(seconds);
        kept.Drop(frames * channels);
        forgotten += frames;
    }

    public double Of(double fromSeconds, double toSeconds)
    {
        int from = Place(fromSeconds);
        var mono = new float[Place(toSeconds) - from];
        Mix(kept.Span.Slice(from * channels, mono.Length * channels), mono);
        bins ??= FilterBank.Bins((int)BitOperations.RoundUpToPowerOf2((uint)(2 * window)));
        float[] spectra = new Spectrogram(bins, window, window / 2, 1e-20f).Run(mono);
        int width = bins.Bands.Length, count = spectra.Length / width;
        double[] hertz = new double[count], weights = new double[count];
        double half = 0;
        for (int i = 0; i < count; i++)
        {
            (hertz[i], weights[i]) = Peak(spectra.AsSpan(i * width, width), sampleRateHz / bins.FftSize);
            half += weights[i] / 2;
        }

        Array.Sort(hertz, weights);
        int middle = 0;
        while (middle < count - 1 && (half -= weights[middle]) > 0)
        {
            middle++;
        }

        return count == 0 ? LowestHz : Math.Round(hertz[middle]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Hertz, double Weight) Peak(ReadOnlySpan<float> spectrum, double binHz)
    {
        int near = (int)Math.Ceiling(NearHz / binHz), far = (int)Math.Ceiling(FarHz / binHz);
        (double Score, double Hertz, double Weight) best = (double.MinValue, LowestHz, 0);
        int end = (int)Math.Min(Math.Ceiling(HighestHz / binHz), spectrum.Length - 1);
        for (int k = (int)Math.Ceiling(LowestHz / binHz); k < end; k++)
        {
            float left = spectrum[k - 1], top = spectrum[k], right = spectrum[k + 1], below = 0, above = 0;
            bool mayWin = PlainTone + (LoudnessWeight * top) > best.Score;
            if (!mayWin || top <= left || top < right)
            {
                continue;
            }

            for (int j = near; j <= far; j++)
            {
                below += spectrum[Math.Max(2, k - j)];
                above += spectrum[Math.Min(spectrum.Length - 1, k + j)];
            }

            float proud = top - (Math.Max(below, above) / (far - near + 1));
            double score = Math.Min(proud, PlainTone) + (LoudnessWeight * top);
            if (score > best.Score)
            {
                best =
                    (score, (k + (0.5 * (left - right) / (left - (2 * top) + right))) * binHz, Math.Pow(Math.Max(0.1, proud), 2));
            }
        }

        return (best.Hertz, best.Weight);
    }

    private void Mix(ReadOnlySpan<float> samples, Span<float> mono)
    {
        if (channels == 1)
        {
            samples.CopyTo(mono);
            return;
        }

        for (int i = 0; i < samples.Length; i++)
        {
            mono[i / channels] += samples[i];
        }
    }

    private int Place(double seconds) => (int)Math.Clamp((long)(seconds * sampleRateHz) - forgotten, 0, kept.Count / channels);
}
