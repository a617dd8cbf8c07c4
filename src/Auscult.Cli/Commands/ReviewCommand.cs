using System.CommandLine;
using Auscult.Monitor.Review;

namespace Auscult.Cli.Commands;

/// <summary>No field has a type of the monitor's, so the other commands never load it or the web server.</summary>
internal sealed class ReviewCommand : Command
{
    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "Recordings, or folders of them. With --agreement, two label files.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> labelsPath = new("--out")
    {
        Description = "The labels to write; required for a review. Run the same command again to go on where you stopped.",
        HelpName = "LABELS.csv",
    };

    private readonly Option<int?> sample = CommonOptions.Positive(new Option<int?>("--sample")
    {
        Description = "How many short stretches to hear: half detections, a quarter near misses, a quarter random. Default: 100.",
        HelpName = "N",
    });

    private readonly Option<string[]> labels = new("--label")
    {
        Description = "Sample only this label's detections and near misses. May be repeated. Default: all labels.",
        HelpName = "LABEL",
    };

    private readonly Option<string?> only = new("--only")
    {
        Description = "Sample one kind of stretch. Only random ones give 'evaluate' a fair sensitivity and rate of false events.",
        HelpName = "detection|near|random",
    };

    private readonly Option<string?> pattern =
        new("--pattern") { Description = "Where paths name the subject, as in \"study/{subject}/*\".", HelpName = "PATTERN" };

    private readonly Option<int> port =
        new("--port") { Description = "The page's port on this machine. Default: any that is free.", HelpName = "N" };

    private readonly Option<bool> agreement = new("--agreement") { Description = "Print how well two reviewers' labels agree." };
    private readonly AnalyzerOptions settings = new();
    private readonly Option<int> seed = CommonOptions.Seed();
    private readonly Option<int> threads = CommonOptions.Threads();
    private readonly Option<OutputFormat> format =
        CommonOptions.Choice("--format", "How to print the closing scores, or the agreement.", OutputFormat.Table);

    public ReviewCommand()
        : base("review", "Check a sample of detections by ear, in the browser, and write labels to evaluate and train on.")
    {
        Add(paths);
        Array.ForEach<Option>([labelsPath, sample, seed, labels, only, pattern], Add);
        settings.AddTo(this);
        Array.ForEach<Option>([port, threads, agreement, format], Add);
        SetAction(parsed => parsed.GetValue(agreement) ? Compare(parsed) : Serve(parsed));
    }

    private static void WaitForStop(Action announce)
    {
        using var stop = new StopSignal();
        announce();
        stop.Wait();
    }

    private int Compare(ParseResult parsed)
    {
        if (parsed.GetRequiredValue(paths) is not [var first, var second] || parsed.GetValue(labelsPath) is not null)
        {
            throw new ArgumentException("--agreement takes two label files and no --out: auscult review --agreement a.csv b.csv");
        }

        Terminal.Print(ReviewAgreement.Of(first, second, Terminal.Warn), parsed.GetValue(format));
        return ExitStatus.Done;
    }

    private int Serve(ParseResult parsed)
    {
        int status = ExitStatus.Done;
        ReviewOptions options = OptionsOf(parsed);
        ReviewServer server;
        using (var progress = new ProgressDisplay())
        {
            void Fail(InputException failure)
            {
                Terminal.Error(failure.Message);
                status = ExitStatus.InputFailed;
            }

            server = ReviewServer.StartAsync(options with { Progress = progress, Failed = Fail }).GetAwaiter().GetResult();
        }

        if (server.Stretches < options.Sample)
        {
            Terminal.Note($"The recordings give only {server.Stretches} of the {options.Sample} stretches asked for.");
        }

        string Standing() => $"{server.Done} of {server.Stretches} stretches are done, and saved in {options.LabelsPath}.";
        WaitForStop(() =>
        {
            Terminal.Out.WriteLine(server.Address);
            Terminal.Out.Flush();
            Terminal.Note($"Open that address in a browser. {Standing()} Ctrl+C stops.");
        });
        server.DisposeAsync().AsTask().GetAwaiter().GetResult();
        Terminal.Note(Standing());
        Terminal.Print(server.Scores, parsed.GetValue(format));
        return status;
    }

    private ReviewOptions OptionsOf(ParseResult parsed)
    {
        if (parsed.GetValue(labelsPath) is not { Length: > 0 } path)
        {
            throw new ArgumentException("give --out LABELS.csv to review recordings, or --agreement to compare two label files");
        }

        var options = new ReviewOptions(settings.Create(parsed), parsed.GetRequiredValue(paths), path)
        {
            Sample = parsed.GetValue(sample),
            Seed = parsed.GetValue(seed),
            Labels = [.. (parsed.GetValue(labels) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))],
            Only = parsed.GetValue(only) switch
            {
                null => null,
                "detection" => StretchKind.Detection,
                "near" => StretchKind.Near,
                "random" => StretchKind.Random,
                var other => throw new ArgumentException($"--only takes detection, near or random, not '{other}'"),
            },
            Pattern = parsed.GetValue(pattern),
            Port = parsed.GetValue(port),
            Threads = parsed.GetValue(threads),
            Warn = Terminal.Warn,
        };
        return options.Analyzer.Start is not null && Formats.RecordingFiles.Find(options.Paths).Skip(1).Any()
            ? throw new ArgumentException("--start is for one recording; several take theirs from their headers or names")
            : options;
    }
}
