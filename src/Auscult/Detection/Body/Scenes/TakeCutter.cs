using Auscult.Detection.Training;
using Auscult.Formats;

namespace Auscult.Detection.Body.Scenes;

/// <summary>Cuts a set's clips into takes, by their labels.</summary>
internal sealed class TakeCutter(TrainingSet set, Mixing mixing)
{
    private const string DenialPrefix = "no_";
    private const double LongestTakeSeconds = 30, LeastUnlabelledSeconds = 0.5;

    /// <summary>A longer label on a counted sound covers a bout of them.</summary>
    private const double LongestSingleSeconds = 1.7;

    /// <summary>Whoever timed a sound would have timed another this near to it.</summary>
    private const double ListenedSeconds = 2;

    private readonly string[] labels = set.Labels;

    /// <summary>Whether a label, such as <c>no_cough</c>, says only that another of the set's labels is absent.</summary>
    public static bool IsDenial(string label, IEnumerable<string> labels) =>
        label.StartsWith(DenialPrefix, StringComparison.Ordinal) && labels.Contains(label[DenialPrefix.Length..]);

    public IEnumerable<Take> Takes() => set.Clips.SelectMany(TakesOf).Where(take => !take.IsSilent);

    /// <summary>All of a clip as background, whatever its labels.</summary>
    public IEnumerable<Take> AsBackground(Clip clip) =>
        Pieces(clip, new(0, clip.Seconds, SoundLabels.Background, clip.Labels.Spans is [var first, ..] ? first.Detail : ""))
            .Where(take => !take.IsSilent);

    /// <summary>Tells the labels that a stretch may hold unmarked; null if there are none.</summary>
    public Predicate<string>? MayHold(string label, string detail, string source)
    {
        if (IsDenial(label, labels))
        {
            return other => DenialPrefix + other != label;
        }

        string[]? unmarked = mixing.MayHold?.GetValueOrDefault(detail) ?? mixing.MayHold?.GetValueOrDefault(source);
        return unmarked is null ? null : unmarked.Contains;
    }

    private IEnumerable<Take> TakesOf(Clip clip)
    {
        Stretch[] stretches = [.. clip.Labels.Spans.Select(span => StretchOf(span, clip)).OrderBy(stretch => stretch.From)];
        var byTiming = stretches.ToLookup(stretch => stretch.IsSingle);
        IEnumerable<(double From, double To)> reviewed = clip.Labels.Reviewed.Count > 0 || labels.Any(TakeStore.IsBackground)
            ? clip.Labels.Reviewed.Select(span => (span.StartSeconds ?? 0, span.EndSeconds ?? clip.Seconds))
            : [(0, clip.Seconds)];
        IEnumerable<Stretch> between = reviewed.SelectMany(span => Unlabelled(stretches, span.From, span.To));
        return byTiming[false].Concat(between).Where(stretch => stretch.Label != SoundLabels.PoorQuality)
            .SelectMany(stretch => Pieces(clip, stretch))
            .Concat(Bouts(clip, stretches));
    }

    private Stretch StretchOf(LabelSpan span, Clip clip)
    {
        LabelSpan wide = span.Widened();
        double from = wide.StartSeconds ?? 0, to = wide.EndSeconds ?? clip.Seconds;
        string label = TakeStore.IsBackground(span.Label) ? SoundLabels.Background : span.Label;
        bool isSingle = span.StartSeconds is not null && wide == span && to - from <= LongestSingleSeconds
            && mixing.ShapeOf(label) == SoundShape.Counted;
        return new(from, to, label, span.Detail, isSingle);
    }

    private static IEnumerable<Stretch> Unlabelled(Stretch[] stretches, double start, double end)
    {
        double reached = start;
        foreach (var (from, to) in stretches.Where(one => one.From < end).Select(one => (one.From, one.To)).Append((end, end)))
        {
            if (from - reached >= LeastUnlabelledSeconds)
            {
                yield return new(reached + 0.1, from - 0.1, SoundLabels.Background, "");
            }

            reached = Math.Max(reached, to);
        }
    }

    /// <summary>
    /// Long background is cut up so that it is drawn more often. A sound is not, as a piece might hold none of it.
    /// </summary>
    private IEnumerable<Take> Pieces(Clip clip, Stretch stretch)
    {
        string label = IsDenial(stretch.Label, labels) ? SoundLabels.Background : stretch.Label;
        Predicate<string>? mayHold = MayHold(stretch.Label, stretch.Detail, clip.Labels.Source);
        double length = stretch.To - stretch.From;
        int pieces = label == SoundLabels.Background ? Math.Max(1, (int)(length / LongestTakeSeconds)) : 1;
        return from piece in Enumerable.Range(0, pieces)
               let start = stretch.From + (length * piece / pieces)
               select new Take(clip, start, start + (length / pieces), label, mixing.ShapeOf(label)) { MayHold = mayHold };
    }

    /// <summary>
    /// Timed sounds that follow each other stay in one take, with what lies between them and around them. A take keeps within
    /// reviewed time, because the rest of a bout may lie unmarked just outside it.
    /// </summary>
    private static IEnumerable<Take> Bouts(Clip clip, Stretch[] stretches)
    {
        (double From, double To)[] reviewed = [.. stretches.Select(stretch => ReviewedAround(clip, stretch))];
        for (int first = 0, end; first < stretches.Length; first = end)
        {
            bool GoesOn(int i) => stretches[first].IsSingle && stretches[i].IsSingle
                && stretches[i].Label == stretches[first].Label && reviewed[i] == reviewed[first]
                && stretches[i].From - stretches[i - 1].To < 2 * ListenedSeconds;
            for (end = first + 1; end < stretches.Length && GoesOn(end);)
            {
                end++;
            }

            if (stretches[first].IsSingle)
            {
                Stretch[] bout = stretches[first..end];
                double free = stretches.Take(first).Select(before => before.To).Append(reviewed[first].From).Max();
                double from = Math.Min(bout[0].From, Math.Max(free, bout[0].From - ListenedSeconds));
                double taken = Math.Min(reviewed[first].To, end < stretches.Length ? stretches[end].From : clip.Seconds);
                double to = Math.Max(bout[^1].To, Math.Min(taken, bout[^1].To + ListenedSeconds));
                yield return new(clip, from, to, bout[0].Label, [.. bout.Select(sound => (sound.From, sound.To))]);
            }
        }
    }

    /// <summary>
    /// The reviewed span that holds a stretch's middle, or else the stretch itself. A clip with no such spans was heard whole.
    /// </summary>
    private static (double From, double To) ReviewedAround(Clip clip, Stretch stretch)
    {
        if (clip.Labels.Reviewed.Count == 0)
        {
            return (0, clip.Seconds);
        }

        double middle = (stretch.From + stretch.To) / 2;
        return clip.Labels.Reviewed.Select(span => (From: span.StartSeconds ?? 0, To: span.EndSeconds ?? clip.Seconds))
            .FirstOrDefault(span => span.From <= middle && middle <= span.To, (stretch.From, stretch.To));
    }

    private sealed record Stretch(double From, double To, string Label, string Detail, bool IsSingle = false);
}
