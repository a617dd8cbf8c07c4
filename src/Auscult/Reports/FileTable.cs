using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>A report's table of files. Assets/report-files.js sorts and searches it, and fills its second column.</summary>
internal static class FileTable
{
    public static void AddTo(HtmlPage page, IReadOnlyList<Summary> shown, int recordings, SummaryText text)
    {
        string[] names =
        [
            .. shown.SelectMany(summary => summary.Figures.Index()).Where(figure => SummaryText.Says(figure.Item))
                .OrderBy(figure => figure.Index).Select(figure => figure.Item.Name).Distinct(),
        ];
        var table = new ResultTable(["file", "events", "length (s):0.0", .. names.Select(text.Column)]);
        int shared = SharedFolderLength(shown);
        foreach (Summary summary in shown)
        {
            table.Add([summary.File[shared..], "", summary.Duration.TotalSeconds, .. names.Select(name => Cell(summary, name))]);
        }

        string heading = shown.Count < recordings
            ? $"The {Count(shown.Count, "file")} with most events, of {Number(recordings, "#,0")}"
            : Count(recordings, "recording");
        page.Section(heading)
            .Markup("""<input id="search" type="search" placeholder="Find a file" aria-label="Find a file">""")
            .Markup($"""<div id="files">{Html.Table(table)}</div>""")
            .EndSection();
    }

    private static object? Cell(Summary summary, string name) =>
        summary[name] * (name.EndsWith("_share", StringComparison.Ordinal) ? 100 : 1);

    private static int SharedFolderLength(IReadOnlyList<Summary> summaries)
    {
        string first = summaries[0].File;
        int common = summaries.Min(summary => first.AsSpan().CommonPrefixLength(summary.File));
        return first.AsSpan(0, common).LastIndexOfAny('/', '\\') + 1;
    }
}
