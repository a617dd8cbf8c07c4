using Auscult.Formats.Tables;

namespace Auscult.Formats.Labels;

/// <summary>Reads labels.csv: file,subject,start_s,end_s,label,detail, of which file and label are needed.</summary>
internal static class LabelTable
{
    private static readonly string[] FileNames =
        ["file", "filename", "file name", "path", "filepath", "file path", "recording", "audio"];
    private static readonly string[] SubjectNames =
        ["subject", "subject id", "patient", "patient id", "participant", "participant id", "person", "speaker"];

    private static readonly string[] StartNames = ["start", "start time", "starttime", "begin", "begin time", "onset", "from"];
    private static readonly string[] EndNames = ["end", "end time", "endtime", "stop", "stop time", "offset", "to"];
    private static readonly string[] ClassNames = ["label", "class", "category", "annotation", "event"];

    public static List<LabelledRecording> Read(string path, List<string> warnings)
    {
        using var lines = TextTable.OpenLines(path);
        var table = TextTable.WithHeader(
            lines, c => c.IsCalled([.. FileNames, .. SubjectNames, .. StartNames, .. EndNames, .. ClassNames]))
            ?? throw new InputException(path, "has no header; start it with file,subject,start_s,end_s,label");
        TableColumn? Find(params string[] names) =>
            names.Select(name => table.Columns.FirstOrDefault(column => column.Key == name))
                .FirstOrDefault(column => column is not null);
        TableColumn Need(string[] names) => Find(names)
            ?? throw new InputException(path, $"has no column '{names[0]}'; the header is file,subject,start_s,end_s,label");
        var (file, label, subject, detail) = (Need(FileNames), Need(ClassNames), Find(SubjectNames), Find("detail"));
        var (start, end) = Find(StartNames) is null && Find(EndNames) is null ? (null, null) : (Need(StartNames), Need(EndNames));
        var found = new OrderedDictionary<string, (string Subject, List<LabelSpan> Spans)>();
        while (table.Next())
        {
            string name = FileName(table.Text(file)), person = table.Text(subject);
            if (name.Length == 0 || table.Row[label.Index].IsEmpty)
            {
                throw table.Error($"the {(name.Length == 0 ? "file" : "label")} is empty; fill it in or delete the row");
            }

            if (table.Row.Count > table.Columns.Count && !table.Row[table.Columns.Count].IsEmpty && table.Columns[^1] != detail)
            {
                throw table.Error("it has more cells than the header; put quotes around a cell that holds the separator");
            }

            var (known, spans) = found.TryGetValue(name, out var earlier) ? earlier : (person, []);
            if (known != person && known.Length > 0 && person.Length > 0)
            {
                throw table.Error($"{name} belongs to subject '{person}' here but to '{known}' above; keep one");
            }

            spans.Add(Span(
                table.Number(start), table.Number(end), table.Text(label), table.Error) with
            { Detail = table.Text(detail) });
            found[name] = (known.Length > 0 ? known : person, spans);
        }

        if (lines.EncodingWarning is { } warning)
        {
            warnings.Add(warning);
        }

        if (found.Values.Count(entry => entry.Subject.Length == 0) is > 0 and var unnamed)
        {
            warnings.Add($"{path}: {unnamed} files name no subject and count as one each; "
                + "scores are optimistic if a person is in several");
        }

        string folder = Path.GetDirectoryName(path) ?? "";
        return found.Count == 0 ? throw new InputException(path, "has a header but no labels; add a row for each")
            : [.. found.Select(entry =>
            new LabelledRecording(
                Path.Combine(folder, entry.Key), entry.Value.Subject.Length > 0 ? entry.Value.Subject : entry.Key,
                Source(folder, entry.Key), entry.Value.Spans))];
    }

    /// <summary>A label whose times are both there or both absent, and in order.</summary>
    public static LabelSpan Span(double? start, double? end, string label, Func<string, InputException> error) =>
        (start, end) switch
        {
            (null, not null) or (not null, null) =>
                throw error("the label has only one of its start and end; give both, or neither for the whole file"),
            _ when start < 0 || end < start =>
                throw error("the label starts before 0 or ends before it starts; correct its times"),
            _ => new(start, end, label),
        };

    // Takes back the apostrophe that guards a name from spreadsheets, and Windows' backslashes.
    private static string FileName(string cell)
    {
        string name = (cell is ['\'', .. var rest] && CsvText.LooksLikeFormula(rest) ? rest : cell).Replace('\\', '/')
            .Replace('\0', '?');
        return name.StartsWith("./", StringComparison.Ordinal) ? name[2..] : name;
    }

    private static string Source(string folder, string file) =>
        file.Split('/') is [not ("" or "..") and var first, _, ..] && !Path.IsPathRooted(file)
        ? first : Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(Path.Combine(folder, file)))) ?? "";
}
