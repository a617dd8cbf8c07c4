using Auscult.Detection;
using Auscult.Formats.Clock;
using Auscult.Reports;

namespace Auscult.Batch.Summaries;

/// <summary>What is known of a study besides its results.</summary>
public sealed record BatchSummaryOptions
{
    /// <summary>Takes names out of the recordings' paths, as in <c>study/{subject}/{site}_*</c>.</summary>
    public string? Pattern { get; init; }

    /// <summary>A CSV or Excel table with a <c>file</c> column, or with names of the pattern.</summary>
    public string? Table { get; init; }

    /// <summary>The night's first and last time on the local clock.</summary>
    public string Night { get; init; } = "20:00-08:00";

    /// <summary>The zone whose clock gives hours, days and nights. By default, the one that the batch was given.</summary>
    public string? TimeZone { get; init; }
}

/// <summary>Turns a finished batch folder into tables by person, site, night, day or hour.</summary>
/// <example>
/// <code>
/// var study = new BatchSummary("results", new() { Pattern = "{subject}/*" });
/// study.By("subject", "night").WriteCsv(Console.Out);
/// </code>
/// </example>
public sealed class BatchSummary
{
    private readonly Dictionary<string, Grouping> groupings = [];

    /// <param name="folder">What a <see cref="BatchJob"/> wrote.</param>
    /// <param name="options">The pattern, the table and the clock.</param>
    /// <param name="warned">Told of files that are left out or count twice, a line for each kind.</param>
    /// <exception cref="ArgumentException">The pattern, the night or the zone is wrong.</exception>
    /// <exception cref="InputException">The folder or the table cannot be read, or they do not fit each other.</exception>
    public BatchSummary(string folder, BatchSummaryOptions? options = null, Action<string>? warned = null)
    {
        options ??= new();
        Night = NightHours.Parse(options.Night);
        Caveats = new(warned);
        Results = new(folder, Catalogue.Shipped);
        Zone = options.TimeZone ?? Results.Provenance.TimeZone;
        Attributes = new(Results, options, Caveats);
        Caveats.Add("that the batch could not analyse (see failures.csv)", Results.Failed);
        if (!Results.Columns.HasUsableTime)
        {
            Caveats.Add(
                $"{folder} is from an earlier version: starts come from names alone, gaps and dead signal count as usable, "
                + "and there are no findings; run the batch again for those");
        }

        if (Zone is not null)
        {
            PlaceInZone(Zone);
        }
    }

    internal BatchResults Results { get; }

    internal StudyAttributes Attributes { get; }

    internal NightHours Night { get; }

    internal string? Zone { get; }

    internal Caveats Caveats { get; }

    /// <summary>A row for each value of the keys, in their order, with the summary's columns.</summary>
    /// <param name="keys">
    /// <c>hour</c>, <c>day</c>, <c>night</c>, <c>hour_of_day</c>, <c>file</c>, names of the pattern or columns of the table.
    /// </param>
    /// <exception cref="ArgumentException">A key is unknown.</exception>
    /// <exception cref="InputException">The events are damaged, or a key is a time and no recording has a start.</exception>
    public ResultTable By(params IReadOnlyList<string> keys) => GroupingTable.Of(Explained(keys), Results, Attributes);

    /// <summary>A page with the study's coverage, each person's nights by the hour, paired plots and the table.</summary>
    /// <param name="keys">As for <see cref="By"/>.</param>
    /// <param name="paired">
    /// The column whose values each person is compared across. By default, one that varies within people.
    /// </param>
    public HtmlPage Report(IReadOnlyList<string> keys, string? paired = null) =>
        new SummaryReport(this, Explained(keys), paired).Page;

    internal Grouping Group(params IReadOnlyList<string> keys)
    {
        string name = string.Join('\0', keys);
        return groupings.TryGetValue(name, out Grouping? known) ? known : groupings[name] = new(Results, Attributes, Night, keys);
    }

    /// <summary>Names the files that cannot be placed in time, and says if the clock may not be the local one.</summary>
    internal void ExplainClock()
    {
        Caveats.Add(
            "without a start time, and left out of hours, days and nights",
            Results.Files.Where(file => file.Start is null).Select(file => file.Path));
        if (Zone is null && Results.Files.Any(file => file.Start?.UtcOffset == TimeSpan.Zero))
        {
            Caveats.Add(
                "some starts are in UTC, and so are their hours, days and nights; for the local clock, give the time zone"
                + Hints.For(Remedy.TimeZone));
        }
        else if (Zone is null && Results.Files.Select(file => file.Start?.UtcOffset).OfType<TimeSpan>().Distinct().Count() > 1)
        {
            Caveats.Add(
                "the starts differ in their offset from UTC, and each file keeps its own; for summer time, give the time zone"
                + Hints.For(Remedy.TimeZone));
        }
    }

    private Grouping Explained(IReadOnlyList<string> keys)
    {
        Grouping grouping = Group(keys);
        if (grouping.IsByTime && Results.Files is [var first, ..] && Results.Files.All(file => file.Start is null))
        {
            throw new InputException(Results.Folder, $"neither {first.Path} nor any other recording has a start time; "
                + "put dates and times in their names, or add a table with the columns file and start_time"
                + Hints.For(Remedy.FileTable));
        }

        if (grouping.IsByTime)
        {
            ExplainClock();
        }

        grouping.Explain(Caveats);
        return grouping;
    }

    private void PlaceInZone(string zone)
    {
        TimeZones.Check(zone);
        List<string> unclear = [];
        foreach (SummarizedFile file in Results.Files)
        {
            try
            {
                file.Start = file.Start?.InZone(zone);
            }
            catch (ArgumentException)
            {
                unclear.Add($"{file.Path} ({file.Start})");
                file.Start = null;
            }
        }

        Caveats.Add(
            $"starting at a time that the clocks of {zone} skipped or showed twice; give such a start its offset", unclear);
    }
}
