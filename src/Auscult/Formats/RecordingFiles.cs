using System.IO.Enumeration;
using Auscult.Formats.Devices;
using Auscult.Formats.Labels;
using Auscult.Formats.Medical;
using Auscult.Formats.Tables;

namespace Auscult.Formats;

/// <summary>Finds the recordings under the paths that a user gave.</summary>
public static class RecordingFiles
{
    private const int SniffedBytes = 4096;

    /// <summary>What macOS and Windows leave in archives and on memory cards. The bin holds deleted recordings.</summary>
    private static readonly HashSet<string> SystemFolders =
        new(["__MACOSX/", "$RECYCLE.BIN/", "System Volume Information/"], StringComparer.OrdinalIgnoreCase);

    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    /// <summary>Each file as given, and the recordings under each folder, in ordinal order. Lazy.</summary>
    /// <remarks>
    /// In a folder, hidden files and what is plainly no recording (labels, notes, calibrations, results) are passed over.
    /// A missing path, a damaged recording and a folder that cannot be listed are passed on, so that opening them says so.
    /// </remarks>
    public static IEnumerable<string> Find(params IEnumerable<string> paths)
    {
        // A shell's * names both a WFDB header and its WAV file.
        var given = new Lazy<HashSet<string>>(() => new(paths.Where(File.Exists).Select(Path.GetFullPath), FilePaths.Comparer));
        bool IsDoubled(string path) =>
            path.EndsWith(".hea", StringComparison.OrdinalIgnoreCase) && WfdbSound.Of(path) is { } pair
                && given.Value.Contains(Path.GetFullPath(pair.WavPath));
        return paths.Where(path => !IsDoubled(path))
            .SelectMany(path => Directory.Exists(path) ? AllUnder(path).Where(IsRecording) : [path]);
    }

    /// <summary>Every file under a folder that is not hidden, in ordinal order.</summary>
    internal static IEnumerable<string> AllUnder(string folder, Func<string, bool>? skipsFolder = null) =>
        Walk(folder, [], skipsFolder);

    /// <summary>The files that a recording is read from: itself and, for a WFDB record, its header and signal files.</summary>
    internal static string[] PartsOf(string path)
    {
        string? header = path.EndsWith(".hea", StringComparison.OrdinalIgnoreCase) ? path
            : RecordingOpener.HeaderBeside(path) ?? WfdbSound.Of(path)?.HeaderPath;
        return header is null || WfdbHeader.TryLoad(header) is not { } record ? [path]
            : [header,
                .. record.Signals.Where(signal => signal.Format != 0).Select(signal => signal.PathBeside(header)).Distinct()];
    }

    /// <summary>Whether a file begins as audio, EDF or BDF does. A pipe is not looked into, since that would use it up.</summary>
    internal static bool IsAudio(string path)
    {
        using var source = File.Exists(path) && !InputFile.HasNoLength(path) ? new ByteSource(InputFile.Open(path), path) : null;
        return source is { CanSeek: true } && RecordingOpener.HasKnownMagic(source);
    }

    internal static bool IsRecording(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        return extension switch
        {
            ".wav" or ".wave" or ".rf64" or ".bwf" or ".w64" or ".flac" or ".mp3" or ".ogg" or ".oga" or ".opus"
                or ".m4a" or ".aac" or ".webm" or ".aif" or ".aiff" or ".caf" or ".amr" or ".3gp" or ".wma"
                or ".mp2" or ".edf" or ".bdf" => true,
            ".hea" => WfdbSound.Of(path) is null,
            ".md" or ".json" or ".html" or ".model" or ".png" or ".jpg" or ".svg" or ".pdf" or ".zip" or ".cal" or ".frd" =>
                false,
            _ => Directory.Exists(path) || (RecordingOpener.HeaderBeside(path) is null && Sniff(path, extension)),
        };
    }

