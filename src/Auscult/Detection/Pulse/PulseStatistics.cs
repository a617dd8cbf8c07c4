namespace Auscult.Detection.Pulse;

/// <summary>Rate, variability and shape from the clean intervals, in memory that does not grow with the recording.</summary>
internal sealed class PulseStatistics
{
    private const double LeastConfidence = 0.8, ShortestPeriods = 0.78, LongestPeriods = 1.28;
    private const int MostBins = 2048;

    private readonly List<(int Count, double SumS)> bins = [];
    private double binS = 5, meanS, squaresS2, stepSquaresS2;
    private double? cleanBeforeS;
    private int beats, intervals, steps, polarityVotes;
    private bool lastWasEarly;
    private Beat last;

    public PulseAverager Shape { get; } = new();

    public void Add(Beat beat, bool follows)
    {
        double intervalS = beat.SteepestS - last.SteepestS, periods = intervalS / beat.PeriodS;

        // An early beat spoils the interval after it as well as its own.
        bool clean = follows && !lastWasEarly && periods is >= ShortestPeriods and <= LongestPeriods
            && beat.Polarity == last.Polarity && Math.Min(beat.Confidence, last.Confidence) >= LeastConfidence;
        if (clean)
        {
            AddClean(intervalS, beat.PeakS);
            Shape.Add(last.SteepestS, beat.SteepestS, beat.Polarity);
        }

        (last, lastWasEarly, cleanBeforeS) = (beat, follows && periods < ShortestPeriods, clean ? intervalS : null);
        (beats, polarityVotes) = (beats + 1, polarityVotes + beat.Polarity);
    }

    public PulseSummary Summarize(TimeSpan duration, TimeSpan poorQuality) => new()
    {
        Duration = duration,
        PoorQuality = poorQuality,
        Beats = beats,
        CleanIntervals = intervals,
        IsInverted = polarityVotes < 0,
        MeanRateBpm = intervals > 0 ? 60 / meanS : null,
        SdnnMs = intervals > 1 ? 1000 * Math.Sqrt(squaresS2 / (intervals - 1)) : null,
        RmssdMs = steps > 0 ? 1000 * Math.Sqrt(stepSquaresS2 / steps) : null,
        Rate = [.. bins.Select((bin, i) => new RatePoint(
            TimeSpan.FromSeconds(((i * binS) + Math.Min((i + 1) * binS, duration.TotalSeconds)) / 2),
            bin.Count > 0 ? 60 * bin.Count / bin.SumS : null))],
        AveragePulse = Shape.Average(meanS),
    };

    private void AddClean(double intervalS, double timeS)
    {
        double offS = intervalS - meanS;
        meanS += offS / ++intervals;
        squaresS2 += offS * (intervalS - meanS);
        if (intervalS - cleanBeforeS is { } stepS)
        {
            (steps, stepSquaresS2) = (steps + 1, stepSquaresS2 + (stepS * stepS));
        }

        while (timeS >= binS * MostBins)
        {
            var merged = bins.Chunk(2).Select(pair => (pair.Sum(bin => bin.Count), pair.Sum(bin => bin.SumS))).ToList();
            bins.Clear();
            bins.AddRange(merged);
            binS *= 2;
        }

        int index = (int)(timeS / binS);
        while (bins.Count <= index)
        {
            bins.Add(default);
        }

        bins[index] = (bins[index].Count + 1, bins[index].SumS + intervalS);
    }
}
