using System.CommandLine;
using Auscult.Batch.Summaries;
using Auscult.Cli.Commands.Sensors;
using Auscult.Reports;
using static Auscult.Cli.CommonOptions;

namespace Auscult.Cli.Commands;

internal sealed class SummarizeCommand : Command
{
    private readonly Argument<string> results = new("RESULTS") { Description = "A folder that 'auscult batch' wrote." };

    private readonly Option<string[]> keys = new("--by")
    {
        Description = "What makes a row: hour, day, night, hour_of_day, file, names from --pattern, or columns of --files.",
        HelpName = "KEY[,KEY…]",
        Required = true,
    };

    private readonly Option<string?> pattern =
        Text("--pattern", "PATTERN", "Takes names for --by out of the paths, as in \"study/{subject}/{site}_*\".");
    private readonly Option<string?> table =
        Text("--files", "TABLE", "Your own columns for --by: CSV or Excel, joined by a file column or by the pattern's names.");
    private readonly Option<string?> night = Text("--night", "FROM-TO", "The night on the local clock. Default: 20:00-08:00.");
    private readonly Option<string?> timeZone =
        Text("--time-zone", "ZONE", "The local clock, such as Europe/Berlin. Default: the zone that the batch was given.");
    private readonly Option<string?> report =
        Text("--report", "FILE.html", "Also write a page: coverage, each person's nights by the hour, and paired plots.")
            .Writing("html");
    private readonly Option<string?> paired =
        Text("--paired", "COLUMN", "What the report compares each person across. Default: a column that varies within people.");
    private readonly Option<bool> noSound = CommonOptions.NeverSound();
    private readonly Option<OutputFormat> format = CommonOptions.Choice("--format", "How to print the table.", OutputFormat.Csv);

    public SummarizeCommand()
        : base("summarize", "Turn a batch's results into a table by person, site, night, day or hour.")
    {
        Add(results);
        Array.ForEach<Option>([keys, pattern, table, night, timeZone, report, paired, noSound, format], Add);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string folder = parsed.GetRequiredValue(results);
        string? reportPath = parsed.GetValue(report);
        string[] by = [.. parsed.GetRequiredValue(keys).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        var options = new BatchSummaryOptions
        {
            Pattern = parsed.GetValue(pattern),
            Table = parsed.GetValue(table),
            TimeZone = parsed.GetValue(timeZone),
        };
        if (reportPath is null && parsed.GetValue(paired) is not null)
        {
            throw new ArgumentException("--paired goes with --report; for the table, add the column to --by");
        }

        if (reportPath is "" or "-" || (reportPath is not null && FilePaths.AreSame(reportPath, options.Table ?? "")))
        {
            throw new ArgumentException("--report needs a file of its own, such as study.html");
        }

        var study = new BatchSummary(folder, options with { Night = parsed.GetValue(night) ?? options.Night }, Terminal.Warn);
        ResultTable rows = study.By(by);
        HtmlPage? page = reportPath is null ? null : study.Report(by, parsed.GetValue(paired));
        Terminal.Print(rows, parsed.GetValue(format));
        Terminal.Out.Flush();
        ScoreOutput.Save(reportPath, () => page!);
    }
}
