namespace Auscult.Formats.Tables;

/// <summary>One line split into trimmed, unquoted cells. A space as separator stands for any run of blanks.</summary>
internal sealed class Cells(char separator)
{
    /// <summary>The separator of a table with one column.</summary>
    public const char None = '\n';

    private const int MostLinesInRow = 100;

    private readonly List<int> ends = [];
    private char[] text = new char[256];
    private bool quoteIsOpen;

    public int Count => ends.Count;

    /// <summary>Whether there is nothing but separators.</summary>
    public bool IsBlank { get; private set; }

    /// <summary>Empty past the last cell.</summary>
    public ReadOnlySpan<char> this[int index] =>
        (uint)index < ends.Count ? Trim(text.AsSpan()[(index == 0 ? 0 : ends[index - 1])..ends[index]]) : default;

    public static string[] Of(ReadOnlySpan<char> line, char separator)
    {
        var cells = new Cells(separator);
        cells.Split(line);
        return cells.ToArray();
    }

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(i => this[i].ToString())];

    /// <summary>Splits the line last read, and with it as many more as a quoted cell runs over.</summary>
    /// <param name="line">That line.</param>
    /// <param name="lines">Where it came from.</param>
    /// <param name="lineBreak">What a line break in a cell becomes.</param>
    /// <param name="advice">What to do about a cell that does not end.</param>
    /// <exception cref="InputException">The cell does not end.</exception>
    public void SplitRow(ReadOnlySpan<char> line, TextLines lines, char lineBreak = ' ', string advice = "close or remove it")
    {
        long began = lines.Number;
        Split(line);
        for (string? joined = null; quoteIsOpen; Split(joined))
        {
            // The next line takes this one's buffer.
            joined ??= line.ToString();
            if (lines.Number - began > MostLinesInRow || !lines.TryRead(out var more))
            {
                throw new InputException(lines.Name, $"line {began}: a quotation mark is never closed; {advice}");
            }

            joined = $"{joined}{lineBreak}{more}";
        }
    }

    public void Split(ReadOnlySpan<char> line)
    {
        line = separator == ' ' ? Trim(line) : line;
        text = text.Length < line.Length ? new char[2 * line.Length] : text;
        ends.Clear();
        int count = 0;
        bool quoted = false, begun = false, blank = true;
        for (int i = 0; i < line.Length; i++)
        {
            char c = line[i];
            if (c == '"' && (quoted || !begun))
            {
                if (quoted && i + 1 < line.Length && line[i + 1] == '"')
                {
                    text[count++] = line[i++];
                }
                else
                {
                    (quoted, begun) = (!quoted, true);
                }
            }
            else if (!quoted && (c == separator || (separator == ' ' && c == '\t')))
            {
                if (begun || separator != ' ')
                {
                    ends.Add(count);
                }

                begun = false;
            }
            else
            {
                text[count++] = c;
                if (!IsPadding(c))
                {
                    (begun, blank) = (true, false);
                }
            }
        }

        ends.Add(count);
        (quoteIsOpen, IsBlank) = (quoted, blank && !(separator == None && begun));
    }

    private static bool IsPadding(char c) => c is <= ' ' or '\u00A0' or '\uFEFF' or '\u200B' or '\u3000';
}
