namespace Auscult.Formats;

/// <summary>A recording read from start to end in blocks. Memory does not depend on its length.</summary>
public abstract class Recording : IDisposable
{
    /// <summary>Starts a recording with what its header says.</summary>
    protected Recording(string name, double sampleRateHz, int channels, long? frames)
    {
        (Name, SampleRateHz, Channels, Frames) = (name, sampleRateHz, channels, frames);
    }

    /// <summary>The path as given, for messages.</summary>
    public string Name { get; }

    /// <summary>Frames a second.</summary>
    public double SampleRateHz { get; }

    /// <summary>Samples in a frame.</summary>
    public int Channels { get; }

    /// <summary>The length that the header states, if it does. A file cut short holds fewer.</summary>
    public long? Frames { get; }

    /// <summary>Wraps samples that are already in memory, channels interleaved.</summary>
    public static Recording FromSamples(ReadOnlyMemory<float> samples, double sampleRateHz, int channels = 1, string name = "samples") =>
        new MemoryRecording(samples, sampleRateHz, channels, name);

    /// <summary>Reads whole frames, channels interleaved; audio has full scale at ±1.</summary>
    /// <returns>The number of frames read: 0 only at the end.</returns>
    public abstract int Read(Span<float> samples);

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Releases what a reader holds.</summary>
    protected virtual void Dispose(bool disposing)
    {
    }
}
