using Auscult.Detection.Rhythms;
using Auscult.Detection.Training;
using Auscult.Learning.Networks;

namespace Auscult.Detection.Heart;

/// <summary>Trains a network for the heart sounds from timed <c>s1</c> and <c>s2</c> labels.</summary>
internal sealed record HeartLearner(NetworkLayer[] Layers, Schedule Schedule, RhythmMix Mix, Threshold[] Thresholds)
    : RhythmLearner(Layers, Schedule, Mix, Thresholds)
{
    private const double ToleranceS = 0.1;

    internal override SoundMode? OnlyTask => SoundMode.Heart;

    internal override string[] Labels => [SoundLabels.S1, SoundLabels.S2, SoundLabels.PoorQuality];

    internal override RhythmExamples Examples(TrainingJob job, PowerCache cache, int stride) =>
        new HeartExamples(job, cache, Mix, stride);

    internal override IEnumerable<CardScore> Scores(IReadOnlyList<RhythmOutcome> outcomes)
    {
        RhythmOutcome[] hearts = [.. outcomes.Where(outcome => HeartCycle.Of(outcome.Clip.Labels).Length > 0)];
        var others = outcomes.Where(outcome => outcome.Clip.IsDistractor)
            .ToLookup(outcome => HeartExamples.IsChest(outcome.Clip.Labels));
        double hours = others[false].Sum(outcome => outcome.Clip.Seconds) / 3600;
        return
        [
            F1(hearts, SoundLabels.S1),
            F1(hearts, SoundLabels.S2),
            RhythmOutcome.Share("rate within 5%", hearts, outcome =>
                outcome.PerMinute * HeartCycle.Of(outcome.Clip.Labels).Average(cycle => cycle.Seconds) / 60
                    is >= 0.95 and <= 1.05),
            new(FormattableString.Invariant($"s1 an hour in other sounds ({hours:0.0} h)"),
                others[false].Sum(outcome => outcome.EventsOf(SoundLabels.S1).Count()) / hours),
            RhythmOutcome.Share("other sounds that get a rate", others[false], outcome => outcome.PerMinute is not null),
            RhythmOutcome.Share("lung recordings that get a rate, unchecked", others[true],
                outcome => outcome.PerMinute is not null),
        ];
    }

    /// <summary>An event matches one marked sound of its label whose middle is within 100 ms of its own.</summary>
    private static CardScore F1(RhythmOutcome[] hearts, string label)
    {
        int hits = 0, marked = 0, called = 0;
        foreach (RhythmOutcome outcome in hearts)
        {
            double[] calls = [.. outcome.EventsOf(label).Select(sound => (sound.Start + sound.End).TotalSeconds / 2)];
            double[] marks = [.. outcome.Clip.Labels.Spans.Where(span => span.Label == label)
                .Select(span => (span.StartSeconds + span.EndSeconds) / 2).OfType<double>()];
            called += calls.Length;
            marked += marks.Length;
            hits += EventPairs.Most(marks.Select(s => (s, s)), calls.Select(s => (s, s)), ToleranceS);
        }

        return new($"{label}, F1 within 100 ms ({marked} sounds)", 2.0 * hits / (marked + called));
    }
}
