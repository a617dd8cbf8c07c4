using System.CommandLine;
using Auscult.Formats;
using Auscult.Reports;

namespace Auscult.Cli;

/// <summary>How the commands that give scores end.</summary>
internal static class ScoreOutput
{
    /// <summary>Before any work is done: each output can be written, and replaces no recording or other input.</summary>
    public static void Guard(ParseResult parsed, Option[] outputs, LabelSet labels, string?[] inputs)
    {
        foreach (Option output in outputs)
        {
            OutputGuard.RefuseInputs(parsed, output, [.. inputs, .. labels.Recordings.Select(recording => recording.Path)]);
            OutputGuard.RequireWritable(parsed, output);
        }
    }

    public static void Print(ResultTable table, OutputFormat format, string method, IEnumerable<string> warnings)
    {
        LearningOptions.Warn(warnings);
        Terminal.Note(format == OutputFormat.Table ? $"{method} In percent, with 95% intervals over subjects." : method);
        Terminal.Print(table, format);
        Terminal.Out.Flush();
    }

    public static void Save(
        string? reportPath, Func<HtmlPage> page, string? plotPath = null, Func<string>? svg = null, bool noSound = false)
    {
        if (reportPath is not null)
        {
            HtmlPage report = page();
            report.OmitsSound = noSound;
            report.Save(reportPath);
            Terminal.Note($"Wrote {reportPath}");
            SpeechWarning.Give(reportPath, report.HoldsSpeech);
        }

        if (plotPath is not null && svg is not null)
        {
            AtomicFile.WriteText(plotPath, svg());
            Terminal.Note($"Wrote {plotPath}");
        }
    }
}
