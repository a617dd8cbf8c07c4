using Auscult.Formats;
using Auscult.Reports;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>The part of <c>simulate</c> that turns a labelled set into another, on which a sensor's model is trained.</summary>
internal static class SimulatedSet
{
    /// <param name="labelsPath">The set to play.</param>
    /// <param name="folder">Gets a WAV for each recording, under its source's name, and a labels.csv.</param>
    /// <param name="play">Plays a recording, given its place in the set, into a file.</param>
    public static int Write(string labelsPath, string folder, Action<LabelledRecording, int, string> play)
    {
        if (folder == "-" || File.Exists(folder)
            || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new ArgumentException($"with --labels, --out names a new or empty folder, and {folder} is not one");
        }

        IReadOnlyList<LabelledRecording> recordings = LearningOptions.Load(labelsPath).Recordings;
        var table = new ResultTable("file", "subject", "start_s:R", "end_s:R", "label", "detail");
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        int written = 0;
        using var progress = new ProgressDisplay();
        foreach (var (index, recording) in recordings.Index())
        {
            string stem = $"{recording.Source}/{Path.GetFileNameWithoutExtension(recording.Path)}".TrimStart('/', '.');
            string name = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? $"{stem}.wav" : $"{stem}-{n}.wav")
                .First(taken.Add);
            try
            {
                string path = Path.Join(folder, name);
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                play(recording, index, path);
                written++;
                foreach (LabelSpan span in recording.Spans.Concat(recording.Reviewed))
                {
                    table.Add(name, recording.Subject, span.StartSeconds, span.EndSeconds, span.Label, span.Detail);
                }
            }
            catch (InputException failure)
            {
                Terminal.Error(failure.Message);
            }

            progress.Report(new("recordings played", index + 1, recordings.Count));
        }

        if (written > 0)
        {
            AtomicFile.WriteText(Path.Join(folder, "labels.csv"), table.WriteCsv);
            Terminal.Note($"Wrote {written} recordings and {Path.Join(folder, "labels.csv")}");
        }

        return written == recordings.Count ? ExitStatus.Done : ExitStatus.InputFailed;
    }
}
