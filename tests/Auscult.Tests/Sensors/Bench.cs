using Auscult.Formats;
using Auscult.Sensors.Measurement;

namespace Auscult.Tests.Sensors;

/// <summary>Makes recordings with sox, in a folder of their own.</summary>
internal sealed class Bench : IDisposable
{
    private readonly string sox = Needs.Program("sox");

    public Scratch Files { get; } = new();

    public static BenchRecording Read(string path)
    {
        using var recording = Recording.Open(path);
        return new(recording);
    }

    /// <summary>Runs sox's effects on a file of the folder, or on nothing at 8 kHz, and reads the result.</summary>
    public BenchSignal Sox(string from, string to, string effects)
    {
        string[] input = from is null ? ["-r", "8000", "-n"] : [Files[from]];
        Shell.Run(sox, ["-R", "-V1", .. input, "-e", "float", "-b", "32", Files[to], .. effects.Split(' ')]).Succeeded();
        return Read(Files[to]).Signal(0);
    }

    public void Dispose() => Files.Dispose();
}
