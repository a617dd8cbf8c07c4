using Auscult.Detection.Training;
using Auscult.Features;
using Auscult.Learning.Networks;

namespace Auscult.Detection.Rhythms;

/// <summary>Trains a network for a rhythm's two labels and poor quality.</summary>
/// <param name="Layers">The network.</param>
/// <param name="Schedule">How long to train.</param>
/// <param name="Mix">What the examples are made of.</param>
/// <param name="Thresholds">A rule for each label. They are used as given; validation subjects only report on them.</param>
internal abstract record RhythmLearner(NetworkLayer[] Layers, Schedule Schedule, RhythmMix Mix, Threshold[] Thresholds) : Learner
{
    private const int RangeExamples = 128;

    /// <summary>The rhythm's two labels, poor quality, and any outputs that make no events.</summary>
    internal abstract string[] Labels { get; }

    internal override Fitted Fit(TrainingJob job)
    {
        if (job.FrontEnd is not ContrastPlanes { Channels: 1 } planes || Mix.Seconds is not (>= 1 and <= 120))
        {
            throw new ArgumentException(
                "a heart or breath network takes the 'planes' front end, one channel, and examples of 1 to 120 seconds");
        }

        var rules = new ThresholdRules(Thresholds);
        rules.Start(Labels, 1);
        RhythmExamples? examples = null;
        var driver = new NetworkDriver(
            Layers, Schedule, Labels.Length, Softmax: false,
            (own, shape) => (examples ??= Examples(own, new(planes), shape.Stride)).Draw);
        Network whole = driver.Train(job);

        // With no replay memory it cannot be adapted: a head that learns from single sounds would lose the rhythm.
        NetworkClassifier classifier = driver.Classifier(job, whole, RangeExamples) with { Memory = null };
        var model = new ModelParts(new("", "", [], "", [], 0, [], []), job.Task, Labels, planes, rules, classifier, []);
        var validation = new TracedSet(Labels, job.Task, model.StepSeconds, driver.Validate(job, whole));
        return new(Labels, classifier, rules)
        {
            TuningScores = [.. Scores(model, validation).Select(score => score with { Name = $"validation: {score.Name}" })],
        };
    }

    internal override IEnumerable<CardScore> Scores(KeptBackTest test) => Scores(test.Model.Parts, test.Traces);

    /// <exception cref="InputException">The labels hold nothing to learn from.</exception>
    internal abstract RhythmExamples Examples(TrainingJob job, PowerCache cache, int stride);

    internal abstract IEnumerable<CardScore> Scores(IReadOnlyList<RhythmOutcome> outcomes);

    private IEnumerable<CardScore> Scores(ModelParts model, TracedSet traces) =>
        from score in Scores(RhythmOutcome.Of(model, traces))
        where double.IsFinite(score.Value)
        select score with { Value = Math.Round(score.Value, 3) };
}
