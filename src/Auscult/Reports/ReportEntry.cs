using Auscult.Detection;

namespace Auscult.Reports;

/// <summary>One recording, or one period of a journal, as a report holds it until it is written.</summary>
internal sealed class ReportEntry
{
    private readonly Dictionary<string, long> seen = [];

    public Summary Summary { get; set; } = null!;

    public JournalPeriod? Journal { get; init; }

    /// <summary>Its place among the recordings given.</summary>
    public int Order { get; set; }

    /// <summary>Every <see cref="Stride"/>-th event of each label.</summary>
    public List<SoundEvent> Events { get; private set; } = [];

    public int Stride { get; private set; } = 1;

    /// <summary>How many of its events are what a reader looks for.</summary>
    public long Findings { get; private set; }

    /// <summary>Counts over time, of all events.</summary>
    public Timeline Timeline { get; } = new();

    public TimeSpan Duration => Summary.Duration;

    /// <summary>The middle of its surest finding, where a reader starts.</summary>
    public double HighlightS =>
        Events.Where(sound => IsFinding(sound.Label)).MaxBy(sound => sound.Confidence) is { } surest
            ? (surest.Start + surest.End).TotalSeconds / 2
            : 0;

    public static bool IsFinding(string label) => label is not (SoundLabels.PoorQuality or SoundLabels.Speech);

    public void Add(SoundEvent sound)
    {
        Findings += IsFinding(sound.Label) ? 1 : 0;
        Timeline.Add(sound);
        if (Next(seen, sound.Label) % Stride == 0)
        {
            Events.Add(sound);
        }
    }

    /// <summary>Drops every second event, now and from now on.</summary>
    public void Thin()
    {
        var kept = new Dictionary<string, long>();
        Events = [.. Events.Where(sound => Next(kept, sound.Label) % 2 == 0)];
        Stride *= 2;
    }

    private static long Next(Dictionary<string, long> counts, string label) =>
        (counts[label] = counts.GetValueOrDefault(label) + 1) - 1;
}
