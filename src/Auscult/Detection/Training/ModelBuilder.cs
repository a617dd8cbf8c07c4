using System.Globalization;
using System.Runtime.InteropServices;
using Auscult.Detection.Evaluation;
using Auscult.Formats;

namespace Auscult.Detection.Training;

/// <summary>Follows a recipe: reads the recordings, splits the subjects, runs the learner and writes the card.</summary>
internal static class ModelBuilder
{
    /// <summary>A label with fewer subjects than this is called experimental.</summary>
    private const int TrustedSubjects = 10;

    public static Model Train(RecipeParts recipe, LabelSet labels, TrainingOptions options)
    {
        TrainingCheck.Warnings(labels);
        TrainingSet given = TrainingSet.LoadFor(recipe, labels.Recordings, options);
        TrainingCheck.RefuseSilence(given);
        TrainingSet further = FurtherSets.Load(recipe, asExamples: true, labels.Recordings, given.Channels, options);
        TrainingSet distractors = FurtherSets.Load(recipe, asExamples: false, labels.Recordings, given.Channels, options);
        SubjectSplit split = Split(recipe, new([.. given.Clips, .. further.Clips]), distractors);
        Model model = Scored(FitSplit(recipe, split, options), recipe.Learner, split, options, further);
        if (options.CheckpointPath is { } path && File.Exists(path))
        {
            File.Delete(path);
        }

        return model;
    }

    /// <summary>Trains on clips in memory, such as one fold's. None is kept back for the card.</summary>
    public static Model Fit(RecipeParts recipe, TrainingSet set, TrainingOptions options) =>
        Fit(recipe, SubjectSplit.Of(set, recipe.ValidationShare, 0), new([]), options);

    public static Model Fit(RecipeParts recipe, SubjectSplit split, TrainingSet distractors, TrainingOptions options) =>
        FitSplit(recipe, split with { Distractors = AllTraining(distractors) }, options);

    public static Model FitSplit(RecipeParts recipe, SubjectSplit split, TrainingOptions options)
    {
        if (!recipe.Learner.UsesValidation)
        {
            split = split.TrainingOn(split.Validation.Subjects.Concat(split.Distractors?.Validation.Subjects ?? []).ToHashSet());
        }

        if (recipe.Task is { } stated && recipe.Learner.OnlyTask is { } only && stated != only)
        {
            throw new ArgumentException($"the recipe's task is {stated}, but its learner trains only {only}".ToLowerInvariant());
        }

        var frontEnd = recipe.FrontEnd with { Channels = split.Training.Channels };
        var seen = new TrainingSet([.. split.Training.Clips, .. split.Validation.Clips]);
        TrainingJob job = new TrainingJob(split.Training, frontEnd, options) { Task = recipe.TaskFor(seen) }.On(split);
        if (options.CheckpointPath is { } path)
        {
            job = job with { Checkpoint = new(path, JobHash(recipe, job.Set, job.Distractors, options.Seed)) };
        }

        Fitted fitted = recipe.Learner.Fit(job);
        Clip[] heard = [.. seen.Clips, .. job.Distractors.Clips, .. job.ValidationDistractors.Clips];
        string[] experimental =
        [
            .. fitted.Labels.Where(label => label is not (SoundLabels.Normal or SoundLabels.Background or SoundLabels.PoorQuality)
                && (fitted.Events is not ThresholdRules rules || Array.Exists(rules.Thresholds, rule => rule.Label == label))
                && (seen.Where(clip => clip.Has(label)).Subjects.Length < TrustedSubjects
                    || recipe.Experimental?.Contains(label) == true)),
        ];
        var card = new ModelCard(
            recipe.Name, recipe.Description, [.. DataLines(recipe, heard)], split.Describe(),
            fitted.TuningScores, options.Seed, experimental,
            ["A research tool, not a medical device: it names sounds and does not diagnose.", .. recipe.Limits ?? []]);
        string[] subjects = [.. new TrainingSet(heard).Subjects.Select(ModelParts.SubjectHash)];
        return new(new(card, job.Task, fitted.Labels, frontEnd, fitted.Events, fitted.Classifier, subjects));
    }

    /// <summary>
    /// The recipe's sounds to ignore, for cross-validation: none is of a subject that a fold will be scored on.
    /// </summary>
    public static TrainingSet Distractors(
        RecipeParts recipe, IReadOnlyList<LabelledRecording> labels, int channels, TrainingOptions options)
    {
        HashSet<string> scored = [.. labels.Select(recording => recording.Subject)];
        return FurtherSets.Load(recipe, asExamples: false, labels, channels, options)
            .Where(clip => !scored.Contains(clip.Labels.Subject));
    }

    public static SubjectSplit Split(RecipeParts recipe, TrainingSet examples, TrainingSet distractors)
    {
        SubjectSplit split = SubjectSplit.Of(examples, recipe.ValidationShare, recipe.TestShare, distractors, recipe.TestSources);

        // A label whose every subject was kept back could not be learnt, so those subjects train after all.
        string[] known = split.Training.Labels;
        HashSet<string> needed =
            [.. examples.Clips.Where(clip => clip.Labels.Spans.Any(span => !known.Contains(span.Label))).Select(SubjectOf)];
        split = split.TrainingOn(needed);

        // Version 1 trains on all its distractors, and its checkpoints count on that.
        return recipe.Version == 1 ? split with { Distractors = AllTraining(distractors) } : split;
    }

    /// <summary>
    /// Puts the scores and operating points of the subjects that were kept back on the card. The usual scores leave the
    /// <paramref name="further"/> examples out, so that evaluating on the given labels repeats them.
    /// </summary>
    public static Model Scored(
        Model model, Learner learner, SubjectSplit split, TrainingOptions options, TrainingSet? further = null)
    {
        if (split.Test.Clips.Count == 0)
        {
            return model;
        }

        ModelParts parts = model.Parts;
        TracedSet test = TracedSet.Of(parts, split.Test, split.Distractors?.Test ?? new([]), options);
        if (parts.Events is ThresholdRules rules && rules.Thresholds.Any(rule => rule.Calibration is not null))
        {
            parts = parts with { Events = rules with { OperatingPoints = ConfidenceCalibration.OperatingPoints(rules, test) } };
        }

        TrainingSet given = new([.. split.Test.Clips.Except(further?.Clips ?? [])]);

        // A rhythm is not judged sound by sound, so its learner gives all its scores.
        IReadOnlyList<CardScore> usual = Catalogue.Shipped[model.Mode].Rhythm is null ? CardScores.Of(model, given, options) : [];
        CardScore[] scores = [.. learner.Scores(new(model, test, split, options)), .. usual, .. model.Card.Scores];
        return new(parts with { Card = model.Card with { Scores = [.. scores.Distinct()] } });
    }

    private static string SubjectOf(Clip clip) => clip.Labels.Subject;

    private static SubjectSplit AllTraining(TrainingSet set) => new(set, new([]), new([]));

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
