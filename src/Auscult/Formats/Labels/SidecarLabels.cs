using System.Text.Json;
using System.Text.RegularExpressions;
using Auscult.Formats.Tables;

namespace Auscult.Formats.Labels;

/// <summary>The labels of one recording from a file of their own. The source is null for Audacity's.</summary>
internal sealed partial record SidecarLabels(string? Source, IReadOnlyList<LabelSpan> Spans)
{
    /// <summary>Whether the lines are Audacity's or ICBHI's labels rather than notes or samples.</summary>
    public static bool Recognises(IReadOnlyList<string> head)
    {
        Match[] rows = [.. head.Where(IsRow).Take(8).Select(line => Row().Match(line))];
        return rows.Length > 0 && rows.All(row => row.Success && Time(row, "end") >= Time(row, "start")
            && (Flags().IsMatch(row.Groups["label"].Value) || (row.Value.Contains('\t', StringComparison.Ordinal)
                && row.Groups["label"].Value.Split('\t').Any(cell => CellValue.Parse(cell.Trim()).Kind == CellKind.Text))));
    }

    /// <summary>
    /// Whether a text file named like a recording is meant as its labels, though it may have a title or a mistake.
    /// </summary>
    public static bool MayBeIn(string path)
    {
        using var source = new ByteSource(InputFile.Open(path), path);
        string[] rows = [.. new TextLines(source).Head.Where(IsRow).Take(8)];
        return rows.FirstOrDefault()?.Trim() is [>= '0' and <= '9', ..] || rows.Any(row => Row().IsMatch(WithTabs(row)));
    }

