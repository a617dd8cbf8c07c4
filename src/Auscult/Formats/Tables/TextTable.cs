namespace Auscult.Formats.Tables;

/// <summary>A table as people save it, read a row at a time. Recordings, labels and calibrations all come through it.</summary>
internal sealed class TextTable : IDisposable
{
    private readonly TableLayout layout;
    private readonly Cells cells;
    private readonly bool holdsText;

    private TextTable(TextLines lines, TableLayout layout, bool holdsText)
    {
        Lines = lines;
        this.layout = layout;
        this.holdsText = holdsText;
        cells = new Cells(layout.Separator);
        lines.Number = layout.FirstRow;
    }

    public TextLines Lines { get; }

    public string Name => Lines.Name;

    public char Separator => layout.Separator;

    public IReadOnlyList<TableColumn> Columns => layout.Columns;

    /// <summary>The lines above the data: titles, remarks and the header.</summary>
    public IEnumerable<string> Preamble => Lines.Head.Take(layout.FirstRow);

    public Cells Row => cells;

    /// <summary>Opens a text file; the caller disposes it.</summary>
    public static TextLines OpenLines(string path)
    {
        var source = new ByteSource(InputFile.Open(path), path);
        try
        {
            InputFile.RequireContent(source);
            return TextLines.LooksLikeText(source) ? new TextLines(source)
                : throw new InputException(path, "is not a text table; save it as CSV");
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>A table of numbers, with or without a header; null if the text holds none.</summary>
    public static TextTable? OfNumbers(TextLines lines) =>
        TableLayout.ByNumbers(lines.Head) is { } layout ? new(lines, layout, false) : null;

    public static TextTable Of(TextLines lines, TableLayout layout) => new(lines, layout, false);

    /// <summary>The numbers from a line of the head on, which should have at least so many columns.</summary>
    public static TextTable Below(TextLines lines, int firstRow, int leastColumns) =>
        Of(lines, TableLayout.From(lines.Head, firstRow, leastColumns));

    /// <summary>A table whose header has two known names or more; null if there is no such line.</summary>
    public static TextTable? WithHeader(TextLines lines, Func<TableColumn, bool> isKnown) =>
        TableLayout.ByNames(lines.Head, isKnown) is { } layout ? new(lines, layout, true) : null;

    /// <summary>Moves to the next row that holds anything.</summary>
    public bool Next()
    {
        while (Lines.TryRead(out var line))
        {
            long began = Lines.Number;
            if (holdsText)
            {
                cells.SplitRow(line, Lines);
            }
            else
            {
                cells.Split(line);
            }

            if (Lines.Number > began)
            {
                return true;
            }

            // A file name may start with the mark of a remark, but then the rest of its row follows.
            if (!cells.IsBlank
                && !(Punctuation.IsRemark(line) && (!holdsText || cells.Count < Columns.Count || !HasLetter(line))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>As <see cref="Next"/>, but never past the first lines, from which it could not rewind.</summary>
    public bool NextInHead() => Lines.Number < Lines.Head.Count - 1
        && Lines.Head.Skip((int)Lines.Number).Any(line => line.Any(char.IsDigit) && !Punctuation.IsRemark(line)) && Next();

    /// <summary>The cells of some columns in the first rows, which are not used up.</summary>
    public Dictionary<TableColumn, List<CellValue>> HeadValues(IReadOnlyList<TableColumn> columns)
    {
        var values = columns.ToDictionary(column => column, _ => new List<CellValue>());
        for (int row = 0; row < 200 && NextInHead(); row++)
        {
            foreach (var (column, cells) in values)
            {
                cells.Add(Value(column));
            }
        }

        Rewind();
        return values;
    }

    /// <summary>Goes back to the first row; only while within the first lines.</summary>
    public void Rewind() => Lines.Number = layout.FirstRow;

    /// <summary>The column with the earliest of these keys that the table has.</summary>
    public TableColumn? Find(params string[] keys) =>
        keys.Select(key => Columns.FirstOrDefault(column => column.Key == key)).FirstOrDefault(column => column is not null);

    public string Text(TableColumn? column) => column is null ? "" : cells[column.Index].ToString();

    /// <summary>The cell, with a number given in the column's unit. A unit of another kind makes it text.</summary>
    public CellValue Value(TableColumn column)
    {
        var value = CellValue.Parse(cells[column.Index], layout.Thousands);
        return value.Unit is null || value.Unit == column.Unit ? value
            : column.Unit is null ? value with { Value = value.Value * value.Unit.Size }
            : column.Unit.Quantity == value.Unit.Quantity
            ? value with { Value = value.Value * value.Unit.Size / column.Unit.Size }
            : new(CellKind.Text);
    }

    /// <summary>
    /// The cell's number; null if it is empty. Times, frequencies and angles come in seconds, hertz and degrees.
    /// </summary>
    /// <exception cref="InputException">It holds something else.</exception>
    public double? Number(TableColumn? column) => column is null ? null : Value(column) switch
    {
        { Kind: CellKind.Missing } when cells[column.Index].IsEmpty || !holdsText => null,
        { Kind: CellKind.Clock } clock => clock.Value,
        { Kind: CellKind.Number } number =>
            number.Value * (column.Unit is { Quantity: Quantity.Time or Quantity.Frequency or Quantity.Angle } unit
                ? unit.Size : 1),
        _ => throw Error($"{Quote(column)} is not a number; correct it"),
    };

    /// <summary>The cell and its column, for a message.</summary>
    public string Quote(TableColumn column)
    {
        var cell = cells[column.Index];
        string name = column.Name.Length is > 0 and < 40 ? column.Name : $"{column.Index + 1}";
        return $"'{cell[..Math.Min(cell.Length, 40)]}' in column {name}";
    }

    public InputException Error(string cause) => new(Name, $"line {Lines.Number}: {cause}");

    public void Dispose() => Lines.Dispose();

    private static bool HasLetter(ReadOnlySpan<char> line) => line.ToString().Any(char.IsLetter);
}
