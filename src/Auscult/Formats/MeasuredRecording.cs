namespace Auscult.Formats;

/// <summary>A recording of named signals in their own units, which are read as doubles.</summary>
internal abstract class MeasuredRecording : Recording
{
    protected MeasuredRecording(string name, double sampleRateHz, string[] channelNames, long? frames)
        : base(name, sampleRateHz, channelNames.Length, frames) => ChannelNames = channelNames;

    public override bool IsAudio => false;

    public override int Read(Span<float> samples)
    {
        Span<double> block = stackalloc double[Math.Min(samples.Length, 4096)];
        int frames = ReadPrecise(block);
        for (int i = 0; i < frames * Channels; i++)
        {
            samples[i] = (float)block[i];
        }

        return frames;
    }

    public abstract override int ReadPrecise(Span<double> samples);
}
