using Auscult.Detection;
using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Tests.Detection;

/// <summary>Sounds for the lung model, and ways to compare what it finds in them.</summary>
internal static class Chest
{
    public const int RateHz = SyntheticBreathing.RateHz;

    public static readonly SyntheticBreathing Breathing = new();

    public static float[] Samples => Breathing.Samples.ToArray();

    public static SoundEvent[] Detect(float[] samples, double rateHz = RateHz, int threads = 1) =>
        [.. Model.Lung.Detect(Recording.FromSamples(samples, rateHz), threads)];

    public static SoundEvent[] Detect(string path)
    {
        using var recording = Recording.Open(path);
        return [.. Model.Lung.Detect(recording)];
    }

    public static double OverlapSeconds(SoundEvent a, SoundEvent b) =>
        Math.Max(0, Math.Min(a.End.TotalSeconds, b.End.TotalSeconds) - Math.Max(a.Start.TotalSeconds, b.Start.TotalSeconds));

    /// <summary>The time that two lists give the same label, as a share of the time that they give any.</summary>
    public static double Agreement(SoundEvent[] a, SoundEvent[] b) =>
        2 * a.Sum(one => b.Where(other => other.Label == one.Label).Sum(other => OverlapSeconds(one, other)))
        / a.Concat(b).Sum(one => one.Duration.TotalSeconds);
}
