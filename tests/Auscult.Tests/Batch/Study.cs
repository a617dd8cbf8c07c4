using Auscult.Batch;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Tests.Pulse;

namespace Auscult.Tests.Batch;

/// <summary>A small study of pulses, which cost little to analyse and do not depend on a model.</summary>
internal sealed class Study : IDisposable
{
    public Study(int files, string name = "study")
    {
        Folder = Scratch[name];
        for (int i = 0; i < files; i++)
        {
            Add($"p{i % 3}/night {i:000}.wav", intervalS: 0.6 + (0.003 * i));
        }
    }

    public Scratch Scratch { get; } = new();

    public string Folder { get; }

    /// <summary>Every file under a folder, hidden ones too, with its bytes.</summary>
    public static SortedDictionary<string, string> Tree(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(folder, path), path => Convert.ToHexString(File.ReadAllBytes(path))),
        StringComparer.Ordinal);

    public string Add(string name, double intervalS = 0.8)
    {
        string path = Path.Join(Folder, name);
        WavWriter.Save(path, Waves.Train(Waves.Times(20, _ => intervalS), 20), 125);
        return path;
    }

    public BatchJob Job(string output = "out") => new(Analyzer.ForPulse(), [Folder], Scratch[output]) { Threads = 2 };

    public string Table(string name, string output = "out") => File.ReadAllText(Scratch[$"{output}/{name}"]);

    public void Dispose() => Scratch.Dispose();
}
