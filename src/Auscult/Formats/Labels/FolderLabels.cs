using System.Text.RegularExpressions;

namespace Auscult.Formats.Labels;

/// <summary>Reads the labels of a folder: from a file for each recording, else from the names of its subfolders.</summary>
internal static partial class FolderLabels
{
    private static readonly string[] Suffixes =
        [".labels", "_labels", "-labels", " labels", ".audacity", ".events", ".wav", ".flac", ".mp3"];

    public static List<LabelledRecording> Read(string folder, List<string> warnings)
    {
        List<string> files = [.. RecordingFiles.AllUnder(folder)];
        var stems = files.Where(file => !MayHoldLabels(file)).SelectMany(Names).ToHashSet();
        List<string> texts = [.. files.Concat(SprSoundSiblings(folder)).Where(MayHoldLabels)];
        bool IsNamedLikeRecording(string file) => !SidecarLabels.IsJson(file) && stems.Contains(LabelStem(file));
        List<string> raven = [.. texts.Where(file => !SidecarLabels.IsJson(file) && SidecarLabels.IsRaven(file))];
        List<string> others = [.. texts.Except(raven)
            .Where(file => SidecarLabels.IsIn(file) || (IsNamedLikeRecording(file) && SidecarLabels.MayBeIn(file)))];
        List<string> empty = [.. texts.Where(file => IsNamedLikeRecording(file) && SidecarLabels.IsEmpty(file))];
        List<string> recordings = [.. files.Except([.. others, .. raven, .. empty]).Where(RecordingFiles.IsRecording)];

        // A stray empty file does not undo a folder for each class.
        bool hasSidecars = others.Count + raven.Count > 0 || (empty.Count > 0 && 2 * empty.Count >= recordings.Count);
        var found = hasSidecars ? [] : FromClassFolders(folder, recordings, SourceOf(folder));
        if (found.Count == 0)
        {
            hasSidecars = true;
            var results = others.Count + raven.Count > 0 ? [] : texts.Where(IsEventsJson);
            found = FromSidecars(recordings, [others, raven, [.. results], empty], SourceOf(folder), warnings);
        }

        if (found.Count == 0)
        {
            throw new InputException(folder, warnings is [var cause, ..] ? $"holds no usable labels ({cause})"
                : "holds no labelled recordings; "
                    + "it needs a labels.csv, a folder for each class, or a label file beside each recording");
        }

        if (recordings.Except(found.Select(recording => recording.Path)).ToList() is [var first, ..] unlabelled)
        {
            string more = unlabelled.Count > 1 ? $" and {unlabelled.Count - 1} more" : "";
            warnings.Add($"{folder}: recordings without labels are left out: {first}{more}");
        }

        return WithSubjects(found, folder, subjectLevel: hasSidecars ? 0 : 1, warnings);
    }

