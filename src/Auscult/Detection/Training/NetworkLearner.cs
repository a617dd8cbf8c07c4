using Auscult.Detection.Body;
using Auscult.Detection.Body.Scenes;
using Auscult.Detection.Evaluation;
using Auscult.Learning.Networks;

namespace Auscult.Detection.Training;

/// <summary>
/// Trains any network on any labels. Body sounds exclude each other, and are learnt from scenes mixed at known times.
/// Lung sounds may coincide and hide in a breath, so each has a sigmoid of its own and is learnt from labelled stretches.
/// </summary>
/// <param name="Layers">The network.</param>
/// <param name="Schedule">Its steps are the most that are taken.</param>
/// <param name="Mixing">How the examples are made.</param>
/// <param name="Thresholds">Event rules by label. A label without one gets a rule that suits its shape.</param>
/// <param name="StepsPerLabel">Few labelled sounds are learnt in fewer steps: this many for each, and at least 300.</param>
/// <param name="Favour">After training, the odds of these labels are multiplied by these factors.</param>
/// <param name="Strictness">
/// Scales the usual thresholds of body sounds. A weak network is seldom sure among many labels, and would call nothing.
/// </param>
/// <param name="Calibrate">
/// Whether the recipe's validation subjects fit the confidences of body sounds, or train with the rest.
/// </param>
internal sealed record NetworkLearner(
    NetworkLayer[] Layers, Schedule Schedule, Mixing Mixing, Threshold[]? Thresholds = null, double StepsPerLabel = 20,
    Dictionary<string, double>? Favour = null, double Strictness = 1, bool? Calibrate = null) : Learner
{
    private const int LeastSteps = 300, MostMeasured = 1500;

    internal override bool UsesValidation => Calibrate == true;

    /// <summary>
    /// A set's labels without <c>normal</c>, <c>background</c>, <c>poor_quality</c> and such as <c>no_cough</c>.
    /// </summary>
    public static string[] SoundsOf(TrainingSet set)
    {
        string[] labels = set.Labels;
        return [.. labels.Where(label => Verdicts.IsSound(label) && !TakeCutter.IsDenial(label, labels))];
    }

    public static Threshold UsualRule(string label, Mixing mixing) => mixing.ShapeOf(label) switch
    {
        SoundShape.Counted => new(label, On: 0.6, Off: 0.3, LeastSeconds: 0.06, GapSeconds: 0),
        SoundShape.Sustained => new(label, On: 0.5, Off: 0.3, LeastSeconds: 0.19, GapSeconds: 0.32),
        _ => new(label, On: 0.5, Off: 0.3, LeastSeconds: 0.1, GapSeconds: 0.07),
    };

    internal override Fitted Fit(TrainingJob job)
    {
        Mixing.Check();
        if (Favour?.Values.All(factor => factor is >= 0.01 and <= 100) == false)
        {
            throw new ArgumentException("favour: each factor must be from 0.01 to 100");
        }

        bool isExclusive = job.Task == SoundMode.Body;
        string[] sounds = SoundsOf(job.Set), labels = isExclusive ? [.. sounds, SoundLabels.Background] : sounds;
        SceneTraining? scenes = isExclusive ? new(job, Mixing, labels) : null;
        Func<SeededRandom, Example> Examples(TrainingJob part, Network shape) =>
            scenes?.Examples(shape) ?? new StretchExamples(part.Set, Mixing, part.FrontEnd, shape, labels).Draw;
        int labelled = job.Set.Clips.Sum(clip => clip.Labels.Spans.Count);
        int steps = (int)Math.Min(Schedule.Steps, Math.Max(LeastSteps, StepsPerLabel * labelled));
        var driver = new NetworkDriver(Layers, Schedule with { Steps = steps }, labels.Length, isExclusive, Examples);
        Threshold Scaled(Threshold rule) =>
            isExclusive ? rule with { On = rule.On * Strictness, Off = rule.Off * Strictness } : rule;

        // A calibrated rule was fitted to a full training. After a much shorter one, its level might never be reached.
        bool Suits(Threshold rule) => rule.Calibration is null || 2 * steps >= Schedule.Steps;
        Threshold RuleOf(string label) =>
            Thresholds?.FirstOrDefault(rule => rule.Label == label && Suits(rule)) ?? Scaled(UsualRule(label, Mixing));
        var rules = new ThresholdRules([.. sounds.Select(RuleOf)], isExclusive);

        // A threshold out of range must show before the training, not after it.
        rules.Start(labels, driver.Start(job).Stride / job.FrontEnd.FrameRateHz);
        Network network = Favoured(scenes?.Train(driver) ?? driver.Train(job), labels);
        if (scenes is not null && job.Validation.Clips.Count > 0)
        {
            rules = scenes.Calibrated(rules, driver, network);
        }

        return new(labels, driver.Classifier(job, network, Math.Clamp(steps / 3, 20, MostMeasured)), rules);
    }

    internal override IEnumerable<CardScore> Scores(KeptBackTest test) =>
        test.Model.Mode == SoundMode.Body ? new BodyScores(test.Model, test.Options).Of(test.Split) : [];

    /// <summary>The last weights are the outputs' biases, which are logarithms of odds.</summary>
    internal Network Favoured(Network network, string[] labels)
    {
        float[] weights = [.. network.Weights];
        foreach (var (i, label) in labels.Index())
        {
            weights[^(labels.Length - i)] += (float)Math.Log(Favour?.GetValueOrDefault(label, 1) ?? 1);
        }

        return network with { Weights = weights };
    }
}
