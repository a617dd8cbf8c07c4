using Auscult.Detection;
using Auscult.Formats;

namespace Auscult.Reports;

/// <summary>Summaries as CSV, a line for each file: <c>file,duration_s</c>, the analyzer's figures, and <c>notes</c>.</summary>
public static class SummaryCsv
{
    /// <summary>The header line, without its line break.</summary>
    public static string Header(Analyzer analyzer) =>
        string.Join(',', ["file", "duration_s", .. analyzer.FigureNames.Select(CsvText.Cell), "notes"]);

    /// <summary>A file's line, without its line break. Its notes are the warnings and the experimental labels found.</summary>
    public static string Row(Analyzer analyzer, Summary summary)
    {
        var experimental = analyzer.Experimental.Where(label => summary.Tally.EventsOf(label) > 0);
        string notes = string.Join("; ", summary.Warnings.Concat(experimental.Select(label => $"{label} is experimental")));
        var numbers = summary.Figures.Select(Cell).Prepend(Wording.Seconds(summary.Duration));
        return string.Join(',', [CsvText.Cell(summary.File), .. numbers, CsvText.Cell(notes)]);
    }

    internal static string Cell(SummaryFigure figure) =>
        Wording.Number(figure.Value, figure.Name.EndsWith("_share", StringComparison.Ordinal) ? "0.#####" : "0.###");
}
