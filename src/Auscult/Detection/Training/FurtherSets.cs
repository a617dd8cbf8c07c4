using Auscult.Formats;

namespace Auscult.Detection.Training;

/// <summary>
/// The recordings with these labels, or all, in the label set at a path from the folder of the training labels.
/// </summary>
/// <param name="Path">A label table or folder. If it is not there, training goes on without it.</param>
/// <param name="Labels">A recording is taken if it has no other label.</param>
/// <param name="AsExamples">True if they join the labelled recordings; else they are sounds to ignore.</param>
internal sealed record FurtherSet(string Path, string[]? Labels = null, bool? AsExamples = null);

/// <summary>Reads the sets that a recipe names beside the labels that it is given.</summary>
internal static class FurtherSets
{
    public static TrainingSet Load(
        RecipeParts recipe, bool asExamples, IReadOnlyList<LabelledRecording> given, int channels, TrainingOptions options)
    {
        FurtherSet?[] named = [recipe.Distractors, .. recipe.Further ?? []];
        var taken = given.Select(recording => Path.GetFullPath(recording.Path)).ToHashSet(FilePaths.Comparer);
        LabelledRecording[] chosen =
        [
            .. from set in named.OfType<FurtherSet>()
               where channels == 1 && (set.AsExamples ?? false) == asExamples
               from recording in Find(set, given[0])
               where !taken.Contains(recording.Path)
               select recording,
        ];
        return TrainingSet.Load(chosen, recipe.FrontEnd.SampleRateHz, 1, options with { Recording = null });
    }

    private static IEnumerable<LabelledRecording> Find(FurtherSet set, LabelledRecording first)
    {
        // Label tables name files from their own folder, with the source as the first part.
        string? folder = Path.GetDirectoryName(Path.GetDirectoryName(Path.GetFullPath(first.Path)));
        string path = Path.GetFullPath(Path.Join(folder, set.Path));
        return Path.Exists(path)
            ? LabelSet.Load(path).Recordings.Where(file => file.Spans.All(span => set.Labels?.Contains(span.Label) ?? true))
            : [];
    }
}
