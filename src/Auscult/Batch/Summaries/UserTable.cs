using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Auscult.Formats;
using Auscult.Formats.Labels;
using Auscult.Formats.Tables;
using ExcelDataReader;

namespace Auscult.Batch.Summaries;

/// <summary>A table of participants or recordings as text, from CSV or from an Excel workbook.</summary>
/// <param name="Name">Its path.</param>
/// <param name="Columns">The names in its header.</param>
/// <param name="Rows">Each with its line or row number, and a cell for each column.</param>
internal sealed partial record UserTable(string Name, string[] Columns, List<(long Line, string[] Cells)> Rows)
{
    private const int MostTitleRows = 100;

    /// <summary>
    /// The header is the first row that has one of the keys. Of a workbook, the first sheet that has it is taken.
    /// </summary>
    /// <exception cref="InputException">It cannot be read, or has none of the keys.</exception>
    public static UserTable Read(string path, IReadOnlyList<string> keys, Action<string> warn)
    {
        bool IsHeader(string[] cells) => cells.Any(cell => keys.Any(key => IsSameName(key, cell)));
        var rows = IsWorkbook(path) ? ReadWorkbook(path, IsHeader) : ReadText(path, IsHeader, warn);
        if (rows is not [var (_, header), ..])
        {
            throw new InputException(
                path, $"has no column named {string.Join(" or ", keys)}, so it cannot be joined to the recordings");
        }

        int[] named = [.. Enumerable.Range(0, header.Length).Where(i => header[i] != "")];
        if (named.GroupBy(i => LabelNames.Key(header[i])).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(path, $"has two columns named '{header[twice.First()]}'; rename one");
        }

        string[] Named(string[] cells) => [.. named.Select(i => Accents.Compose(cells.ElementAtOrDefault(i) ?? ""))];
        return new(path, Named(header), [.. rows.Skip(1)
            .Where(row => row.Cells.Any(cell => cell != "") && !row.Cells.SequenceEqual(header))
            .Select(row => (row.Line, Named(row.Cells)))]);
    }

    /// <summary>Case, and the difference between a blank, a hyphen and an underscore, do not count.</summary>
    public static bool IsSameName(string a, string b) => LabelNames.Key(a) == LabelNames.Key(b);

    public int IndexOf(string name) => Array.FindIndex(Columns, column => IsSameName(column, name));

    // A zip archive, or the compound file of Excel 97 to 2003. A pipe is not looked into, since that would use it up.
    private static bool IsWorkbook(string path)
    {
        using FileStream? file = Path.Exists(path) && InputFile.HasNoLength(path) ? null : InputFile.Open(path);
        Span<byte> head = stackalloc byte[4];
        return head[..(file?.Read(head) ?? 0)] is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];
    }

    private static List<(long Line, string[] Cells)> ReadText(string path, Func<string[], bool> isHeader, Action<string> warn)
    {
        using TextLines lines = TextTable.OpenLines(path);
        var headers =
            from line in lines.Head.Take(MostTitleRows).Index()
            from mark in ",;\t|"
            let cells = Cells.Of(line.Item.TrimStart('#'), mark)
            where isHeader(cells)
            orderby cells.Count(cell => cell != "") < 2, line.Index, cells.Length descending
            select (line.Index, mark, cells);
        var (at, separator, names) = headers.FirstOrDefault();
        if (names is null)
        {
            return [];
        }

        lines.Number = at + 1;
        List<(long, string[])> rows = [(at + 1, names)];
        var row = new Cells(separator);
        while (lines.TryRead(out var line))
        {
            long began = lines.Number;
            row.SplitRow(line, lines);
            string[] cells = Array.ConvertAll(row.ToArray(), cell => Plain(cell, separator));
            if (cells.Skip(names.Length).Any(cell => cell != ""))
            {
                throw new InputException(
                    path, $"line {began} has more cells than the header; quote a cell that holds '{separator}'");
            }

            rows.Add((began, cells));
        }

        if (lines.EncodingWarning is { } warning)
        {
            warn(warning);
        }

        return rows;
    }

    // Where semicolons part the cells, a comma is the decimal mark.
    private static string Plain(string cell, char separator) =>
        separator == ';' && DecimalComma().IsMatch(cell) ? cell.Replace(',', '.') : LabelNames.Unguarded(cell);

    private static List<(long Line, string[] Cells)> ReadWorkbook(string path, Func<string[], bool> isHeader)
    {
        // The reader asks for Windows-1252 even where it does not need it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using FileStream file = InputFile.Open(path);
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file);
            List<(long, string[])> rows = [];
            do
            {
                for (long line = 1; (rows.Count > 0 || line <= MostTitleRows) && reader.Read(); line++)
                {
                    string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(i => TextOf(reader.GetValue(i)))];
                    if (rows.Count > 0 || isHeader(cells))
                    {
                        rows.Add((line, cells));
                    }
                }
            }
            while (rows.Count == 0 && reader.NextResult());
            return rows;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            throw new InputException(
                path, "is not an Excel workbook, or is damaged or locked by a password; save it as .xlsx or CSV", e);
        }
    }

    private static string TextOf(object? cell) => cell switch
    {
        DateTime time => TextOf(time.AddMilliseconds(500)),
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        bool flag => flag ? "TRUE" : "FALSE",
        _ => Cells.Trim(Convert.ToString(cell, CultureInfo.InvariantCulture)).ToString().ReplaceLineEndings(" "),
    };

    // Excel counts a time of day alone from the last day of 1899.
    private static string TextOf(DateTime time) => time.ToString(
        time switch { { Year: < 1900 } => "HH:mm:ss", { TimeOfDay.TotalSeconds: < 1 } => "yyyy-MM-dd", _ => "s" },
        CultureInfo.InvariantCulture);

    [GeneratedRegex("^-?[0-9]+,[0-9]+$")]
    private static partial Regex DecimalComma();
}
