using Auscult.Detection.Evaluation;
using Auscult.Detection.Training;
using Auscult.Learning.Networks;

namespace Auscult.Detection.Lung;

/// <summary>Trains a network for wheezes, crackles and poor quality from labels on breaths or on whole files.</summary>
/// <param name="Layers">The network.</param>
/// <param name="Schedule">How long to train.</param>
/// <param name="Mix">What the examples are made of.</param>
/// <param name="Thresholds">A rule for each label, whose levels the tuning shifts together.</param>
/// <param name="WheezeFree">The share of normal files that must stay free of wheezes, whatever that costs in sensitivity.</param>
/// <param name="CrackleFree">The same for crackles.</param>
/// <param name="Folds">
/// Without validation subjects, this many more networks are trained, each without a share of the subjects, to set the thresholds.
/// The one that is kept then learns from everyone. With 0, the thresholds stay as given.
/// </param>
/// <param name="FullHours">With less sound than this, the steps are cut by the square root of the share.</param>
/// <param name="FalseEvents">Further limits that the thresholds must keep.</param>
/// <param name="Student">If given, the network that is kept also learns from the folds' networks.</param>
/// <param name="LeftOut">Sources that one more network never hears, so that the card can say what a new source costs.</param>
/// <param name="Finish">If given, every network ends with this second stage.</param>
internal sealed record LungLearner(
    NetworkLayer[] Layers, Schedule Schedule, LungMix Mix, Threshold[] Thresholds, double WheezeFree = 0.9,
    double CrackleFree = 0.6, int Folds = 0, double FullHours = 0, FalseEventLimit[]? FalseEvents = null, Student? Student = null,
    string[]? LeftOut = null, Finish? Finish = null) : Learner
{
    private const int RememberedExamples = 400;

    private static readonly string[] UsualSounds = [SoundLabels.Wheeze, SoundLabels.Crackle];

    internal override SoundMode? OnlyTask => SoundMode.Lung;

    internal override Fitted Fit(TrainingJob job)
    {
        LungOutputs outputs = OutputsFor(job.Set);
        NetworkDriver driver = DriverFor(job.Set, outputs);
        double stepSeconds = driver.Start(job).Stride / job.FrontEnd.FrameRateHz;
        TracedSet Traced(IEnumerable<(TrainingJob Job, Network Network)> trained) => new(
            outputs.Labels, SoundMode.Lung, stepSeconds,
            [.. trained.SelectMany(one => driver.Validate(one.Job, Trimmed(one.Network, outputs)))]);

        TrainingJob[] folds = NetworkDriver.Folds(job, Folds);
        TrainingJob[] strangers = folds.Length > 0 ? WithSourcesLeftOut(job) : [];
        Network[] trained = TrainAll(driver, outputs, [.. folds, .. strangers, job], folds.Length);
        Network network = trained[^1];

        TracedSet unseen = Traced([.. folds.Zip(trained), (job, network)]);
        ThresholdRules rules = Tuned(outputs, unseen);
        TracedSet leftOut = Traced(strangers.Zip(trained[folds.Length..]));
        int remembered = Math.Min(RememberedExamples, driver.Schedule.Steps);
        return new(outputs.Labels, driver.Classifier(job, Trimmed(network, outputs), remembered), rules)
        {
            TuningScores =
                [.. AllScores(LungScores.LeftOut, leftOut, rules), .. AllScores(LungScores.InTuning, unseen, rules)],
        };
    }

    internal override IEnumerable<CardScore> Scores(KeptBackTest test)
    {
        ModelParts model = test.Model.Parts;
        var rules = (ThresholdRules)model.Events;
        return
        [
            .. model.Card.Scores.Where(score => score.Name.StartsWith(LungScores.LeftOut, StringComparison.Ordinal)),
            .. LungScores.FalseEvents(LungScores.KeptBack, test.Traces, rules),
            .. LungScores.Findings(LungScores.KeptBack, test.Traces, rules),
        ];
    }

    private LungOutputs OutputsFor(TrainingSet set)
    {
        string[] found = [.. set.Labels.Where(Verdicts.IsSound)];
        string[] sounds = found.Intersect(UsualSounds).Any() ? [.. UsualSounds.Union(found)] : found;
        return new(sounds, Mix.Interference?.Length ?? 0);
    }

    private NetworkDriver DriverFor(TrainingSet set, LungOutputs outputs)
    {
        double hours = set.Clips.Sum(clip => clip.Seconds) / 3600;
        int steps = hours >= FullHours ? Schedule.Steps : (int)Math.Ceiling(Schedule.Steps * Math.Sqrt(hours / FullHours));
        return new(
            Layers, Schedule with { Steps = steps }, outputs.Count, Softmax: false,
            (job, shape) => new LungExamples(job, Mix, outputs, shape.Stride).Draw);
    }

    private static IEnumerable<CardScore> AllScores(string heading, TracedSet set, ThresholdRules rules) =>
    [
        .. LungScores.FalseEvents(heading, set, rules), .. LungScores.Balanced(heading, set, rules),
        .. LungScores.CleanFiles(heading, set, rules), .. LungScores.Findings(heading, set, rules),
    ];

    /// <summary>The network without its helper outputs.</summary>
    private static Network Trimmed(Network network, LungOutputs outputs)
    {
        var cut = NetworkHead.Of(network);
        return cut.With(cut.Widened(outputs.Labels.Length, bias: 0));
    }

    /// <summary>
    /// A network for each job. The first <paramref name="folds"/> teach the last, which is the one that is kept.
    /// </summary>
    private Network[] TrainAll(NetworkDriver driver, LungOutputs outputs, TrainingJob[] jobs, int folds)
    {
        var networks = new Network[jobs.Length];
        int parts = jobs.Length * (Finish is null ? 1 : 2);
        Distillation? TeachersOf(int index) => Student is not null && folds > 0 && index == jobs.Length - 1
            ? new(networks[..folds], softmax: false, (float)Student.Weight)
            : null;
        Schedule Scaled(double length) => driver.Schedule with { Steps = (int)Math.Ceiling(driver.Schedule.Steps * length) };
        for (int i = 0; i < jobs.Length; i++)
        {
            Distillation? teachers = TeachersOf(i);
            NetworkDriver own = teachers is null ? driver : driver with { Schedule = Scaled(Student!.Length) };
            networks[i] = own.Train(jobs[i].Part(i, parts), teachers);
        }

        for (int i = 0; Finish is not null && i < jobs.Length; i++)
        {
            NetworkDriver finisher = driver with
            {
                Schedule = Scaled(Finish.Length) with { Rate = Finish.Rate },
                Examples = (job, shape) =>
                    new LungExamples(job with { Set = Finish.Relabelled(job.Set) }, Mix, outputs, shape.Stride, Finish).Draw,
            };
            TrainingJob fresh = jobs[i] with { Options = jobs[i].Options with { Seed = unchecked(jobs[i].Options.Seed + 1) } };
            networks[i] = finisher.Continue(fresh.Part(jobs.Length + i, parts), networks[i], TeachersOf(i));
        }

        return networks;
    }

    /// <summary>The job with those sources for validation; none unless there are examples on both sides.</summary>
    private TrainingJob[] WithSourcesLeftOut(TrainingJob job)
    {
        HashSet<string> subjects =
            [.. job.Set.Clips.Concat(job.Distractors.Clips).Select(clip => clip.Labels)
                .Where(labels => LeftOut?.Contains(labels.Source) == true).Select(labels => labels.Subject)];
        SubjectSplit Split(TrainingSet set) => new(
            set.Where(clip => !subjects.Contains(clip.Labels.Subject)), set.Where(clip => subjects.Contains(clip.Labels.Subject)),
            new([]));
        TrainingJob stranger = job.On(Split(job.Set) with { Distractors = Split(job.Distractors) });
        return stranger.Validation.Clips.Count > 0 && stranger.Set.Subjects.Length > stranger.Validation.Subjects.Length
            ? [stranger]
            : [];
    }

    private ThresholdRules Tuned(LungOutputs outputs, TracedSet unseen)
    {
        // A source that is left out for the card sets no threshold either, unless a limit names it.
        HashSet<string> spared = [.. (LeftOut ?? []).Except((FalseEvents ?? []).SelectMany(limit => limit.Sources))];
        TracedSet tuning = unseen.Where(clip => !spared.Contains(clip.Labels.Source));
        tuning = tuning.Clips.Any(clip => !clip.IsDistractor) ? tuning : unseen;
        ThresholdRules rules = new([.. outputs.Labels.Select(RuleOf)]);
        foreach (string sound in outputs.Sounds)
        {
            rules = new ThresholdSearch(tuning).Shift(
                rules, sound, outcome => outcome.BalancedBySource.Sum(source => Math.Sqrt(source.Positives) * source.Balanced),
                outcome => IsQuietEnough(sound, outcome));
            rules = ConfidenceCalibration.Fit(rules, sound, unseen);
        }

        FindingRule[] findings =
            [.. outputs.Sounds.Select(sound => FindingCalibration.Fit(unseen, rules, sound)).OfType<FindingRule>()];
        return rules with { Findings = findings.Length > 0 ? findings : null };
    }

    private bool IsQuietEnough(string sound, LabelOutcome outcome) =>
        !(outcome.CleanShare(_ => true) < (sound == SoundLabels.Crackle ? CrackleFree : WheezeFree))
        && !(FalseEvents ?? []).Any(limit =>
            limit.Label == sound && outcome.FalsePerHour(clip => limit.Sources.Contains(clip.Labels.Source)) > limit.PerHour);

    private Threshold RuleOf(string label) =>
        Array.Find(Thresholds, rule => rule.Label == label) ?? new(label, On: 0.5, Off: 0.2, LeastSeconds: 0.12, GapSeconds: 0.2);
}

/// <summary>The most false events an hour that a sound may give in some sources, out of fold.</summary>
internal sealed record FalseEventLimit(string Label, string[] Sources, double PerHour);

/// <summary>How the kept network is distilled.</summary>
/// <param name="Length">Its steps, as a multiple of a fold's.</param>
/// <param name="Weight">The weight of each step of the teachers' answer.</param>
internal sealed record Student(double Length = 1, double Weight = 0.02);
