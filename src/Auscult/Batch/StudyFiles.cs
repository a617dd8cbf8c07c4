using Auscult.Formats;

namespace Auscult.Batch;

/// <summary>A file under the paths of a study.</summary>
/// <param name="Path">As given, or as found under the folder given.</param>
/// <param name="Key">Its name in the results. It is the same however the study's path is spelt or mounted.</param>
/// <param name="IsNamed">Whether the user named it, so that it counts even if it is no recording.</param>
internal sealed record StudyFile(string Path, string Key, bool IsNamed)
{
    /// <summary>This may read the file's first bytes, so a shard asks it of its own files first.</summary>
    public bool Counts() => IsNamed || RecordingFiles.IsRecording(Path);
}

/// <summary>Lists the files of a study, each once, leaving out the batch's own output.</summary>
internal sealed class StudyFiles
{
    public const string NoRecordings = "holds no recordings; name a file, or a folder with WAV or FLAC files";

    private readonly List<StudyFile> roots;
    private readonly BatchFolder output;

    /// <exception cref="ArgumentException">A path is empty or standard input.</exception>
    /// <exception cref="InputException">No path leads to a recording.</exception>
    public StudyFiles(IReadOnlyList<string> paths, BatchFolder output)
    {
        if (paths.Count == 0 || paths.Any(path => path is "" or "-"))
        {
            throw new ArgumentException(
                $"a batch takes files and folders; analyse standard input by itself{Hints.For(Remedy.Analyze)}");
        }

        this.output = output;
        var given = paths.Select(FullPath).ToHashSet(FilePaths.Comparer);
        string[] kept = [.. paths.DistinctBy(FullPath, FilePaths.Comparer).Where(path => !IsFoundUnder(given, FullPath(path)))];
        roots = [.. kept.Zip(NamesOf(kept), (path, name) => new StudyFile(path, name, IsNamed: true))];

        // A mistyped path must not replace a study's tables with empty ones.
        if (!roots.Any(root => File.Exists(root.Path) || HoldsRecordings(root)))
        {
            throw new InputException(
                kept[0], Directory.Exists(kept[0]) ? NoRecordings : "no such file or folder; check the path");
        }
    }

    /// <summary>
    /// In the order given, and in ordinal order under each folder. A folder without recordings stands for itself.
    /// </summary>
    public IEnumerable<StudyFile> All() => roots.SelectMany(root => HoldsRecordings(root) ? Under(root) : [root]);

    private static string FullPath(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private static bool IsFoundUnder(HashSet<string> given, string full)
    {
        static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');
        for (string path = full; !IsHidden(path) && Path.GetDirectoryName(path) is { } parent; path = parent)
        {
            if (given.Contains(parent))
            {
                return Path.Exists(full) && RecordingFiles.IsRecording(full);
            }
        }

        return false;
    }

    // The fewest last parts that tell the paths apart. All take as many, so that no name begins with another.
    private static string[] NamesOf(string[] paths)
    {
        char[] separators = [Path.DirectorySeparatorChar, Path.VolumeSeparatorChar];
        string[][] parts = [.. paths.Select(path => FullPath(path).Split(separators, StringSplitOptions.RemoveEmptyEntries))];
        for (int depth = 1; ; depth++)
        {
            string[] names =
                [.. parts.Select(all => string.Join('/', Enumerable.Repeat("_", depth).Concat(all).TakeLast(depth)))];
            if (names.Distinct(FilePaths.Comparer).Count() == names.Length || parts.All(all => all.Length <= depth))
            {
                return names;
            }
        }
    }

    private bool HoldsRecordings(StudyFile root) => Directory.Exists(root.Path) && Under(root).Any(file => file.Counts());

    private IEnumerable<StudyFile> Under(StudyFile root) =>
        from path in RecordingFiles.AllUnder(root.Path, output.Owns)
        where !output.Owns(path)
        let below = path[root.Path.Length..].Replace(Path.DirectorySeparatorChar, '/').TrimStart('/')
        select new StudyFile(path, below == "" ? root.Key : $"{root.Key}/{below}", IsNamed: false);
}
