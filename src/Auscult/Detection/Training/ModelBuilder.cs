using System.Globalization;
using System.Runtime.InteropServices;
using Auscult.Detection.Evaluation;
using Auscult.Formats;
using Auscult.Learning.Networks;

namespace Auscult.Detection.Training;

/// <summary>Follows a recipe: reads the recordings, splits the subjects, runs the learner and writes the card.</summary>
internal static class ModelBuilder
{
    /// <summary>A label with fewer subjects than this is called experimental.</summary>
    private const int TrustedSubjects = 10;

    public static Model Train(RecipeParts recipe, LabelSet labels, TrainingOptions options)
    {
        TrainingCheck.Warnings(labels);
        TrainingSet all = TrainingSet.Load(labels.Recordings, recipe.FrontEnd.SampleRateHz, options.Channels, options);
        TrainingCheck.RefuseSilence(all);
        SubjectSplit split = WithEveryLabel(SubjectSplit.Of(all, recipe.ValidationShare, recipe.TestShare));
        Model model = Fit(recipe, split, Distractors(recipe, labels.Recordings, all.Channels, options), options);
        IReadOnlyList<CardScore> scores = split.Test.Clips.Count > 0 ? CardScores.Of(model, split.Test, options) : [];
        model = new(model.Parts with { Card = model.Card with { Scores = [.. scores, .. model.Card.Scores] } });
        if (options.CheckpointPath is { } path && File.Exists(path))
        {
            File.Delete(path);
        }

        return model;
    }

    /// <summary>Trains on clips in memory, such as one fold's. None is kept back for the card.</summary>
    public static Model Fit(RecipeParts recipe, TrainingSet set, TrainingOptions options) =>
        Fit(recipe, SubjectSplit.Of(set, recipe.ValidationShare, 0), new([]), options);

    public static Model Fit(RecipeParts recipe, SubjectSplit split, TrainingSet distractors, TrainingOptions options)
    {
        if (recipe.Learner is NetworkLearner)
        {
            // Its thresholds are the recipe's, so no subject needs keeping back to set them.
            split = split with { Training = new([.. split.Training.Clips, .. split.Validation.Clips]), Validation = new([]) };
        }

        var frontEnd = recipe.FrontEnd with { Channels = split.Training.Channels };
        Fitted fitted = recipe.Learner.Fit(new(split.Training, frontEnd, options)
        {
            Validation = split.Validation,
            Distractors = distractors,
            Checkpoint = options.CheckpointPath is { } path
                ? new Checkpoint(path, JobHash(recipe, split.Training, distractors, options.Seed))
                : null,
        });
        var seen = new TrainingSet([.. split.Training.Clips, .. split.Validation.Clips]);
        string[] experimental =
        [
            .. fitted.Labels.Where(label => label is not (SoundLabels.Normal or SoundLabels.Background or SoundLabels.PoorQuality)
                && seen.Where(clip => clip.Has(label)).Subjects.Length < TrustedSubjects),
        ];
        var card = new ModelCard(
            recipe.Name, recipe.Description, [.. DataLines(recipe, [.. seen.Clips, .. distractors.Clips])], split.Describe(),
            fitted.TuningScores, options.Seed, experimental,
            ["A research tool, not a medical device: it names sounds and does not diagnose.", .. recipe.Limits ?? []]);
        string[] subjects = [.. seen.Subjects.Select(ModelParts.SubjectHash)];
        return new(new(card, seen.Mode, fitted.Labels, frontEnd, fitted.Events, fitted.Classifier, subjects));
    }

    public static TrainingSet Distractors(
        RecipeParts recipe, IReadOnlyList<LabelledRecording> labels, int channels, TrainingOptions options)
    {
        if (recipe.Distractors is not { } source || channels > 1)
        {
            return new([]);
        }

        // Label tables name files from their own folder, with the source as the first part.
        string first = Path.GetFullPath(labels[0].Path);
        string path = Path.GetFullPath(Path.Join(Path.GetDirectoryName(Path.GetDirectoryName(first)), source.Path));
        LabelledRecording[] chosen = Path.Exists(path)
            ? [.. LabelSet.Load(path).Recordings.Where(file => file.Spans.All(span => source.Labels.Contains(span.Label)))]
            : [];
        return TrainingSet.Load(chosen, recipe.FrontEnd.SampleRateHz, 1, options with { Recording = null });
    }

    /// <summary>A label whose every subject was kept back could not be learnt, so those subjects train after all.</summary>
    private static SubjectSplit WithEveryLabel(SubjectSplit split)
    {
        string[] known = split.Training.Labels;
        Clip[] back = [.. split.Validation.Clips, .. split.Test.Clips];
        var needed = back.Where(clip => clip.Labels.Spans.Any(span => !known.Contains(span.Label)))
            .Select(clip => clip.Labels.Subject).ToHashSet();
        bool StaysBack(Clip clip) => !needed.Contains(clip.Labels.Subject);
        return new(
            new([.. split.Training.Clips, .. back.Where(clip => !StaysBack(clip))]),
            split.Validation.Where(StaysBack), split.Test.Where(StaysBack));
    }

    private static IEnumerable<string> DataLines(RecipeParts recipe, Clip[] clips) =>
        from clip in clips
        group clip by clip.Labels.Source into source
        let credit = recipe.Credits?.GetValueOrDefault(source.Key)
        let minutes = source.Sum(clip => clip.Seconds) / 60
        let subjects = source.DistinctBy(clip => clip.Labels.Subject).Count()
        select string.Create(
            CultureInfo.InvariantCulture,
            $"{source.Key}: {source.Count()} files, {minutes:0.#} min, {subjects} subject{(subjects == 1 ? "" : "s")}. {credit}")
            .TrimEnd();

    private static ulong JobHash(RecipeParts recipe, TrainingSet set, TrainingSet distractors, int seed) =>
        set.Clips.Concat(distractors.Clips).Aggregate(SeededRandom.Hash(new Recipe(recipe).ToJson(), seed), (hash, clip) =>
            SeededRandom.Hash(
                string.Concat(clip.Labels.Spans) + ModelFile.Checksum(MemoryMarshal.AsBytes(clip.Samples.AsSpan())), (long)hash));
}