    /// <summary>Whether a file holds labels, whichever recording they are for.</summary>
    public static bool IsIn(string path)
    {
        try
        {
            using var lines = TextTable.OpenLines(path);
            return IsJson(path)
                ? lines.Head.Any(line => line.Contains("event_annotation", StringComparison.Ordinal))
                : Recognises(lines.Head);
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static bool IsJson(string path) => path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    public static SidecarLabels Read(string path, List<string> warnings)
    {
        using var lines = TextTable.OpenLines(path);
        SidecarLabels labels = IsJson(path) ? ReadSprSound(path, lines.ReadToEnd()) : ReadText(lines);
        warnings.AddRange(lines.EncodingWarning is { } warning && !IsJson(path) ? [warning] : []);
        return labels;
    }

    // Audacity puts a label's frequency range on a line of its own, after a backslash.
    private static bool IsRow(string line) =>
        Cells.Trim(line).TrimStart(",;\"") is not ([] or ['\\', ..]) && !Punctuation.IsRemark(line);

    // A spreadsheet saves the same rows with quotes, semicolons or commas.
    private static string WithTabs(string line) => "\t;,".Select(separator => Cells.Of(line, separator))
        .FirstOrDefault(cells => cells.Length >= 3
            && cells[..2].All(cell => CellValue.Parse(cell).Kind == CellKind.Number)) is { } cells
        && (line.Contains('\t', StringComparison.Ordinal) || !Row().IsMatch(line)) ? string.Join('\t', cells) : line;

    private static double Time(Match row, string group) => CellValue.Parse(row.Groups[group].ValueSpan).Value;

    private static bool HoldsTime(string cell) => cell.TrimStart() is [>= '0' and <= '9', ..] || Row().IsMatch(cell);

    private static SidecarLabels ReadText(TextLines lines)
    {
        List<LabelSpan> spans = [];
        bool isIcbhi = false;
        InputException Error(string cause) => new(lines.Name, $"line {lines.Number}: {cause}");
        while (lines.TryRead(out var characters))
        {
            // A title or a header holds no time. A row with one time has a mistake in the other.
            string line = WithTabs(characters.ToString());
            if (!IsRow(line) || (spans.Count == 0 && !line.Split('\t', ';', ',').Any(HoldsTime)))
            {
                continue;
            }

            var row = Row().Match(line);
            (double start, double end, string label) = (Time(row, "start"), Time(row, "end"), row.Groups["label"].Value.Trim());
            if (!double.IsFinite(start + end) || label.Length == 0)
            {
                throw Error("a label is a start, an end and a name, with tabs between; correct it");
            }

            var flags = Flags().Match(label);
            if (!flags.Success && (isIcbhi || (label is "0" or "1" && row.Groups["label"].Value.EndsWith('\t'))))
            {
                throw Error("ICBHI's labels are a start, an end, and 0 or 1 for crackle and for wheeze; correct it");
            }

            isIcbhi |= flags.Success;
            var names = flags.Success ? LungLabels(flags.Groups[2].Value == "1", flags.Groups[1].Value == "1") : [label];
            spans.AddRange(names.Select(name => LabelTable.Span(start, end, name, Error)));
        }

        return new(isIcbhi ? "icbhi" : null, spans);
    }

    private static SidecarLabels ReadSprSound(string path, string json)
    {
        InputException Error(string cause) => new(path, cause);
        double Seconds(JsonElement time) =>
            CellValue.Parse(time.ToString().Trim()) is { Kind: CellKind.Number } number ? number.Value / 1000
            : throw Error($"the time '{time}' is not a number of milliseconds; correct it");
        try
        {
            using var document =
                JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var root = document.RootElement;
            string whole = (root.TryGetProperty("recording_annotation", out var older) ? older
                : root.GetProperty("record_annotation")).ToString();
            List<LabelSpan> spans = [.. root.GetProperty("event_annotation").EnumerateArray().SelectMany(item =>
                Meaning(item.GetProperty("type").ToString(), Error).Select(label =>
                    LabelTable.Span(Seconds(item.GetProperty("start")), Seconds(item.GetProperty("end")), label, Error)
                        with { Detail = item.GetProperty("type").ToString() })).OrderBy(span => span.StartSeconds)];

            // An abnormal file's own label says no more than its breaths do.
            var wholeLabels = Meaning(whole, Error).Where(label => spans.Count == 0 || label == SoundLabels.PoorQuality
                || (label == SoundLabels.Normal && spans.All(span => span.Label == SoundLabels.Normal)));
            return new(
                "sprsound", [.. wholeLabels.Select(label => new LabelSpan(null, null, label) { Detail = whole }), .. spans]);
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new InputException(
                path, "is not SPRSound's JSON, with record_annotation and event_annotation (start, end, type)", e);
        }
    }

    private static string[] Meaning(string type, Func<string, InputException> error)
    {
        bool Has(params string[] words) => words.Any(word => type.Contains(word, StringComparison.OrdinalIgnoreCase));
        (bool wheeze, bool crackle) = (Has("wheeze", "rhonch", "stridor", "CAS"), Has("crackle", "DAS"));
        return Has("poor") ? [SoundLabels.PoorQuality]
            : wheeze || crackle || type.Trim().Equals("normal", StringComparison.OrdinalIgnoreCase)
            ? LungLabels(wheeze, crackle) : throw error($"'{type}' is not one of SPRSound's labels; correct it");
    }

    private static string[] LungLabels(bool wheeze, bool crackle) => (wheeze, crackle) switch
    {
        (true, true) => [SoundLabels.Wheeze, SoundLabels.Crackle],
        (true, false) => [SoundLabels.Wheeze],
        (false, true) => [SoundLabels.Crackle],
        _ => [SoundLabels.Normal],
    };

    [GeneratedRegex(@"^\s*(?<start>[-0-9][-+0-9.,eE]*)\s+(?<end>[-0-9][-+0-9.,eE]*)(\s(?<label>.*))?$")]
    private static partial Regex Row();

    // ICBHI's crackle and wheeze.
    [GeneratedRegex(@"^\s*([01])(?:[.,]0+)?\s+([01])(?:[.,]0+)?\s*$")]
    private static partial Regex Flags();
}
