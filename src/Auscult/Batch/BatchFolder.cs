using System.Text;
using Auscult.Reports;

namespace Auscult.Batch;

/// <summary>Where everything lies in a batch's output folder.</summary>
internal sealed class BatchFolder
{
    // File systems allow a name 255 bytes, and the longest suffix takes 15.
    private const int MostNameBytes = 240;

    private readonly string given;
    private readonly string full;
    private readonly string[] visible;

    public BatchFolder(string folder)
    {
        given = folder is "" or "-"
            ? throw new ArgumentException($"the output{Hints.For(Remedy.Output)} needs the name of a folder")
            : folder;
        full = Path.GetFullPath(folder);
        visible = [.. Tables, Results, Slurm];
    }

    public string Events => Path.Join(full, "events.csv");

    public string Summary => Path.Join(full, "summary.csv");

    public string Failures => Path.Join(full, "failures.csv");

    public string Unusable => Path.Join(full, "unusable.csv");

    public string Provenance => Path.Join(full, "provenance.json");

    /// <summary>What holds for the whole study, and exists only while it is complete.</summary>
    public string[] Tables => [Events, Summary, Failures, Unusable, Provenance];

    public string Slurm => Path.Join(full, "slurm");

    /// <summary>Locks and files that are still being written.</summary>
    public string Work => Path.Join(State, "work");

    private string Results => Path.Join(full, "files");

    private string State => Path.Join(full, ".batch");

    public bool Owns(string path) => visible.Contains(Path.GetFullPath(path), FilePaths.Comparer);

    public string ResultOf(StudyFile file, EventFormat format) => Mirror(Results, file) + LabelFolder.SuffixOf(format);

    public string ReceiptOf(StudyFile file) => Mirror(Path.Join(State, "receipts"), file) + ".receipt";

    /// <summary>Makes the folder, unless that would put files of the user's own at risk.</summary>
    public void Create()
    {
        if (File.Exists(full))
        {
            throw new ArgumentException($"the output{Hints.For(Remedy.Output)} needs a folder, and {given} is a file");
        }

        // In this order, since another shard may be making the state first and the rest after it.
        if (visible.FirstOrDefault(Path.Exists) is { } taken && !Directory.Exists(State))
        {
            throw new ArgumentException(
                $"{given} holds a '{Path.GetFileName(taken)}' that is not from a batch; name a new folder"
                + Hints.For(Remedy.Output));
        }

        Writing(() => Directory.CreateDirectory(Work));
    }

    /// <summary>Runs a step that writes here. A full disk ends the run, since it is no fault of one recording.</summary>
    public T Writing<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(given, $"cannot be written ({e.Message.TrimEnd('.')}); mend that and run again to go on", e);
        }
    }

    private static string Mirror(string top, StudyFile file)
    {
        string path = Path.Join(top, file.Key), name = Path.GetFileName(path);
        return Encoding.UTF8.GetByteCount(name) <= MostNameBytes ? path
            : $"{path[..^name.Length]}{string.Concat(name.EnumerateRunes().Take(48))}~{SeededRandom.Hash(name):x16}";
    }
}
