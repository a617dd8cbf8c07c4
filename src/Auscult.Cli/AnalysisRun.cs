using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;

namespace Auscult.Cli;

/// <summary>Sends an analysis's results to all that want them, and its progress, warnings and errors to the terminal.</summary>
internal sealed class AnalysisRun(Analyzer analyzer, TextWriter? summaries, AnalysisReport? report)
    : IAnalysisListener, IDisposable
{
    private readonly ProgressDisplay progress = new();
    private IAnalysisListener events = null!;
    private int status = ExitStatus.Done;
    private int filesDone;
    private int files;
    private bool toScreen;
    private bool showsSummaries;

    public ProbabilityCsv? Probabilities { get; init; }

    /// <returns>The exit status.</returns>
    public int Run(string[] given, EventFormat format, string? folder, int threads)
    {
        List<string> paths = [.. given.SelectMany(Find)];
        if (analyzer.Start is not null && paths.Count > 1)
        {
            throw new ArgumentException("--start is for one recording; several take theirs from their headers or names");
        }

        if (format == EventFormat.Audacity && folder is null && paths.Count > 1)
        {
            Terminal.Warn(
                "Audacity labels name no file, so they are timed as if the files lay end to end; --out DIR keeps them apart");
        }

        var writer = folder is null ? EventWriter.Create(format, Terminal.Out, analyzer) : null;
        events = writer ?? (IAnalysisListener)new LabelFolder(folder!, format, analyzer);
        files = paths.Count;
        toScreen = writer is not null && !Console.IsOutputRedirected;
        showsSummaries = writer is not null && format == EventFormat.Table;
        summaries?.WriteLine(SummaryCsv.Header(analyzer));
        writer?.Begin();
        analyzer.AnalyzeAll(paths, this, threads);
        writer?.Complete();
        return status;
    }

    public void Started(RecordingInfo recording)
    {
        events.Started(recording);
        report?.Started(recording);
    }

    public void Found(string file, SoundEvent sound)
    {
        events.Found(file, sound);
        report?.Found(file, sound);

        // A stream may be live, and whoever reads the output is then waiting for this event.
        if (file == "-" || toScreen)
        {
            Terminal.Out.Flush();
        }
    }

    public void Finished(Summary summary)
    {
        events.Finished(summary);
        report?.Finished(summary);
        Probabilities?.Write(summary);
        summaries?.WriteLine(SummaryCsv.Row(analyzer, summary));
        EndFile();
        Terminal.Warn(summary.File, summary.Warnings);

        // A bare list of events would pass for a quiet recording.
        if (!showsSummaries && IsDead(summary))
        {
            Terminal.Warn($"{summary.File}: has no usable time: the signal is dead; check the microphone and the channel");
        }
    }

    public void Failed(string file, InputException failure)
    {
        events.Failed(file, failure);
        report?.Failed(file, failure);
        EndFile();
        Refuse(failure);
    }

    public void Dispose() => progress.Dispose();

    private static bool IsDead(Summary summary) => summary["poor_quality_share"] is null or >= 1
        && summary.Unusable.All(span => span.Cause != UnusableCause.PoorQuality);

    private List<string> Find(string path)
    {
        List<string> found = [.. RecordingFiles.Find(path)];
        if (found.Count == 0)
        {
            Refuse(new(path, "holds no recordings; name a file, or a folder with WAV or FLAC files"));
        }

        return found;
    }

    private void Refuse(InputException failure)
    {
        Terminal.Error(failure.Message);
        status = ExitStatus.InputFailed;
    }

    // On a screen the results are their own progress, and a bar would run into them.
    private void EndFile()
    {
        if (toScreen)
        {
            Terminal.Out.Flush();
        }
        else if (++filesDone < files)
        {
            progress.Report(new("files", filesDone, files));
        }
    }
}
