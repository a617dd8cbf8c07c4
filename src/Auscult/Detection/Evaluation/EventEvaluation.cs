using Auscult.Detection.Training;
using Auscult.Formats;
using Auscult.Learning;

namespace Auscult.Detection.Evaluation;

/// <summary>One model or two, scored on continuous recordings event by event.</summary>
/// <example><c>new EventEvaluation(LabelSet.Load("labels.csv").Recordings, [Model.Body]).Scores</c></example>
public sealed class EventEvaluation
{
    private const double NotableDeadShare = 0.1;

    private readonly List<string> warnings = [];

    /// <summary>Runs the models. A recording that cannot be read is left out and listed.</summary>
    /// <param name="recordings">Each counts as reviewed throughout, unless its labels say which stretches were.</param>
    /// <param name="models">One, or two for a paired difference.</param>
    /// <param name="options">The threads, progress and channel choice.</param>
    /// <param name="unseenOnly">Leaves out the subjects that trained or tuned either model.</param>
    /// <exception cref="InputException">No recording is left, or the models find none of the marked sounds.</exception>
    public EventEvaluation(
        IReadOnlyList<LabelledRecording> recordings, IReadOnlyList<Model> models, TrainingOptions? options = null,
        bool unseenOnly = false)
    {
        options ??= new();
        var compared = new ComparedModels(models);
        LabelledRecording[] chosen = compared.Choose(recordings, unseenOnly);
        Names = compared.Names;
        Sounds = SoundsOf(chosen, models);
        EventRules[][] moved = [.. models.Select(model => EventHearing.Confidences
            .Select(confidence =>
                Sounds.Aggregate(model, (before, label) => before.WithMinConfidence(label, confidence)).Parts.Events)
            .ToArray())];
        var heard = Work.Map(chosen, "scoring", options, (EventHearing[]? Models, InputException? Failure) (labels) =>
        {
            try
            {
                return ([.. models.Select((model, i) => new EventHearing(model, moved[i], Sounds, labels, options.Recording))],
                    null);
            }
            catch (InputException failure)
            {
                return (null, failure);
            }
        });
        Failures = [.. heard.Select(one => one.Failure).OfType<InputException>()];
        Heard = [.. heard.Select(one => one.Models).OfType<EventHearing[]>()];
        if (Heard is [])
        {
            throw Failures[0];
        }

        warnings.AddRange(compared.Optimism(Heard.Select(one => one[0].Labels)));
        AddWarnings([.. Heard.Select(one => one[0])]);
        var sources = Heard.GroupBy(one => one[0].Labels.Source).OrderBy(group => group.Key, StringComparer.Ordinal).ToList();
        Scores = [.. Rows(Scoreboard.All, Heard),
            .. sources.Where(_ => sources.Count > 1).SelectMany(group => Rows(group.Key, [.. group]))];
    }

    /// <summary>What was tested on what, in a sentence.</summary>
    public string Method => $"{string.Join(" and ", Names)}, event by event, on {Heard.Length} recordings of "
        + $"{Heard.DistinctBy(one => one[0].Labels.Subject).Count()} subjects."
        + (Names is [var first, var second] ? $" A difference is {second} less {first}." : "");

    /// <summary>A row for each label and model, first over all recordings and then for each source.</summary>
    public IReadOnlyList<EventScore> Scores { get; }

    /// <summary>Reasons to doubt the scores, each a whole line for the user.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The recordings that could not be read, and were left out.</summary>
    public IReadOnlyList<InputException> Failures { get; }

    internal string[] Names { get; }

    internal string[] Sounds { get; }

    /// <summary>By recording, then by model.</summary>
    internal EventHearing[][] Heard { get; }

    /// <summary>A model's scores on all recordings at each of <see cref="EventHearing.Confidences"/>.</summary>
    internal EventScore[] Curve(int model, string label) => [.. EventHearing.Confidences.Select((_, confidence) =>
        new EventScore(Names[model], Scoreboard.All, label, Draws(Heard, model, label, confidence)))];

