using System.Globalization;
using Auscult.Formats.Labels;
using Auscult.Formats.Tables;

namespace Auscult.Batch.Summaries;

/// <summary>One of a batch folder's tables, read a row at a time. Its first column is the file.</summary>
internal sealed class BatchTable : IDisposable
{
    // Ten years, which keeps every sum of times far inside a TimeSpan.
    private const double MostSeconds = 3.2e8;
    private const string Advice = "run the batch again to restore it";

    private readonly TextLines lines;
    private readonly Cells cells = new(',');
    private string writtenFile = "";

    /// <exception cref="InputException">It is missing, or its header is not a batch's.</exception>
    public BatchTable(string path, params string[] firstColumns)
    {
        lines = TextTable.OpenLines(path);
        Columns = Cells.Of(lines.Head.Count > 0 ? lines.Head[0] : "", ',');
        lines.Number = 1;
        if (!Columns.AsSpan().StartsWith(firstColumns))
        {
            lines.Dispose();
            throw new InputException(path, $"does not begin with {string.Join(',', firstColumns)}; {Advice}");
        }
    }

    public string[] Columns { get; }

    /// <summary>This row's recording. Neighbouring rows of one recording give the same object.</summary>
    public string File { get; private set; } = "";

    public ReadOnlySpan<char> this[int column] => cells[column];

    public bool Next()
    {
        while (lines.TryRead(out var line))
        {
            // A file's name may hold a line break.
            cells.SplitRow(line, lines, '\n', Advice);
            if (cells.IsBlank)
            {
                continue;
            }

            if (cells.Count != Columns.Length)
            {
                throw Error($"has {cells.Count} cells where the header has {Columns.Length}");
            }

            if (!cells[0].SequenceEqual(writtenFile))
            {
                writtenFile = cells[0].ToString();
                File = LabelNames.Unguarded(writtenFile);
            }

            return true;
        }

        return false;
    }

    /// <summary>NaN for a blank cell.</summary>
    public double Number(int column)
    {
        if (cells[column].IsEmpty)
        {
            return double.NaN;
        }

        return double.TryParse(cells[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value) ? value : throw Error($"'{cells[column]}' in column {Columns[column]} is not a number");
    }

    public TimeSpan Time(int column) => Number(column) is >= 0 and < MostSeconds and var seconds
        ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
        : throw Error($"'{cells[column]}' in column {Columns[column]} is not a time in seconds");

    public InputException Error(string cause) => new(lines.Name, $"line {lines.Number}: {cause}; {Advice}");

    public void Dispose() => lines.Dispose();
}
