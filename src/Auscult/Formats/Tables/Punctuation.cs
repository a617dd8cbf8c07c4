using System.Buffers;
using System.Text.RegularExpressions;

namespace Auscult.Formats.Tables;

/// <summary>Tells from a table's first lines what separates its cells and what groups its digits.</summary>
internal static partial class Punctuation
{
    /// <summary>In order of trust: a comma or a space may also stand inside a cell.</summary>
    public const string Separators = "\t;|, ";

    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=|:+ ");

    /// <summary>Whether a line is a remark, a code fence or a rule, and so no row.</summary>
    public static bool IsRemark(ReadOnlySpan<char> line)
    {
        line = Cells.Trim(line);
        return line switch
        {
            [] or [>= '0' and <= '9', ..] => false,
            ['#', ..] => CellValue.Parse(
                line[..(line.IndexOfAny(Separators) is > 0 and var end ? end : line.Length)]).Kind != CellKind.Missing,
            ['*' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..] => true,
            _ => !line.ContainsAnyExcept(RuleMarks) && (line.Contains("----", default) || line.Contains("-|", default)
                || line.Contains("===", default) || line.Contains("--- |", default)),
        };
    }

    public static char SeparatorOfNumbers(IReadOnlyList<string> head)
    {
        // The later lines are the surer to be data.
        string[] lines = [.. head.Where(line => !IsRemark(line) && line.Any(char.IsDigit)).TakeLast(64)];
        int Count(char separator, Func<string[], bool> test) => lines.Count(line => test(Cells.Of(line, separator)));
        int[] scores = [.. Separators.Select(separator => Count(separator, cells => cells.Length > 1 && cells.Any(IsValue)))];
        int best = scores.Max();
        char found = Separators[Array.FindIndex(scores, score => 2 * score >= best)];
        int whole = Count(Cells.None, cells => IsValue(cells[0]) && cells[0][^1] is not (',' or ';'));
        if (whole > 0 && whole >= best && (found == ',' ? !ArePairs(head) : found != '\t' || whole > best))
        {
            return Cells.None;
        }

        bool spaced = found == ','
            && 2 * Count(' ', cells => cells.Length > 1 && cells.All(c => IsValue(c) && c[^1] != ',')) > best;
        return spaced ? ' ' : found;
    }

    /// <summary>The mark that groups thousands, where the cells show that it cannot be the decimal mark; else zero.</summary>
    public static char Thousands(IReadOnlyList<string[]> rows, char separator)
    {
        string[] Holding(char mark) => [.. rows.SelectMany(row => row).Where(cell => cell.Contains(mark) && IsNumber(cell))];
        bool MayGroup(string[] cells, char mark) =>
            cells.Length > 0 && cells.All(cell => Groups().Match(cell).Groups[1].Value == $"{mark}");
        string[] commas = Holding(',');
        if (commas.Length == 0)
        {
            return '\0';
        }

        string[] points = Holding('.');
        (bool commasMay, bool pointsMay) = (MayGroup(commas, ','), MayGroup(points, '.'));
        bool hundredsBeside = separator != ';' && commasMay && Enumerable.Range(0, rows.Max(row => row.Length)).Any(column =>
            rows.Any(row => column < row.Length && row[column].Contains(','))
            && rows.Any(row => column < row.Length && row[column].Length == 3 && row[column].All(char.IsAsciiDigit)));
        return commasMay && !pointsMay && (points.Length > 0 || hundredsBeside) ? ',' : pointsMay && !commasMay ? '.' : '\0';
    }

    private static bool IsValue(string cell) => CellValue.Parse(cell).IsValue;

    private static bool IsNumber(string cell) => CellValue.Parse(cell).Kind == CellKind.Number;

    // "8,512" is two whole numbers or one decimal. A header over two columns settles it, as does a first that counts up.
    private static bool ArePairs(IReadOnlyList<string> head)
    {
        string[][] rows = [.. head.Select(line => Cells.Of(line, ',')).Where(cells => cells.Any(cell => cell.Length > 0))];
        string[][] data = [.. rows.SkipWhile(cells => !IsValue(cells[0])).Where(cells => cells.Length == 2 && IsValue(cells[0]))];
        if (data.Any(cells => cells[0] == "-0" || cells[1] is ['0', >= '0' and <= '9', ..]))
        {
            return false;
        }

        double[] first = [.. data.Select(cells => CellValue.Parse(cells[0]).Value)];
        bool countsUp = first.Length > 1 && first[^1] > first[0]
            && first.Zip(first.Skip(1)).All(pair => pair.Second >= pair.First);
        return countsUp || rows.TakeWhile(cells => !IsValue(cells[0])).LastOrDefault() is [_, { Length: > 0 }];
    }

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9eE])")]
    private static partial Regex Groups();
}