    // The same subjects get the same draws, so a difference is paired.
    private static EventSums[] Draws(EventHearing[][] group, int model, string label, int confidence = -1)
    {
        List<EventSums> subjects = [];
        foreach (var own in group.Select(one => one[model]).GroupBy(one => one.Labels.Subject)
            .OrderBy(own => own.Key, StringComparer.Ordinal))
        {
            subjects.Add(new());
            foreach ((EventCounts counts, double reviewed) in own.SelectMany(one => one.Hours(label, confidence)))
            {
                subjects[^1].Add(counts, reviewed);
            }
        }

        EventSums[] sums = [.. subjects];
        return new SubjectBootstrap(sums.Length, seed: 1).Measure(weights => EventSums.Of(sums, weights));
    }

    private IEnumerable<EventScore> Rows(string source, EventHearing[][] group)
    {
        foreach (string label in Sounds)
        {
            EventSums[][] draws = [.. Names.Select((_, model) => Draws(group, model, label))];
            foreach ((string name, EventSums[] own) in Names.Zip(draws))
            {
                yield return new(name, source, label, own);
            }

            if (draws is [var first, var second])
            {
                yield return new(EventScore.Difference, source, label, second, first);
            }
        }
    }

    /// <summary>Labels that mark only coughs say nothing of sneezes. Labels that mark no sound at all deny every one.</summary>
    private string[] SoundsOf(LabelledRecording[] recordings, IReadOnlyList<Model> models)
    {
        string[] known = [.. models[0].Parts.EventLabels.Where(Verdicts.IsSound).Intersect(models[^1].Parts.EventLabels)];
        string[] marked =
            [.. recordings.SelectMany(one => one.Spans).Select(span => span.Label).Where(Verdicts.IsSound).Distinct()];
        string[] unknown = [.. marked.Except(known)];
        if (unknown.Length > 0)
        {
            warnings.Add($"the labels mark {string.Join(", ", unknown)}, which is not scored; "
                + $"{(models.Count > 1 ? "both models find" : "the model finds")} "
                + $"{string.Join(", ", known.DefaultIfEmpty("no sound in common"))}");
        }

        return known.Intersect(marked).ToArray() is { Length: > 0 } common ? common : known;
    }

    private void AddWarnings(EventHearing[] heard)
    {
        warnings.AddRange(heard.SelectMany(one => one.Warnings));
        if (Heard.SelectMany(one => one).SelectMany(one => one.Unscored).Distinct().ToList() is { Count: > 0 } unscored)
        {
            warnings.Add(
                $"found but marked nowhere, and so not scored: {string.Join(", ", unscored.Order(StringComparer.Ordinal))}");
        }

        if (heard.Sum(one => one.Matching.Unreviewed) is > 0 and var outside)
        {
            warnings.Add($"marks that lie outside the reviewed stretches, or in poor quality, are left out: {outside}");
        }

        if (heard.Sum(one =>
            one.Labels.Spans.Count(span => span.StartSeconds is null && Sounds.Contains(span.Label))) is > 0 and var untimed)
        {
            warnings.Add($"labels without times each count as one event, and further events in their files as false: {untimed}");
        }

        // A review marks so the stretches that it chose for what the model found in them.
        if (heard.SelectMany(one => one.Labels.Reviewed).Any(span => span.Detail.StartsWith("around ", StringComparison.Ordinal)))
        {
            warnings.Add(
                "some reviewed stretches were chosen around detections or are half done, so sensitivity and false events an hour "
                + "come out too high; use the review page's figures, "
                + $"or review random stretches only{Hints.For(Remedy.ReviewRandom)} and finish each");
        }

        double deadShare = heard.Sum(one => one.Dead.TotalHours) / heard.Sum(one => one.Matching.ReviewedHours.Sum());
        if (deadShare > NotableDeadShare)
        {
            warnings.Add(
                $"the signal is dead in {(int)Math.Round(100 * deadShare)}% of the reviewed time, which flatters the false "
                + "events an hour");
        }
    }
}
