namespace Auscult.Detection.Training;

/// <summary>Subjects to train on, to set thresholds on and to score on. No subject is on two sides.</summary>
internal sealed record SubjectSplit(TrainingSet Training, TrainingSet Validation, TrainingSet Test)
{
    /// <summary>With fewer subjects, those kept back would say nothing, and training needs them all.</summary>
    private const int LeastSubjects = 20;

    public static SubjectSplit Of(TrainingSet all, double validationShare, double testShare)
    {
        Dictionary<string, double> places = Places(all);
        TrainingSet Between(double from, double to) =>
            all.Where(clip => places[clip.Labels.Subject] is var at && at >= from && at < to);
        return new(
            Between(testShare + validationShare, 2), Between(testShare, testShare + validationShare), Between(0, testShare));
    }

    /// <summary>Splits in which each subject is for validation once. There are none if the subjects are too few.</summary>
    public static SubjectSplit[] Folds(TrainingSet all, int count)
    {
        Dictionary<string, double> places = Places(all);
        int FoldOf(Clip clip) => (int)(places[clip.Labels.Subject] * count);
        return places.Count < LeastSubjects ? [] : [.. Enumerable.Range(0, count).Select(fold =>
            new SubjectSplit(all.Where(clip => FoldOf(clip) != fold), all.Where(clip => FoldOf(clip) == fold), new([])))];
    }

    public string Describe() => string.Concat(
        $"By subject: {Training.Subjects.Length} trained it",
        Validation.Clips.Count > 0 ? $", {Validation.Subjects.Length} others set its thresholds" : "",
        Test.Clips.Count > 0
            ? $", and {Test.Subjects.Length} more, used for nothing else, gave its scores."
            : ". None was kept back for scores; 'auscult evaluate' gives them.");

    /// <summary>
    /// A place from 0 to 1 for each subject. They are lined up by source, by their rarest label and by how often they have it,
    /// and dealt out in turn, so any range gets its share of each kind. The seed plays no part: retraining never sees the
    /// scored subjects.
    /// </summary>
    private static Dictionary<string, double> Places(TrainingSet all)
    {
        var subjects = all.Clips.GroupBy(clip => clip.Labels.Subject).ToList();
        var havers =
            all.Labels.ToDictionary(label => label, label => subjects.Count(subject => subject.Any(clip => clip.Has(label))));
        var lineUp =
            from subject in subjects
            let labels = subject.SelectMany(clip => clip.Labels.Spans).Select(span => span.Label).ToList()
            let rarest = labels.Where(label => label != SoundLabels.PoorQuality).MinBy(label => havers[label]) ?? ""
            let kind = SeededRandom.Hash(subject.First().Labels.Source + "/" + rarest)
            orderby kind, labels.Count(label => label == rarest), SeededRandom.Hash(subject.Key)
            select subject.Key;

        // Multiples of the golden ratio spread any share evenly along the line.
        double Place(int rank) => subjects.Count < LeastSubjects ? 1 : (0.5 + (rank * 0.6180339887498949)) % 1;
        return lineUp.Select((subject, rank) => (subject, Place(rank))).ToDictionary();
    }
}
