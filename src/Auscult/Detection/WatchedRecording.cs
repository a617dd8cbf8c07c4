using System.Runtime.InteropServices;
using Auscult.Formats;
using Microsoft.Win32.SafeHandles;

namespace Auscult.Detection;

/// <summary>Passes a recording on, measures its true length, refuses one too short, and can keep a temporary copy.</summary>
internal sealed class WatchedRecording : Recording
{
    private readonly Recording source;
    private readonly SafeFileHandle? copy;
    private long framesRead;
    private double offset = double.NaN;

    public WatchedRecording(Recording source, bool keepCopy)
        : base(source.Name, source.SampleRateHz, source.Channels, source.Frames)
    {
        this.source = source;
        if (keepCopy)
        {
            // Without a name, the file goes when its handle does, however the process ends.
            string path = Path.GetTempFileName();
            copy = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            File.Delete(path);
            Reopen = () => new Copy(this, copy);
        }
    }

    public override bool IsAudio => source.IsAudio;

    public override IReadOnlyList<string> Warnings => source.Warnings;

    public TimeSpan TimeRead => TimeSpan.FromSeconds(framesRead / SampleRateHz);

    public override int Read(Span<float> samples)
    {
        int frames = source.Read(samples);
        return Count(frames, copy is null ? [] : samples[..(frames * Channels)]);
    }

    public override int ReadPrecise(Span<double> samples)
    {
        int frames = source.ReadPrecise(samples);

        // A large offset would leave a float no digits for the wave.
        float[] levelled = copy is null ? [] : new float[frames * Channels];
        for (int i = 0; i < levelled.Length; i++)
        {
            offset = double.IsFinite(offset) ? offset : samples[i];
            levelled[i] = (float)(samples[i] - offset);
        }

        return Count(frames, levelled);
    }

    private int Count(int frames, ReadOnlySpan<float> toCopy)
    {
        if (frames == 0)
        {
            RecordingScan.CheckLength(Name, framesRead / SampleRateHz);
        }

        if (copy is not null)
        {
            RandomAccess.Write(copy, MemoryMarshal.AsBytes(toCopy), framesRead * Channels * sizeof(float));
        }

        framesRead += frames;
        return frames;
    }

    private sealed class Copy(Recording original, SafeFileHandle file)
        : Recording(original.Name, original.SampleRateHz, original.Channels, null)
    {
        private long position;

        public override int Read(Span<float> samples)
        {
            int frames = RandomAccess.Read(file, MemoryMarshal.AsBytes(samples), position) / (Channels * sizeof(float));
            position += frames * Channels * sizeof(float);
            return frames;
        }
    }
}