    /// <summary>Reads one label file of Audacity, Raven, ICBHI or SPRSound, or Auscult's events in JSON.</summary>
    public static List<LabelledRecording> ReadOne(string path, List<string> warnings)
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        List<string> recordings = [.. RecordingFiles.AllUnder(folder, skipsFolder: _ => true)
            .Where(file => !MayHoldLabels(file) && RecordingFiles.IsRecording(file))];
        var found = FromSidecars(recordings, [[Path.Join(folder, Path.GetFileName(path))]], SourceOf(folder), warnings);
        return found.Count > 0 ? WithSubjects(found, folder, subjectLevel: 0, warnings)
            : throw new InputException(path, "holds no labels with a name; name them");
    }

    private static string SourceOf(string folder) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    private static bool IsEventsJson(string file) => file.EndsWith(".events.json", StringComparison.Ordinal);

    private static bool MayHoldLabels(string file) =>
        SidecarLabels.IsJson(file) || file.EndsWith(".txt", StringComparison.OrdinalIgnoreCase);

    private static string Stem(string file) => Accents.Compose(Path.GetFileNameWithoutExtension(file));

    // A label file may be named after its recording with or without the extension.
    private static string[] Names(string recording) => [Stem(recording), Accents.Compose(Path.GetFileName(recording))];

    private static string LabelStem(string file) => Suffixes.Aggregate(
        RavenSuffix().Replace(Stem(file), ""),
        (stem, suffix) => stem.EndsWith(suffix, StringComparison.OrdinalIgnoreCase) ? stem[..^suffix.Length] : stem);

    // SPRSound keeps train_wav beside train_json.
    private static IEnumerable<string> SprSoundSiblings(string folder) =>
        Path.TrimEndingDirectorySeparator(folder) is [.. var start, '_', 'w', 'a', 'v'] && Directory.Exists($"{start}_json")
            ? RecordingFiles.AllUnder($"{start}_json") : [];

    // A recording takes its labels from the first kind of file that has some, so that an export beside them adds none.
    private static List<LabelledRecording> FromSidecars(
        List<string> recordings, List<string>[] kinds, string source, List<string> warnings)
    {
        var byName = recordings.SelectMany(Names, (path, name) => (path, name)).ToLookup(pair => pair.name, pair => pair.path);
        var found = new SortedDictionary<string, (int Kind, string File, LabelledRecording Labels)>(StringComparer.Ordinal);
        foreach (var (kind, sidecar) in kinds.SelectMany((files, kind) => files.Select(file => (kind, file))))
        {
            foreach (var labels in SidecarLabels.Read(sidecar, warnings).Where(labels => labels.Spans.Count > 0))
            {
                string path = RecordingOf(sidecar, labels.Recording, byName);
                if (found.TryGetValue(path, out var earlier) && earlier.Kind != kind)
                {
                    warnings.Add($"{sidecar}: is left out for {path}, which {earlier.File} labels");
                    continue;
                }

                var spans = earlier.Labels is null ? labels.Spans : [.. earlier.Labels.Spans.Union(labels.Spans)];
                string subject = labels.Source is null ? "" : $"{labels.Source}-{Prefix(path)}";
                found[path] = (kind, sidecar, new(path, subject, labels.Source ?? source, spans));
            }
        }

        return [.. found.Values.Select(entry => entry.Labels)];
    }

    private static string RecordingOf(string sidecar, string stated, ILookup<string, string> byName)
    {
        List<string> named = [.. byName[Path.GetFileName(stated)]];
        if (stated.Length > 0)
        {
            // A stated path may be another machine's, so its last part alone may have to do.
            var paths = new LabelPaths(sidecar);
            bool isBareName = named.Count > 0 && !stated.Contains('/', StringComparison.Ordinal);
            if (paths.Find(isBareName ? paths.Folder : paths.RootOf([stated]), stated) is { } exact)
            {
                return named.Find(path => FilePaths.AreSame(path, exact)) ?? exact;
            }
        }

        if (named.Count == 0)
        {
            named = [.. byName[Stem(sidecar)].Union(byName[LabelStem(sidecar)])];
        }

        string missing = stated.Length > 0 ? stated : $"{LabelStem(sidecar)}.wav";
        return named.Find(path => Path.GetDirectoryName(path) == Path.GetDirectoryName(sidecar)) ?? named switch
        {
            [var only] => only,
            [] => throw new InputException(
                sidecar, $"labels the missing file {missing}; put the recording beside it, or remove the labels"),
            _ => throw new InputException(sidecar, $"could label {named[0]} or {named[1]}; put it beside its recording"),
        };
    }

    private static List<LabelledRecording> FromClassFolders(string folder, List<string> recordings, string source) =>
    [
        .. recordings.Where(path => Folders(folder, path).Length > 0)
            .Select(path => new LabelledRecording(path, "", source, [new LabelSpan(null, null, Folders(folder, path)[0])])),
    ];

    private static string[] Folders(string root, string path) =>
        Accents.Compose(Path.GetRelativePath(root, path)).Split(Path.DirectorySeparatorChar)[..^1];

    private static string Prefix(string path) => Stem(path).Split('_', '-', ' ')[0];

    private static List<LabelledRecording> WithSubjects(
        List<LabelledRecording> found, string folder, int subjectLevel, List<string> warnings)
    {
        var classes = found.SelectMany(recording => recording.Spans).Select(span => span.Label).Distinct()
            .Select(LabelNames.Key).ToList();
        var unknown = found.Where(recording => recording.Subject.Length == 0).ToList();

        // A name stands for a person only if there are several, and they are not just the classes over again.
        bool NamesPeople(Func<string, string?> name) =>
            unknown.GroupBy(recording => name(recording.Path)).ToList() is { Count: > 1 } groups
            && groups.All(group => group.Key is { Length: > 0 } key
                && key != ".." && !classes.Any(label => label.Split('_')[0] == LabelNames.Key(key).Split('_')[0]));
        string? Subfolder(string path) => Folders(folder, path).ElementAtOrDefault(subjectLevel);
        bool byFolder = NamesPeople(Subfolder)
            || (subjectLevel > 0 && unknown.All(recording => Subfolder(recording.Path) is not null));
        bool byPrefix = !byFolder && NamesPeople(Prefix)
            && unknown.Any(recording => Prefix(recording.Path) != Stem(recording.Path));
        if (unknown.Count > 0 && !byFolder)
        {
            warnings.Add(byPrefix
                ? $"{folder}: taking the start of each file's name as its subject, such as '{Prefix(unknown[0].Path)}'"
                : $"{folder}: each file counts as a subject, so scores are optimistic if a person is in several; "
                    + "name files SUBJECT_….wav");
        }

        return [.. found.Select(recording => recording.Subject.Length > 0 ? recording : recording with
        {
            Subject = byFolder ? Subfolder(recording.Path)! : byPrefix ? Prefix(recording.Path)
                : Path.GetRelativePath(folder, recording.Path).Replace(Path.DirectorySeparatorChar, '/'),
        })];
    }

    [GeneratedRegex(@"(\.(Table|BirdNET)(\.[0-9]+)?)?\.selections?(\.table)?$", RegexOptions.IgnoreCase)]
    private static partial Regex RavenSuffix();
}
