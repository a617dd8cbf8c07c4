using System.CommandLine;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;

namespace Auscult.Cli.Commands;

internal sealed class AnalyzeCommand : Command
{
    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "Recordings (audio, EDF, WFDB or a table of samples), folders of them, or - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly AnalyzerOptions settings = new();
    private readonly Option<EventFormat> format =
        CommonOptions.Choice("--format", "How to write the events.", EventFormat.Table);
    private readonly Option<int> threads = CommonOptions.Threads();

    private readonly Option<string?> report = new("--report")
    {
        Description = "Also write one offline page: spectrogram, events to hear, summary and model card.",
        HelpName = "FILE.html",
    };

    private readonly Option<bool> noSound = CommonOptions.NoSound();

    private readonly Option<string?> summary = new("--summary")
    {
        Description = "Also write a row for each recording: counts, rates, shares and usable time.",
        HelpName = "FILE.csv",
    };

    private readonly Option<string?> probabilities = new("--probabilities")
    {
        Description = "Also write each label's probability at every step in time, before events are made of it.",
        HelpName = "FILE.csv",
    };

    private readonly Option<string?> folder = new("--out")
    {
        Description = "Write each recording's events to a file of its own in this folder, in place of standard output.",
        HelpName = "DIR",
    };

    public AnalyzeCommand()
        : base("analyze", "Find wheezes and crackles, coughs and other throat sounds, breaths, heart sounds or pulse beats.")
    {
        Add(paths);
        settings.AddTo(this);
        Array.ForEach<Option>([format, report, noSound, summary, probabilities, folder, threads], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string[] given = parsed.GetRequiredValue(paths);
        (string? reportPath, string? summaryPath) = (parsed.GetValue(report), parsed.GetValue(summary));
        CheckOutput(report, reportPath, "<!doctype", [.. given, summaryPath]);
        CheckOutput(summary, summaryPath, "file,duration_s,", given);
        string? stepsPath = parsed.GetValue(probabilities);
        CheckOutput(probabilities, stepsPath, "file,start_s,end_s,", [.. given, summaryPath, reportPath]);
        if (parsed.GetValue(folder) is "")
        {
            throw new ArgumentException("--out needs the name of a folder");
        }

        Analyzer analyzer =
            settings.Create(parsed) with { CopiesPipes = reportPath is not null, KeepsProbabilities = stepsPath is not null };
        var page = reportPath is null
            ? null
            : new AnalysisReport(TitleOf(given), analyzer)
            {
                Threads = parsed.GetValue(threads),
                OmitsSound = parsed.GetValue(noSound),
            };
        int status = ExitStatus.Done;
        Writing(summaryPath, summaries => Writing(stepsPath, steps => Analyze(summaries, steps)));
        Terminal.Out.Flush();
        if (page is { Recordings: > 0 })
        {
            page.Save(reportPath!);
            Terminal.Note($"Wrote {reportPath}");
            SpeechWarning.Give(reportPath!, page.HoldsSpeech);
        }

        return status;

        void Analyze(TextWriter? summaries, TextWriter? steps)
        {
            using var run =
                new AnalysisRun(analyzer, summaries, page) { Probabilities = steps is null ? null : new(steps, analyzer) };
            status = run.Run(given, parsed.GetValue(format), parsed.GetValue(folder), parsed.GetValue(threads));
        }
    }

    private static void Writing(string? path, Action<TextWriter?> write)
    {
        if (path is null)
        {
            write(null);
        }
        else
        {
            AtomicFile.WriteText(path, write);
        }
    }

    private static string TitleOf(string[] given) => given switch
    {
        ["-"] => "Standard input",
        [{ Length: > 0 } one] => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(one))),
        _ => "Recordings",
    };

    /// <summary>Refuses, before any work is done, an output that cannot be a file or would replace a recording.</summary>
    private static void CheckOutput(Option option, string? path, string ownBeginning, string?[] others)
    {
        if (path is null)
        {
            return;
        }

        if (path is "" or "-" || Directory.Exists(path))
        {
            throw new ArgumentException($"{option.Name} needs the name of a file to write, not '{path}'");
        }

        if (others.Any(other => other is not null && FilePaths.AreSame(other, path))
            || IsRecording(path, ownBeginning))
        {
            throw new ArgumentException($"{option.Name} would overwrite {path}; name a new file");
        }
    }

    private static bool IsRecording(string path, string ownBeginning)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        try
        {
            using var text = new StreamReader(path);
            char[] head = new char[ownBeginning.Length];
            using var recording = head.AsSpan(0, text.ReadBlock(head)).SequenceEqual(ownBeginning) ? null : Recording.Open(path);
            return recording is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
