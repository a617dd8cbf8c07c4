using Auscult.Detection.Training.Scenes;
using Auscult.Learning.Networks;

namespace Auscult.Detection.Training;

/// <summary>Trains a network to name one sound at a time, on scenes mixed from the labelled sounds.</summary>
/// <param name="Layers">The network.</param>
/// <param name="Schedule">Its steps are the most that are taken.</param>
/// <param name="Mixing">How the scenes are made.</param>
/// <param name="Thresholds">Event rules by label. A label without one gets a rule that suits its shape.</param>
/// <param name="StepsPerLabel">Few labelled sounds are learnt in fewer steps: this many for each.</param>
internal sealed record SceneLearner(
    Layer[] Layers, Schedule Schedule, Mixing Mixing, Threshold[]? Thresholds = null, double StepsPerLabel = 20) : Learner
{
    private const int LeastSteps = 300, MeasuredScenes = 600;

    /// <summary>The outputs for a set: its sounds, then background, which quiet is even if no label says so.</summary>
    public static string[] LabelsOf(TrainingSet set) =>
        [.. set.Labels.Where(label => !TakeStore.IsBackground(label) && label != SoundLabels.PoorQuality), SoundLabels.Background];

    public static Threshold UsualRule(string label, Mixing mixing) => mixing.ShapeOf(label) switch
    {
        SoundShape.Counted => new(label, On: 0.6, Off: 0.3, LeastSeconds: 0.06, GapSeconds: 0),
        SoundShape.Sustained => new(label, On: 0.5, Off: 0.3, LeastSeconds: 0.19, GapSeconds: 0.32),
        _ => new(label, On: 0.5, Off: 0.3, LeastSeconds: 0.1, GapSeconds: 0.07),
    };

    internal override Fitted Fit(TrainingJob job)
    {
        Mixing.Check();
        string[] labels = LabelsOf(job.Set);
        var start = Network.Create(new(job.FrontEnd.Rows, job.FrontEnd.Width / job.FrontEnd.Rows), Layers, labels.Length, job.Options.Seed);
        var mixer = new SceneMixer(new(job.Set, job.Distractors, Mixing, job.Options.Seed), Mixing, job.FrontEnd, start.Stride, labels);
        int steps = (int)Math.Min(Schedule.Steps, Math.Max(LeastSteps, StepsPerLabel * job.Set.Clips.Sum(clip => clip.Labels.Spans.Count)));
        Network network = job.TrainerFor(Schedule with { Steps = steps }).Train(start, mixer.Draw);
        var scenes = Enumerable.Range(0, Math.Min(steps, MeasuredScenes)).Select(i => mixer.Draw(SeededRandom.For(job.Options.Seed, -1, i)).Frames);
        Threshold[] rules = [.. labels[..^1].Select(label => Thresholds?.FirstOrDefault(rule => rule.Label == label) ?? UsualRule(label, Mixing))];
        return new(labels, NetworkClassifier.Of(network, softmax: true, scenes), new ThresholdRules(rules, Exclusive: true));
    }
}
