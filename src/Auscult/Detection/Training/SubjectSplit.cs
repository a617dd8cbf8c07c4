namespace Auscult.Detection.Training;

/// <summary>Subjects to train on, to set thresholds on and to score on. No subject is on two sides.</summary>
internal sealed record SubjectSplit(TrainingSet Training, TrainingSet Validation, TrainingSet Test)
{
    /// <summary>With fewer subjects, those kept back would say nothing, and training needs them all.</summary>
    private const int LeastSubjects = 20;

    /// <summary>
    /// Subjects are lined up by source, by their rarest label and by how often they have it, and dealt out in turn,
    /// so each side gets its share of each kind. The seed plays no part: retraining never sees the scored subjects.
    /// </summary>
    public static SubjectSplit Of(TrainingSet all, double validationShare, double testShare)
    {
        var subjects = all.Clips.GroupBy(clip => clip.Labels.Subject).ToList();
        var havers = all.Labels.ToDictionary(label => label, label => subjects.Count(subject => subject.Any(clip => clip.Has(label))));
        var lineUp =
            from subject in subjects
            let labels = subject.SelectMany(clip => clip.Labels.Spans).Select(span => span.Label).ToList()
            let rarest = labels.Where(label => label != SoundLabels.PoorQuality).MinBy(label => havers[label]) ?? ""
            orderby SeededRandom.Hash(subject.First().Labels.Source + "/" + rarest), labels.Count(label => label == rarest), SeededRandom.Hash(subject.Key)
            select subject.Key;

        // Multiples of the golden ratio spread any share evenly along the line.
        var places = lineUp.Select((subject, i) => (subject, subjects.Count < LeastSubjects ? 1 : (0.5 + (i * 0.6180339887498949)) % 1)).ToDictionary();
        TrainingSet Between(double from, double to) => all.Where(clip => places[clip.Labels.Subject] is var place && place >= from && place < to);
        return new(Between(testShare + validationShare, 2), Between(testShare, testShare + validationShare), Between(0, testShare));
    }

    public string Describe() => string.Concat(
        $"By subject: {Training.Subjects.Length} trained it",
        Validation.Clips.Count > 0 ? $", {Validation.Subjects.Length} others set its thresholds" : "",
        Test.Clips.Count > 0 ? $", and {Test.Subjects.Length} more, used for nothing else, gave its scores." : ". None was kept back for scores; 'auscult evaluate' gives them.");
}
