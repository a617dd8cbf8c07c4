namespace Auscult.Formats;

/// <summary>The range of each channel so far, to tell the silent ones.</summary>
internal sealed class ChannelLevels(int channels)
{
    // An unused 16-bit channel often holds dither of a step or two.
    private const float DitherRange = 4.5f / 32768;

    private readonly float[] least = [.. Enumerable.Repeat(float.MaxValue, channels)];
    private readonly float[] most = [.. Enumerable.Repeat(float.MinValue, channels)];

    public bool FirstSounds => Range(0) > DitherRange;

    public bool AnySounds { get; private set; }

    public void Add(ReadOnlySpan<float> interleaved)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            float low = least[channel], high = most[channel];
            for (int i = channel; i < interleaved.Length; i += channels)
            {
                low = interleaved[i] < low ? interleaved[i] : low;
                high = interleaved[i] > high ? interleaved[i] : high;
            }

            (least[channel], most[channel]) = (low, high);
            AnySounds |= Range(channel) > DitherRange;
        }
    }

    /// <summary>Dither counts as silence only beside a louder channel, so that a very faint file still has a choice.</summary>
    public int FirstNotSilent()
    {
        float floor = Math.Min(DitherRange, Enumerable.Range(0, channels).Max(Range) / 2);
        return Enumerable.Range(0, channels).FirstOrDefault(channel => Range(channel) > floor);
    }

    private float Range(int channel) => most[channel] - least[channel];
}
