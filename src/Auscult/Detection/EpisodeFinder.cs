namespace Auscult.Detection;

/// <summary>Groups a stream of events into episodes.</summary>
internal sealed class EpisodeFinder
{
    private static readonly Rule[] Rules =
    [
        new(SoundLabels.Cough, Episode.CoughBout, Pause: TimeSpan.FromSeconds(2), LeastSound: TimeSpan.Zero),
        new(SoundLabels.Eating, Episode.Meal, Pause: TimeSpan.FromMinutes(3), LeastSound: TimeSpan.FromSeconds(15)),
        new(SoundLabels.Drinking, Episode.Drink, Pause: TimeSpan.FromSeconds(30), LeastSound: TimeSpan.Zero),
    ];

    private readonly Episode?[] open = new Episode?[Rules.Length];
    private readonly TimeSpan[] heard = new TimeSpan[Rules.Length];
    private readonly List<Episode> closed = [];

    /// <summary>The label of the events that an episode of this kind is made of.</summary>
    public static string LabelOf(string kind) => Array.Find(Rules, rule => rule.Kind == kind)!.Label;

    public void Add(SoundEvent sound)
    {
        int i = Array.FindIndex(Rules, rule => rule.Label == sound.Label);
        if (i < 0)
        {
            return;
        }

        if (sound.Start - open[i]?.End >= Rules[i].Pause)
        {
            Close(i);
        }

        open[i] = open[i] is { } episode
            ? episode with { End = sound.End > episode.End ? sound.End : episode.End, Events = episode.Events + 1 }
            : new(Rules[i].Kind, sound.Start, sound.End, 1);
        heard[i] += sound.Duration;
    }

    public IReadOnlyList<Episode> Finish()
    {
        for (int i = 0; i < Rules.Length; i++)
        {
            Close(i);
        }

        closed.Sort((a, b) => a.Start != b.Start ? a.Start.CompareTo(b.Start) : string.CompareOrdinal(a.Kind, b.Kind));
        return closed;
    }

    private void Close(int i)
    {
        if (open[i] is { } episode && heard[i] >= Rules[i].LeastSound)
        {
            closed.Add(episode);
        }

        (open[i], heard[i]) = (null, TimeSpan.Zero);
    }

    private sealed record Rule(string Label, string Kind, TimeSpan Pause, TimeSpan LeastSound);
}
