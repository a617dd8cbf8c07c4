namespace Auscult.Detection.Pulse;

/// <summary>A point on the average pulse.</summary>
/// <param name="TimeS">Seconds from the foot.</param>
/// <param name="Value">The height above the lowest point before the upstroke, in the recording's unit.</param>
public readonly record struct PulsePoint(double TimeS, double Value);

/// <summary>The mean of the clean beats, turned so that its peak points up.</summary>
public sealed class AveragePulse
{
    private const double RateHz = SlopeFilter.RateHz;

    // A bend in the fall counts as the notch when the slope eases by this share of the upstroke's.
    private const double LeastEasing = 0.03, LatestNotchPeriods = 0.65;

    private AveragePulse(PulsePoint[] wave, int beats, PulsePoint foot, PulsePoint peak, PulsePoint? notch) =>
        (Wave, Beats, Foot, Peak, Notch) = (wave, beats, foot, peak, notch);

    /// <summary>One period, 125 points a second, from a little before the foot.</summary>
    public IReadOnlyList<PulsePoint> Wave { get; }

    /// <summary>How many beats it averages.</summary>
    public int Beats { get; }

    /// <summary>Where the tangent to the steepest rise meets the lowest level before it.</summary>
    public PulsePoint Foot { get; }

    /// <summary>The systolic peak.</summary>
    public PulsePoint Peak { get; }

    /// <summary>
    /// The dicrotic notch: the dip before the second wave, or with no dip the sharpest bend; null with neither.
    /// </summary>
    public PulsePoint? Notch { get; }

    /// <summary>From the foot to the peak.</summary>
    public TimeSpan RiseTime => TimeSpan.FromSeconds(Peak.TimeS - Foot.TimeS);

    /// <summary>
    /// Positions count samples of <paramref name="slope"/>, which is greatest near <paramref name="steepest"/>.
    /// </summary>
    internal static AveragePulse? FromSlope(double[] slope, int steepest, double period, int beats)
    {
        var level = new double[slope.Length];
        for (int i = 1; i < slope.Length; i++)
        {
            level[i] = level[i - 1] + ((slope[i - 1] + slope[i]) / 2);
        }

        double lowest = level[..(steepest + 1)].Min(),
            foot = Math.Max(0, steepest - ((level[steepest] - lowest) / slope[steepest]));
        if (!(slope[steepest] > 0))
        {
            return null;
        }

        int latest = Math.Clamp((int)(foot + (LatestNotchPeriods * period)), steepest + 1, slope.Length - 2);
        int top = Enumerable.Range(steepest, latest - steepest + 1).MaxBy(i => level[i]);
        double peak = Crossing(slope, slope[top] > 0 ? top : top - 1);
        PulsePoint At(double position)
        {
            int i = Math.Min((int)position, level.Length - 2);
            return new((position - foot) / RateHz, double.Lerp(level[i], level[i + 1], position - i) - lowest);
        }

        int from = Math.Max(0, (int)(foot - (0.1 * period))), to = Math.Min(slope.Length - 1, (int)(foot + (0.95 * period)));
        double? notch = FindNotch(slope, top + 1, latest, LeastEasing * slope[steepest]);
        return new([.. Enumerable.Range(from, to - from + 1).Select(i => At(i))], beats, At(foot), At(peak),
            notch is { } n ? At(n) : null);
    }

    /// <summary>Finds where the fall eases most, then goes back to where that began.</summary>
    private static double? FindNotch(double[] slope, int from, int to, double leastEasing)
    {
        int steepestFall = from, fall = 0, eased = 0;
        for (int i = from; i <= to; i++)
        {
            steepestFall = slope[i] < slope[steepestFall] ? i : steepestFall;
            if (slope[i] >= slope[i - 1] && slope[i] > slope[i + 1] && slope[i] - slope[steepestFall] > leastEasing)
            {
                (fall, eased, leastEasing) = (steepestFall, i, slope[i] - slope[steepestFall]);
            }
        }

        if (eased == 0)
        {
            return null;
        }

        var between = Enumerable.Range(fall, eased - fall);
        return slope[eased] > 0 && slope[fall] < 0
            ? Crossing(slope, between.Last(i => slope[i] <= 0))
            : between.MaxBy(i => slope[i + 1] - slope[i]) + 0.5;
    }

    /// <summary>Where the slope is zero between sample <paramref name="i"/> and the next.</summary>
    private static double Crossing(double[] slope, int i) =>
        i + (slope[i] == slope[i + 1] ? 0 : Math.Clamp(slope[i] / (slope[i] - slope[i + 1]), 0, 1));
}
