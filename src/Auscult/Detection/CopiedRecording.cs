using System.Runtime.InteropServices;
using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>Passes on a recording that can be read only once, and keeps a temporary copy to reopen.</summary>
internal sealed class CopiedRecording : WrappedRecording
{
    private readonly FileStream copy = TemporaryFile.Nameless();
    private readonly Leveller leveller;
    private long bytesCopied;

    public CopiedRecording(Recording source)
        : base(source)
    {
        leveller = new(source);
        Reopen = () => new Copy(this, copy);
    }

    public override int Read(Span<float> samples)
    {
        int frames = Inner.Read(samples);
        Keep(samples[..(frames * Channels)]);
        return frames;
    }

    public override int ReadPrecise(Span<double> samples)
    {
        int frames = leveller.Read(samples);
        float[] levelled = new float[frames * Channels];
        leveller.Level(samples[..levelled.Length], levelled);
        Keep(levelled);
        return frames;
    }

    private void Keep(ReadOnlySpan<float> samples)
    {
        RandomAccess.Write(copy.SafeFileHandle, MemoryMarshal.AsBytes(samples), bytesCopied);
        bytesCopied += samples.Length * sizeof(float);
    }

    private sealed class Copy(Recording original, FileStream file) : WrappedRecording(original)
    {
        private long position;

        public override int Read(Span<float> samples)
        {
            int bytes = RandomAccess.Read(file.SafeFileHandle, MemoryMarshal.AsBytes(samples), position);
            int frames = bytes / (Channels * sizeof(float));
            position += frames * Channels * sizeof(float);
            return frames;
        }
    }
}
