using System.Numerics.Tensors;
using Auscult.Detection.Training;
using Auscult.Features;
using Auscult.Signals;

namespace Auscult.Detection.Evaluation;

/// <summary>One labelled stretch, read again to be drawn.</summary>
/// <param name="Class">Its true class.</param>
/// <param name="SpectrumDb">Its mean power spectrum, relative to its own total, at <see cref="SpectrumHz"/>.</param>
/// <param name="Features">The mean of its frames.</param>
internal sealed record UnitSample(string Class, double[] SpectrumDb, float[] Features)
{
    public const double RateHz = 8000;

    private const int FftSize = 256, MostAClass = 60;
    private const double LongestSeconds = 10, FloorDb = -80;

    private static readonly FilterBank Bins = FilterBank.Bins(FftSize);

    public static double[] SpectrumHz { get; } = [.. Enumerable.Range(1, (FftSize / 2) - 1).Select(bin => bin * RateHz / FftSize)];

    /// <summary>Some stretches of each class, spread over the recordings.</summary>
    public static UnitSample[] Draw(EvaluationResult result, FrontEnd frontEnd, TrainingOptions options)
    {
        var random = SeededRandom.For(options.Seed);
        Verdict[] chosen =
            [.. result.Verdicts.OrderBy(_ => random.NextBits()).GroupBy(v => result.ClassOf(v.Truth)).SelectMany(kind => kind.Take(MostAClass))];
        return Work.Map(chosen, "report", options, verdict =>
        {
            float[] samples = Read(verdict, frontEnd.Channels, result);
            float[] power = MeanOf(Stages.PerChannel(frontEnd.Channels, () => new Spectrogram(Bins, FftSize, FftSize / 2), Bins.Bands.Length).Run(samples), Bins.Bands.Length);
            double total = TensorPrimitives.Sum<float>(power.AsSpan(1)) + 1e-30;
            return new UnitSample(
                result.ClassOf(verdict.Truth),
                [.. power[1..^1].Select(p => Math.Max(FloorDb, 10 * Math.Log10(p / total)))],
                MeanOf(FeatureStream.Frames(frontEnd, samples, RateHz), frontEnd.Width));
        });
    }

    /// <summary>The first seconds of a stretch at <see cref="RateHz"/>.</summary>
    public static float[] Read(Verdict verdict, int channels, EvaluationResult result)
    {
        float[] samples = CrossValidation.Read(verdict.Recording, RateHz, channels, new() { Recording = result.Reading }).Samples;
        int Place(double seconds) => (int)Math.Min(samples.Length, (long)(seconds * RateHz) * channels);
        return samples[Place(verdict.FromSeconds)..Place(Math.Min(verdict.ToSeconds, verdict.FromSeconds + LongestSeconds))];
    }

    private static float[] MeanOf(float[] frames, int width)
    {
        var mean = new float[width];
        for (int at = 0; at < frames.Length; at += width)
        {
            TensorPrimitives.MultiplyAdd<float>(frames.AsSpan(at, width), (float)width / frames.Length, mean, mean);
        }

        return mean;
    }
}
