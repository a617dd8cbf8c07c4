namespace Auscult.Detection.Pulse;

/// <summary>
/// Averages the slopes of beats, lined up where they rise fastest. Adding up the result gives the average pulse.
/// </summary>
internal sealed class PulseAverager
{
    private const double RateHz = SlopeFilter.RateHz, LeadPeriods = 0.4;
    private const int Kept = 2048, Lead = 125, LeastBeats = 3;

    private readonly float[] recent = new float[Kept];
    private readonly double[] sums = new double[4 * Lead];
    private readonly int[] counts = new int[4 * Lead];
    private long taken;

    public void Push(float slope) => recent[taken++ & (Kept - 1)] = slope;

    /// <summary>Adds the beat that rises at <paramref name="steepestS"/>; the next rises at <paramref name="nextS"/>.</summary>
    public void Add(double steepestS, double nextS, int polarity)
    {
        double centre = steepestS * RateHz, length = (nextS - steepestS) * RateHz, drift = 0;
        int before = Math.Min(Lead, (int)(LeadPeriods * length)), after = (int)length;
        if (centre - before < Math.Max(0, taken - Kept) || centre + after + 2 > taken || Lead + after >= sums.Length)
        {
            return;
        }

        // A beat ends where it began, so its mean slope is drift.
        for (int i = 0; i <= after; i++)
        {
            drift += Math.Min(1, length - i) * SlopeAt(centre + i) / length;
        }

        for (int i = -before; i <= after; i++)
        {
            sums[Lead + i] += polarity * (SlopeAt(centre + i) - drift);
            counts[Lead + i]++;
        }
    }

    public AveragePulse? Average(double periodS)
    {
        int beats = counts[Lead], from = Array.FindIndex(counts, n => 2 * n >= beats),
            to = Array.FindLastIndex(counts, n => 2 * n >= beats);
        return beats < LeastBeats
            ? null
            : AveragePulse.FromSlope(
                [.. sums.Zip(counts, (sum, n) => sum / n).Take(from..(to + 1))], Lead - from, periodS * RateHz, beats);
    }

    private double SlopeAt(double position)
    {
        long index = (long)position;
        return double.Lerp(recent[index & (Kept - 1)], recent[(index + 1) & (Kept - 1)], position - index);
    }
}
