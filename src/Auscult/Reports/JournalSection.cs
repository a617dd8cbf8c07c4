using System.Globalization;
using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>How a recording's events spread over its hours, and its episodes.</summary>
internal sealed class JournalSection(Analyzer analyzer, ReportEntry entry)
{
    private const int LeastMinutesForCharts = 5, MostBars = 50, MostRows = 200;

    private static readonly int[] BarMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 720, 1440];

    private readonly SummaryText text = new(analyzer);
    private readonly int minutes = (int)Math.Ceiling(entry.Duration.TotalMinutes - 1e-6);

    // Bars and rows of a journal begin on the clock's round times, not at its first minute.
    private readonly int minuteOfDay = (int)(entry.Journal?.Start.TimeOfDay.TotalMinutes ?? 0);

    public bool IsEmpty => entry.Summary.Episodes.Count == 0 && (minutes < LeastMinutesForCharts || !Measures().Any());

    public void AddTo(HtmlPage page)
    {
        page.Section("Journal");
        if (HasGaps)
        {
            page.Note($"Nothing was heard for {Length(entry.Duration - entry.Summary.Tally.Listened)} of this period. "
                + "Shares and rates leave that time out. The charts are shaded where nothing at all was heard.");
        }

        if (minutes >= LeastMinutesForCharts)
        {
            int step = BarMinutes.FirstOrDefault(step => minutes <= MostBars * step, 1440 * ((minutes / 1440 / MostBars) + 1));
            foreach (Measure measure in Measures().Take(4))
            {
                page.Figure(Chart(measure, step).ToSvg(560, 240));
            }
        }

        if (minutes > 60)
        {
            bool daily = minutes > 60 * 72;
            page.Heading(daily ? "Day by day" : "Hour by hour").Table(Rows(daily ? 1440 : 60));
        }

        AddEpisodes(page);
    }

    private IEnumerable<Measure> Measures()
    {
        Timeline timeline = entry.Timeline;
        bool isOftenPoor = entry.Summary.Tally.ShareOf(SoundLabels.PoorQuality) >= 0.01;
        var labels = analyzer.Labels.Concat(isOftenPoor ? [SoundLabels.PoorQuality] : []).Index()
            .Where(label => timeline.Labels.Contains(label.Item)).OrderBy(label => label.Item != SoundLabels.Cough);
        foreach ((int index, string label) in labels)
        {
            (string name, string colour) = (text.NameOf(label), Palette.Of(label, index));
            yield return label switch
            {
                SoundLabels.Wheeze or SoundLabels.Speech or SoundLabels.PoorQuality =>
                    new($"{name}, % of the time", colour, (a, b) =>
                        100 * timeline.Between(label, a, b).Seconds / SecondsIn(a, b)),
                SoundLabels.Crackle or SoundLabels.Beat =>
                    new($"{name} events a minute", colour, (a, b) =>
                        60 * timeline.Between(label, a, b).Events / SecondsIn(a, b)),
                _ => new($"{name} events", colour, (a, b) => timeline.Between(label, a, b).Events),
            };
            if (label == SoundLabels.Cough)
            {
                var bouts = entry.Summary.Episodes.Where(episode => episode.Kind == Episode.CoughBout);
                yield return new(
                    "cough bouts", colour, (a, b) => bouts.Count(e => e.Start.TotalMinutes >= a && e.Start.TotalMinutes < b));
            }
        }
    }

    private double SecondsIn(int fromMinute, int toMinute)
    {
        (double fromS, double toS) = (60.0 * fromMinute, Math.Min(60.0 * toMinute, entry.Duration.TotalSeconds));
        return entry.Journal?.SecondsHeard(fromS, toS) ?? toS - fromS;
    }

    /// <summary>Null in a gap, which is not a zero.</summary>
    private double? Value(Measure measure, (int From, int To) stretch) =>
        SecondsIn(stretch.From, stretch.To) > 0 ? measure.Between(stretch.From, stretch.To) : null;

    private List<(int From, int To)> Stretches(int step) =>
    [
        .. Enumerable.Range(0, (minutes + (minuteOfDay % step) + step - 1) / step)
            .Select(i => (i * step) - (minuteOfDay % step)).Select(from => (Math.Max(0, from), from + step)),
    ];

    private Plot Chart(Measure measure, int step)
    {
        var bars = Stretches(step);
        double[] heights = [.. bars.Select(bar => Value(measure, bar) ?? 0)];
        int every = Array.Find([1, 2, 4, 6, 12], every => bars.Count <= every * (IsDated ? 5 : 9));
        string title = char.ToUpperInvariant(measure.Name[0]) + measure.Name[1..];
        var plot = new Plot(title, $"A bar for each {Length(TimeSpan.FromMinutes(step))}", "")
        {
            CategoriesX = [.. bars.Select((bar, i) => (i + (minuteOfDay / step)) % every == 0 ? Minute(bar.From) : "")],
            OnlyColour = measure.Colour,
            RangeY = (0, Math.Max(5, 1.05 * heights.Max())),
        };
        foreach (var (i, _) in bars.Index().Where(bar => Value(measure, bar.Item) is null))
        {
            plot.ShadeX(i - 0.5, i + 0.5);
        }

        return plot.Bars(bars.Select((_, i) => (double)i), heights);
    }

    private ResultTable Rows(int step)
    {
        var measures = Measures().ToList();
        Measure[] heard = HasGaps ? [new("minutes heard", "", (from, to) => SecondsIn(from, to) / 60)] : [];
        var table = new ResultTable(["from", .. heard.Concat(measures).Select(m => Html.Column(m.Name, "0.#"))]);
        foreach ((int from, int to) in Stretches(step))
        {
            table.Add(
            [
                Minute(from), .. heard.Select(measure => (object)measure.Between(from, to)),
                .. measures.Select(measure => (object?)Value(measure, (from, to))),
            ]);
        }

        return table;
    }

    private void AddEpisodes(HtmlPage page)
    {
        var all = entry.Summary.Episodes;
        var table = new ResultTable("episode", "from", "to", "length", "events");
        var largest = all.OrderBy(e => e.Kind == Episode.CoughBout).ThenByDescending(e => e.Events).Take(MostRows);
        foreach ((string kind, TimeSpan start, TimeSpan end, int events) in largest.OrderBy(e => e.Start))
        {
            table.Add(text.NameOfEpisode(kind), Time(start), Time(end), Length(end - start), events);
        }

        if (all.Count > 0)
        {
            page.Heading(all.Count > MostRows ? $"The {MostRows} largest of {Count(all.Count, "episode")}" : "Episodes")
                .Table(table);
        }
    }

    private bool HasGaps => (entry.Duration - entry.Summary.Tally.Listened).TotalSeconds >= 1;

    private bool IsDated => entry.Journal is not null && minutes > 1440;

    private string Minute(int minute) => Time(TimeSpan.FromMinutes(minute))[..^":00".Length];

    private string Time(TimeSpan time) => entry.Journal is { } journal
        ? (journal.Start + time).ToString(IsDated ? "MM-dd HH:mm:ss" : "HH:mm:ss", CultureInfo.InvariantCulture)
        : Clock(time);

    private sealed record Measure(string Name, string Colour, Func<int, int, double> Between);
}
