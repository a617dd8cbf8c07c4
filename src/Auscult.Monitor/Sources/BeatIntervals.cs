namespace Auscult.Monitor.Sources;

/// <summary>The intervals between beats that have no gap or poor stretch between them, and the rate of the last few.</summary>
internal sealed class BeatIntervals
{
    private const int BeatsInRate = 8;

    /// <summary>A little more than one beat at 30 a minute, the slowest that the detector follows.</summary>
    private const double LongestIntervalS = 2.4;

    /// <summary>Beats are given out some seconds late.</summary>
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(10);

    private readonly Queue<double> latest = new();
    private TimeSpan? previous;

    /// <returns>Seconds since the beat before, if this is a beat and the interval is clean.</returns>
    public double? Next(SoundEvent sound)
    {
        if (sound.Label != SoundLabels.Beat)
        {
            Interrupt();
            return null;
        }

        double? seconds = (sound.Start - previous)?.TotalSeconds;
        previous = sound.Start;
        if (seconds is not (> 0 and <= LongestIntervalS))
        {
            return null;
        }

        latest.Enqueue(seconds.Value);
        if (latest.Count > BeatsInRate)
        {
            latest.Dequeue();
        }

        return Math.Round(seconds.Value, 3);
    }

    public void Interrupt()
    {
        previous = null;
        latest.Clear();
    }

    public double? PerMinuteAt(TimeSpan position) =>
        latest.Count > 1 && position - previous < StaleAfter ? Math.Round(60 / latest.Average()) : null;
}
