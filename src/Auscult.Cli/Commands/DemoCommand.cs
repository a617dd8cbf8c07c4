using System.CommandLine;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;
using Auscult.Signals;

namespace Auscult.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create()
    {
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the sound and the report.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "auscult-demo",
        };
        var format = CommonOptions.Choice("--format", "How to write the events.", EventFormat.Table);
        var noSound = CommonOptions.NoSound();
        var command =
            new Command("demo", "Start here: make up a wheezy chest's sound, and analyse it.") { folder, format, noSound };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folder), parsed.GetValue(format), parsed.GetValue(noSound)));
        return command;
    }

    private static int Run(string folder, EventFormat format, bool noSound)
    {
        (string sound, string page) = (Path.Combine(folder, "synthetic-breathing.wav"), Path.Combine(folder, "report.html"));
        var breathing = new SyntheticBreathing(seed: 1, heartGain: 3);
        WavWriter.Save(sound, breathing.Samples.ToArray(), SyntheticBreathing.RateHz, encoding: WavEncoding.Pcm16);
        int wheezes = breathing.Added.Count(added => added.Label == SoundLabels.Wheeze);
        int crackles = breathing.Added.Count - wheezes;
        string note = $"This breathing is synthetic, with {wheezes} wheezes and {crackles} runs of crackles put in. "
            + "The events are what the shipped models find in it, in chest mode.";

        // The note belongs with the table, but would spoil a format that a program reads.
        Action<string> say = format == EventFormat.Table ? Terminal.Out.WriteLine : Terminal.Note;
        say($"{note}\n");
        var analyzer = Analyzer.ForModes("chest");
        var report = new AnalysisReport("Synthetic breathing", analyzer) { Note = note, OmitsSound = noSound };
        using var run = new AnalysisRun(analyzer, summaries: null, report);
        int status = run.Run([sound], format, folder: null, threads: 1);
        report.Save(page);
        say($"\nOpen {Path.GetFullPath(page)} to see {(noSound ? "" : "and hear ")}the events.");
        say("For a recording of your own: auscult analyze FILE --report report.html");
        return status;
    }
}
