namespace Auscult.Detection.Pulse;

/// <summary>Turns beats into events, and the stretches without them into poor quality. The two never overlap.</summary>
internal sealed class PulseTimeline
{
    // A long poor stretch is given out in pieces, so that a live view hears of it.
    private const double PieceS = 30, LongestPauseS = 2.2, LongestPausePeriods = 1.6;

    private Beat? last;
    private double coveredS, firstGapS = double.PositiveInfinity;

    public TimeSpan Settled => TimeSpan.FromSeconds(coveredS);

    public TimeSpan PoorQuality { get; private set; }

    public double? RateBpmAt(double nowS) => last is { } beat && nowS - beat.PeakS <= Pause(beat) ? 60 / beat.PeriodS : null;

    /// <summary>Gives out a beat, and returns whether it follows the one before with nothing lost between them.</summary>
    public bool Add(Beat beat, Queue<double> gapsS, ICollection<SoundEvent> ended)
    {
        bool broken = IsBrokenBefore(beat.SteepestS, Pause(beat), gapsS), follows = last is not null && !broken;
        if (broken)
        {
            GivePoor(Math.Max(beat.FootS, beat.SteepestS - 0.1), ended);
        }

        var peak = TimeSpan.FromSeconds(beat.PeakS);
        ended.Add(new(peak, peak, SoundLabels.Beat, beat.Confidence));
        (last, coveredS, firstGapS) = (beat, beat.PeakS, double.PositiveInfinity);
        return follows;
    }

    /// <summary>Notes that no further beat rises before <paramref name="decidedS"/>.</summary>
    public void Wait(double decidedS, Queue<double> gapsS, ICollection<SoundEvent> ended)
    {
        TakeGaps(decidedS - InputCells.CellS, gapsS);
        if (decidedS > coveredS + PieceS + 1)
        {
            GivePoor(coveredS + PieceS, ended);
            (last, firstGapS) = (null, coveredS);
        }
    }

    public void Finish(double endS, Queue<double> gapsS, ICollection<SoundEvent> ended)
    {
        if (last is not { } beat || IsBrokenBefore(endS, Pause(beat), gapsS))
        {
            GivePoor(endS, ended);
        }

        coveredS = Math.Max(coveredS, endS);
    }

    private static double Pause(Beat beat) => Math.Max(LongestPauseS, LongestPausePeriods * beat.PeriodS);

    private bool IsBrokenBefore(double timeS, double pauseS, Queue<double> gapsS)
    {
        TakeGaps(timeS, gapsS);
        return double.IsFinite(firstGapS) || timeS - coveredS > pauseS;
    }

    private void TakeGaps(double beforeS, Queue<double> gapsS)
    {
        while (gapsS.TryPeek(out double startS) && startS < beforeS)
        {
            firstGapS = Math.Min(firstGapS, gapsS.Dequeue());
        }
    }

    private void GivePoor(double endS, ICollection<SoundEvent> ended)
    {
        double startS = last is { } beat
            ? Math.Max(coveredS + 0.01, Math.Min(firstGapS, coveredS + (beat.PeriodS / 2)))
            : coveredS;
        if (endS > startS)
        {
            ended.Add(new(TimeSpan.FromSeconds(startS), TimeSpan.FromSeconds(endS), SoundLabels.PoorQuality, 1));
            PoorQuality += TimeSpan.FromSeconds(endS - startS);
            coveredS = endS;
        }
    }
}
