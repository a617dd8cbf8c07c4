namespace Auscult.Formats;

internal sealed class MemoryRecording(ReadOnlyMemory<float> interleaved, double sampleRateHz, int channels, string name)
    : Recording(name, sampleRateHz, channels, interleaved.Length / channels)
{
    private ReadOnlyMemory<float> left = interleaved;

    public override int Read(Span<float> samples)
    {
        int frames = Math.Min(samples.Length, left.Length) / Channels;
        left.Span[..(frames * Channels)].CopyTo(samples);
        left = left[(frames * Channels)..];
        return frames;
    }
}
