using System.Globalization;
using Auscult.Detection;
using Auscult.Reports;

namespace Auscult.Batch.Summaries;

/// <summary>A study on one page. It holds figures and names, and no sound.</summary>
internal sealed class SummaryReport
{
    // More would make a page that a browser is slow to open.
    private const int MostRows = 2000, MostCells = 60_000, MostDays = 400;

    private readonly BatchSummary study;
    private readonly BatchColumns columns;

    /// <summary>The key that tells people apart; empty if there is none.</summary>
    private readonly string[] person;

    /// <exception cref="ArgumentException">There is no such column to pair by.</exception>
    public SummaryReport(BatchSummary study, Grouping asked, string? paired)
    {
        this.study = study;
        columns = study.Results.Columns;
        int attribute = study.Attributes.Person >= 0 ? study.Attributes.Person : asked.Attributes.FirstOrDefault(-1);
        person = attribute < 0 ? [] : [study.Attributes.Names[attribute]];
        var comparison = PairedComparison.Choose(study, attribute, asked, paired);
        bool hasClock = study.Results.Files.Any(file => file.Start is not null)
            && !TimeKeys.All.Except([TimeKeys.Hour]).Any(key => study.Attributes.IndexOf(key) >= 0);
        Grouping people = study.Group(person);
        if (hasClock)
        {
            study.ExplainClock();
        }

        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(study.Results.Folder)));
        Page = new HtmlPage($"Study summary: {name}", $"By {string.Join(", ", asked.Keys)}").Style("study.css");
        AddTotals(people);
        AddCaveats();
        AddCoverage(people, hasClock);
        if (hasClock)
        {
            AddNights();
        }

        comparison?.AddTo(Page, Headlines());
        Page.Section("The table").Table(GroupingTable.Of(asked, study.Results, study.Attributes, MostRows));
        if (asked.Rows.Count > MostRows)
        {
            Page.Note($"These are the first {Wording.Count(MostRows, "row")} of {asked.Rows.Count}.");
        }

        Page.Section("Method").Facts([
            .. study.Results.Provenance.Facts, ("Clock", study.Zone ?? "each recording's own"), ("Night", study.Night.ToString()),
            ("Shares and rates", "over usable time: the time less gaps, dead signal and that mode's poor quality"),
        ]);
    }

    public HtmlPage Page { get; }

    /// <summary>The rates and shares that each mode is about. A mode with none shows its counts.</summary>
    private List<Measure> Headlines() =>
    [
        .. columns.All.Index().Where(column => column.Item.Mode is not null).GroupBy(column => column.Item.Mode)
            .SelectMany(mode =>
            mode.Where(column => IsHeadline(column.Item)).ToList() is { Count: > 0 } found ? found
            : mode.Where(column => column.Item.Figure.Unit == FigureUnit.Count))
            .Select(column => new Measure(column.Item, column.Index)),
    ];

    private static bool IsHeadline(BatchColumn column) => column.IsRhythm
        || column is { FollowsFromEvents: true, Figure: { Prominence: Prominence.Headline, Unit: not FigureUnit.Count } };

    private string NameOf(SummaryRow row) => person is [] ? "all" : row.Keys[0].Text;

    private void AddTotals(Grouping people)
    {
        static string Hours(double hours) => Wording.Length(TimeSpan.FromHours(hours));
        string Caption(string key) => study.Attributes.Person >= 0 ? "people" : $"values of {key}";
        Page.Tiles([
            .. person.Select(key => (Wording.Number(people.Rows.Count, "#,0"), Caption(key))),
            (Wording.Number(people.Rows.Sum(row => row.Files.Count), "#,0"), "recordings"),
            (Hours(people.Rows.Sum(row => row.Duration.TotalHours)), "recorded"),
            .. columns.Detectors.Select((mode, i) =>
                (Hours(people.Rows.Sum(row => row.Usable[i].TotalHours)),
                    $"usable for {mode.Definition.Title.ToLowerInvariant()}")),
        ]);
    }

    private void AddCaveats()
    {
        if (study.Caveats.All.Count > 0)
        {
            Page.Section("Check these");
        }

        foreach ((string text, string[] items) in study.Caveats.All)
        {
            string list = string.Concat(items.Select(item => $"<li>{Html.Escape(item)}</li>"));
            string opening = items.Length <= 5 ? "<details class=\"note\" open>" : "<details class=\"note\">";
            Page.Markup(items is []
                ? $"<p class=\"note\">{Html.Escape(text)}</p>"
                : $"{opening}<summary>{Html.Escape(text)}</summary><ul>{list}</ul></details>");
        }
    }

    private void AddCoverage(Grouping people, bool hasClock)
    {
        var table = new ResultTable([
            Html.Column(person is [var key] ? key : "recordings", ""), "files", "first start", "hours:0.###",
            .. columns.Detectors.SelectMany(mode => new[] { $"{mode.Name} usable hours:0.###", $"{mode.Name} usable %:0" }),
        ]);
        foreach (SummaryRow row in people.Rows.Take(MostRows))
        {
            table.Add([
                NameOf(row), row.Files.Count, row.Start?.Local.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
                row.Duration.TotalHours,
                    .. row.Usable.SelectMany(time => new object[] { time.TotalHours, 100 * (time / row.Duration) }),
            ]);
        }

        Page.Section("Coverage").Table(table);
        if (hasClock)
        {
            AddDays();
        }
    }

    // People start on different dates, so each row counts from its own first day.
    private void AddDays()
    {
        var grid = new HeatGrid("day");
        var byPerson = study.Group([.. person, TimeKeys.Day]).Rows.GroupBy(NameOf).ToList();
        int DayOf(SummaryRow row, SummaryRow first) => (int)((row.Keys[^1].Rank - first.Keys[^1].Rank) / TimeSpan.TicksPerDay);
        int longest = 1 + byPerson.Select(rows => DayOf(rows.Last(), rows.First())).DefaultIfEmpty().Max();
        int days = Math.Min(MostDays, longest);
        foreach (var rows in byPerson.Take(MostCells / days))
        {
            foreach (SummaryRow row in rows.Where(row => DayOf(row, rows.First()) < days))
            {
                grid.Set(rows.Key, DayOf(row, rows.First()), row.Usable.Min().TotalHours, row.Keys[^1].Text);
            }
        }

        Page.Heading("Usable hours on each day, from the first")
            .Markup(grid.ToHtml([.. Enumerable.Range(1, days).Select(day => $"{day}")], grid.Highest));
        if (columns.Detectors.Skip(1).Any())
        {
            Page.Paragraph("Each day shows the mode that has the least usable time.");
        }

        if (longest > days || byPerson.Count > MostCells / days)
        {
            Page.Paragraph($"Only the first {days} days and {Math.Min(byPerson.Count, MostCells / days)} rows are shown.");
        }
    }

    private void AddNights()
    {
        IReadOnlyList<SummaryRow> hours = study.Group([.. person, TimeKeys.Night, TimeKeys.HourOfDay]).Rows;
        if (hours.Count == 0)
        {
            return;
        }

        int first = study.Night.Begin.Hours;
        int ColumnOf(SummaryRow row) => (int)(row.Keys[^1].Rank - first + 24) % 24;
        string[] names = [.. Enumerable.Range(first, hours.Max(ColumnOf) + 1).Select(hour => $"{hour % 24:00}h")];
        List<Measure> measures = Headlines();

        // One scale for all people, which a lone wild hour does not stretch.
        double[] tops = [.. measures.Select(measure => HeatGrid.Top(hours.Select(measure.Of)))];
        Page.Section("Nights by the hour").Paragraph(
            $"A night runs from {study.Night}, and is named by the date on which it begins. An empty cell was not recorded, "
            + "a dash has no figure, and a figure in italics rests on under 15 usable minutes. All people share each colour "
            + "scale.");
        int cells = 0;
        foreach (var rows in hours.GroupBy(NameOf))
        {
            if (cells > MostCells)
            {
                Page.Note($"The page has no room for the nights from {rows.Key} on. A table by hour holds them all.");
                break;
            }

            cells += rows.Count() * measures.Count;
            Page.Heading(rows.Key);
            foreach ((Measure measure, double top) in measures.Zip(tops))
            {
                var grid = new HeatGrid("night");
                foreach (SummaryRow row in rows)
                {
                    TimeSpan usable = row.Usable[measure.Column.Mode!.Value];
                    grid.Set(row.Keys[^2].Text, ColumnOf(row), measure.Of(row), $"{Wording.Length(usable)} usable",
                        usable.TotalMinutes < 15);
                }

                Page.Markup($"<figure><figcaption>{Html.Escape(measure.Caption)}</figcaption>{grid.ToHtml(names, top)}</figure>");
            }
        }
    }
}

/// <summary>A column as a page shows it: a share is in percent.</summary>
internal sealed record Measure(BatchColumn Column, int Index)
{
    public string Caption => (IsShare ? "% " : "") + Column.Figure.Caption.Replace("{s}", "s", StringComparison.Ordinal);

    private bool IsShare => Column.Figure.Unit == FigureUnit.Share;

    public double Of(SummaryRow row) => row.Number(Index) * (IsShare ? 100 : 1);
}
