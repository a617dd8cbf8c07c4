namespace Auscult.Formats;

/// <summary>Finds the recordings under the paths that a user gave.</summary>
public static class RecordingFiles
{
    /// <summary>Each file as given, and the recordings under each folder, in ordinal order. Lazy.</summary>
    /// <remarks>A path that is no folder is passed on even if it is missing, so that opening it says so.</remarks>
    public static IEnumerable<string> Find(params IEnumerable<string> paths) =>
        paths.SelectMany(path => Directory.Exists(path) ? Under(path) : [path]);

    private static IEnumerable<string> Under(string folder) =>
        Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".wav" or ".flac" or ".csv" && Path.GetFileName(path) != "labels.csv").Order(StringComparer.Ordinal);
}
