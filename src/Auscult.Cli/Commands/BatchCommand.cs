using System.CommandLine;
using System.CommandLine.Parsing;
using Auscult.Batch;
using Auscult.Reports;

namespace Auscult.Cli.Commands;

internal sealed class BatchCommand : Command
{
    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "A study's folders, searched recursively, or its files.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> folder = new("--out")
    {
        Description =
            "Where the tables (events.csv, summary.csv and more) and each file's result go. A rerun skips what is done.",
        HelpName = "DIR",
        Required = true,
    };

    private readonly Option<string?> shard = new("--shard")
    {
        Description = "Do share I of N, with I from 1. The shard that finishes last writes the tables. Default: all.",
        HelpName = "I/N",
    };

    private readonly Option<int?> slurm = CommonOptions.Positive(new Option<int?>("--slurm")
    {
        Description = "Submit N shards as a Slurm job array. What follows -- goes to sbatch: --slurm 8 -- --time=2:00:00",
        HelpName = "N",
    });

    private readonly Option<EventFormat> perFile =
        CommonOptions.Choice("--per-file", "How to write each file's own result.", EventFormat.Json);

    private readonly AnalyzerOptions settings = new();
    private readonly Option<int> threads = CommonOptions.Threads();
    private readonly Option<OutputFormat> format =
        CommonOptions.Choice("--format", "How to print the closing counts.", OutputFormat.Table);

    public BatchCommand()
        : base("batch", "Analyse a whole study, on this machine or a cluster. Stop it at any time and run it again to go on.")
    {
        Add(paths);
        Add(folder);
        settings.AddTo(this);
        Array.ForEach<Option>([perFile, shard, slurm, threads, format], Add);
        SetAction(parsed => parsed.GetValue(slurm) is { } shards ? Submit(parsed, shards) : Run(parsed));
    }

    // An installed tool is a program of its own; 'dotnet Auscult.Cli.dll' is two words.
    private static string[] OwnProgram() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Join(AppContext.BaseDirectory, "Auscult.Cli.dll")]
        : [Environment.ProcessPath!];

    private static string? StrayOption(IEnumerable<string> paths) =>
        paths.FirstOrDefault(path => path is ['-', _, ..] && !Path.Exists(path));

    private BatchJob JobOf(ParseResult parsed, string[] given) =>
        new(settings.Create(parsed), given, parsed.GetRequiredValue(folder))
        {
            Shard = parsed.GetValue(shard) is { } text ? Shard.Parse(text) : Shard.Whole,
            Threads = parsed.GetValue(threads),
            ResultFormat = parsed.GetValue(perFile),
        };

    private int Run(ParseResult parsed)
    {
        BatchJob job = JobOf(parsed, parsed.GetRequiredValue(paths));
        if (StrayOption(job.Paths) is { } option)
        {
            throw new ArgumentException($"'{option}' is no file and no option of batch; options for sbatch need --slurm N");
        }

        BatchResult result;
        using (var progress = new ProgressDisplay())
        {
            result = job.Run(progress, failure => Terminal.Error(failure.Message), Terminal.Warn);
        }

        var table = new ResultTable("analysed", "skipped", "failed", "sound_h:F2", "merged")
            .Add(result.Analysed, result.Skipped, result.Failed, result.Sound.TotalHours, result.AwaitedShard is null);
        Terminal.Print(table, parsed.GetValue(format));
        Terminal.Out.Flush();
        Terminal.Note(result.AwaitedShard is { } awaited
            ? $"Shard {job.Shard} is done. The last shard to finish writes the tables; shard {awaited} has not finished."
            : $"Wrote events.csv, summary.csv, unusable.csv, failures.csv and provenance.json in {job.Folder}");
        return result.Failed > 0 ? ExitStatus.InputFailed : ExitStatus.Done;
    }

    private int Submit(ParseResult parsed, int shards)
    {
        string[] options =
            [.. parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Select(token => token.Value)];
        string[] given = parsed.GetRequiredValue(paths)[..^options.Length];
        if (parsed.GetValue(shard) is not null)
        {
            throw new ArgumentException("--slurm gives each task its own --shard; leave one of the two out");
        }

        if (given is [] || options is [not ['-', ..], ..] || StrayOption(given) is not null)
        {
            throw new ArgumentException("with --slurm, the paths come before --, and sbatch's options after --");
        }

        BatchJob job = JobOf(parsed, given);
        var kept = parsed.CommandResult.Children.OfType<OptionResult>().Where(o => !o.Implicit && o.Option != slurm);
        var words = kept.SelectMany(option => option.Tokens, (option, token) => new[] { option.Option.Name, token.Value });
        string[] command = [.. OwnProgram(), Name, .. words.SelectMany(pair => pair), "--", .. given];
        string number = new SlurmArray(shards, command) { SbatchOptions = options }.Submit(job, Terminal.Note);
        if (number != "")
        {
            Terminal.Print(new ResultTable("slurm_job", "shards").Add(number, shards), parsed.GetValue(format));
            Terminal.Out.Flush();
            Terminal.Note(
                $"Logs: {Path.Join(job.Folder, "slurm")}. The last task to finish writes {Path.Join(job.Folder, "events.csv")}.");
        }

        return ExitStatus.Done;
    }
}