    private static IEnumerable<string> Walk(string folder, string[] above, Func<string, bool>? skipsFolder)
    {
        var (real, names) = List(folder, above);
        if (names is null)
        {
            yield return folder;
            yield break;
        }

        // A link back up the tree would lead round for ever.
        if (above.Contains(real) || above.Length > 256)
        {
            yield break;
        }

        foreach (string name in names)
        {
            string path = Path.Join(folder, name.TrimEnd('/'));
            var found = !name.EndsWith('/') ? [path] : skipsFolder?.Invoke(path) == true ? []
                : Walk(path, [.. above, real], skipsFolder);
            foreach (string file in found)
            {
                yield return file;
            }
        }
    }

    // With a slash after each folder's name, sorting every level sorts the whole paths.
    private static (string Real, List<string>? Names) List(string folder, string[] above)
    {
        try
        {
            string full = Path.TrimEndingDirectorySeparator(above is [.., var parent]
                ? Path.Join(parent, Path.GetFileName(folder)) : Path.GetFullPath(folder));
            var names = new FileSystemEnumerable<string>(
                folder, (ref entry) => entry.IsDirectory ? $"{entry.FileName}/" : entry.FileName.ToString(), Everything)
                .Where(name => !name.StartsWith('.') && !SystemFolders.Contains(name)).ToList();
            names.Sort(StringComparer.Ordinal);
            return (Path.TrimEndingDirectorySeparator(FilePaths.Target(new DirectoryInfo(full))), names);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return (folder, null);
        }
    }

    private static bool Sniff(string path, string extension)
    {
        bool mayBeTable = extension is ".csv" or ".tsv" or ".txt" or ".dat" or ".asc" or ".tab" or ".lvm";
        try
        {
            if (InputFile.HasNoLength(path))
            {
                return extension == ".csv";
            }

            using var source = new ByteSource(InputFile.Open(path), path);
            if (RecordingOpener.HasKnownMagic(source))
            {
                return true;
            }

            source.Ensure(SniffedBytes);
            byte[] start = source.Buffered[..Math.Min(SniffedBytes, source.Buffered.Length)].ToArray();
            using var head = new ByteSource(new MemoryStream(start), path);
            return mayBeTable && (TextLines.LooksLikeText(head) ? HoldsSignal(new TextLines(head)) : extension == ".csv");
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            return mayBeTable;
        }
    }

    private static bool HoldsSignal(TextLines lines)
    {
        // The header of several devices may be longer than what is looked at.
        if (lines.Head.Take(1).Any(line => line.Contains(OpenSignalsExport.Mark, StringComparison.Ordinal)))
        {
            return true;
        }

        if (EmpaticaExport.IsIntervals(lines))
        {
            return false;
        }

        if (DeviceExport.Recognise(lines) is { } device)
        {
            return device is not NamedValueLog || lines.Head.Count >= 20;
        }

        if (SidecarLabels.Recognises(lines.Head) || SidecarLabels.AreSegments(lines.Head)
            || lines.Head is [['*', ..] or ['"', 'S', 'e', 'n', 's', ' ', ..], ..]
            || TextTable.OfNumbers(lines) is not { } table)
        {
            return false;
        }

        var columns = table.Columns;
        if (SignalColumns.IsOscilloscope(table))
        {
            return true;
        }

        bool isOther = columns.Any(column => column.IsCalled("file", "start", "end", "begin time", "selection"))
            || columns.Any(column => column.IsNumeric && column.Unit?.Quantity == Quantity.Frequency
                && !columns.Any(SignalColumns.IsTime));
        if (isOther || columns.Any(column => column.IsNumeric && SignalColumns.IsTime(column)))
        {
            return !isOther;
        }

        // Without a time in its header, it takes many rows of nothing but numbers: a list of patients has words in it.
        var rows = lines.Head.Skip((int)lines.Number).SkipLast(1).TakeLast(20).ToList();
        return rows.Count == 20
            && rows.All(row => Cells.Of(row, table.Separator).All(cell => CellValue.Parse(cell).Kind != CellKind.Text));
    }
}
