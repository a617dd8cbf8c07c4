using System.Text.Json.Serialization;
using Auscult.Detection.Breath;
using Auscult.Detection.Heart;
using Auscult.Detection.Lung;
using Auscult.Features;
using Auscult.Learning.Networks;

namespace Auscult.Detection.Training;

/// <summary>All that a learner may see. Whatever it scales, selects or tunes, it fits on these clips alone.</summary>
/// <param name="Set">The clips, at the front end's rate.</param>
/// <param name="FrontEnd">Its channels are the set's.</param>
/// <param name="Options">Seed, threads and progress.</param>
internal sealed record TrainingJob(TrainingSet Set, FrontEnd FrontEnd, TrainingOptions Options)
{
    /// <summary>Other subjects, for setting thresholds; empty unless the recipe keeps some back.</summary>
    public TrainingSet Validation { get; init; } = new([]);

    /// <summary>Sounds that are none of the labels, such as talk for a lung model.</summary>
    public TrainingSet Distractors { get; init; } = new([]);

    /// <summary>Those of the validation subjects.</summary>
    public TrainingSet ValidationDistractors { get; init; } = new([]);

    /// <summary>The detector that is being trained.</summary>
    public SoundMode Task { get; init; } = Set.Mode;

    public Checkpoint? Checkpoint { get; init; }

    /// <summary>The same job on the training and validation sides of a split.</summary>
    public TrainingJob On(SubjectSplit split) => this with
    {
        Set = split.Training,
        Validation = split.Validation,
        Distractors = split.Distractors?.Training ?? new([]),
        ValidationDistractors = split.Distractors?.Validation ?? new([]),
    };

    /// <summary>
    /// One of several trainings of equal length: it has its own checkpoint, and its progress counts towards the whole.
    /// </summary>
    public TrainingJob Part(int index, int count) => this with
    {
        Checkpoint = Checkpoint is null ? null : Checkpoint with { Slot = index },
        Options = Options with
        {
            Progress = Work.Mapped(
                Options.Progress, step => step with { Done = (index * step.Total) + step.Done, Total = count * step.Total }),
        },
    };

    public Trainer TrainerFor(Schedule schedule) => new(schedule, Options.Seed)
    {
        Threads = Options.Threads,
        Progress = Options.Progress,
        Checkpoint = Checkpoint,
        Cancellation = Options.Cancellation,
    };
}

/// <summary>What a learner made. The classifier has an output for each label.</summary>
internal sealed record Fitted(string[] Labels, Classifier Classifier, EventRules Events)
{
    /// <summary>Figures on the subjects that set the thresholds, for the card.</summary>
    public CardScore[] TuningScores { get; init; } = [];
}

/// <summary>The part of a recipe that says how to learn.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(LungLearner), "lung-network")]
[JsonDerivedType(typeof(BreathLearner), "breath-network")]
[JsonDerivedType(typeof(HeartLearner), "heart-network")]
[JsonDerivedType(typeof(DiscriminantLearner), "discriminant")]
[JsonDerivedType(typeof(BayesLearner), "bayes")]
[JsonDerivedType(typeof(SvmLearner), "svm")]
[JsonDerivedType(typeof(GateLearner), "gate")]
[JsonDerivedType(typeof(NetworkLearner), "network")]
internal abstract record Learner
{
    /// <summary>The one task that it can learn; null if it serves several.</summary>
    internal virtual SoundMode? OnlyTask => null;

    /// <summary>False if it tunes nothing, and so may as well learn from the validation subjects.</summary>
    internal virtual bool UsesValidation => true;

    internal abstract Fitted Fit(TrainingJob job);

    /// <summary>Figures of its own that lead the card.</summary>
    internal virtual IEnumerable<CardScore> Scores(KeptBackTest test) => [];
}
