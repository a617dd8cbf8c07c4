using Auscult.Detection.Training;
using Auscult.Features;
using Auscult.Formats;
using Auscult.Learning;

namespace Auscult.Detection.Evaluation;

/// <summary>One division of recordings into folds. Each recording is judged by a model that was made without it.</summary>
internal sealed class CrossValidation
{
    private readonly int[] folds;
    private readonly SoundMode mode;

    /// <exception cref="InputException">There are too few subjects or classes to divide.</exception>
    public CrossValidation(IReadOnlyList<LabelledRecording> recordings, Split split, int seed, RecipeParts? recipe = null)
    {
        TrainingSet outline = Verdicts.Outline(recordings);
        string first = recordings.Count > 0 ? recordings[0].Path : "the labels";
        if (recordings.Count < 2 || (split.KeepsSubjectsApart && outline.Subjects.Length < 2))
        {
            throw new InputException(first, recordings.Count < 2
                ? "fewer than two recordings cannot be split into training and test; add more"
                : $"all recordings are of one subject, {outline.Subjects[0]}; "
                    + $"add another, or split at random{Hints.For(Remedy.RandomSplit)} for an optimistic score");
        }

        if (outline.Labels.Except([SoundLabels.PoorQuality]).Count() < 2 || !outline.Labels.Any(Verdicts.IsSound))
        {
            throw new InputException(
                first, $"the recordings have only the label {string.Join(" and ", outline.Labels)}; add another class");
        }

        mode = recipe?.TaskFor(outline) ?? outline.Mode;
        Sounds = [.. outline.Labels.Where(Verdicts.IsSound)];
        folds = split.Assign(
            [.. recordings.Select(r => r.Subject)], [.. recordings.Select(r => $"{r.Source}/{Verdicts.Stratum(r)}")], seed);
        int mixed = recordings.Zip(folds).GroupBy(pair => pair.First.Subject)
            .Count(subject => subject.DistinctBy(pair => pair.Second).Count() > 1);
        if (!split.KeepsSubjectsApart)
        {
            Warnings.Add($"the score is optimistic: the split {split} lets a subject be on both sides, "
                + $"as {mixed} of {outline.Subjects.Length} are");
        }

        Warnings.AddRange(
            from label in Sounds
            where recordings.Zip(folds).Where(pair => pair.First.Spans.Any(span => span.Label == label))
                .DistinctBy(pair => pair.Second).Count() < 2
            select $"all examples of {label} fall on one side of the split, so it cannot be both learnt and tested; "
                + "add more subjects with it");
    }

    public List<string> Warnings { get; } = [];

    public SoundMode Mode => mode;

    public string[] Sounds { get; }

    public int Folds => folds.Max() + 1;

    /// <summary>Reads the whole of one recording.</summary>
    public static Clip Read(LabelledRecording recording, double sampleRateHz, int? channels, TrainingOptions options) =>
        new ClipReader(sampleRateHz, channels ?? TrainingSet.ArrayChannels([recording], options.Recording), options.Recording)
            .Whole(recording);

    /// <summary>Trains a model of single frames on some clips, and judges others by its events.</summary>
    public Verdict[] Judge(FrameLearner learner, FrontEnd frontEnd, FramedClip[] training, FramedClip[] test, int seed)
    {
        Fitted fitted = learner.Fit(training, frontEnd, mode, seed);
        var blank = new ModelCard("", "", [], "", [], seed, [], []);
        var model = new ModelParts(blank, mode, fitted.Labels, frontEnd, fitted.Events, fitted.Classifier, []);
        return [.. test.SelectMany(clip => Verdicts.Of(model, clip))];
    }

    /// <summary>Gives each fold's training and test clips to a judge. Folds run side by side, on shared features.</summary>
    public Verdict[] Run(FramedClip[] clips, TrainingOptions options, Func<FramedClip[], FramedClip[], Verdict[]> judge) =>
    [
        .. Work.Map([.. Enumerable.Range(0, Folds)], "folds", options, fold => judge(Outside(fold, clips), Inside(fold, clips)))
            .SelectMany(verdicts => verdicts),
    ];

    /// <summary>Folds run in turn, each on all the threads.</summary>
    public Verdict[] Run(RecipeParts recipe, TrainingSet set, TrainingSet distractors, TrainingOptions options) =>
    [
        .. Enumerable.Range(0, Folds).SelectMany(fold =>
        {
            var progress =
                Work.Mapped(options.Progress, inner => inner with { Stage = $"fold {fold + 1} of {Folds}: {inner.Stage}" });
            TrainingOptions inFold = options with { CheckpointPath = null, Progress = progress };
            Model model = ModelBuilder.Fit(
                recipe, SubjectSplit.Of(new(Outside(fold, set.Clips)), recipe.ValidationShare, 0), distractors, inFold);
            return Work.Map(Inside(fold, set.Clips), "scoring", inFold, clip => Verdicts.Of(model.Parts, clip))
                .SelectMany(verdicts => verdicts);
        }),
    ];

    public T[] Inside<T>(int fold, IReadOnlyList<T> items) => [.. items.Where((_, i) => folds[i] == fold)];

    public T[] Outside<T>(int fold, IReadOnlyList<T> items) => [.. items.Where((_, i) => folds[i] != fold)];
}
