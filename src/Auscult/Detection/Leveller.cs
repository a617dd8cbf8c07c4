using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>Reads a recording with every digit and finds its offset, which would use up a float's seven digits.</summary>
internal sealed class Leveller(Recording recording)
{
    // Their median is the offset, so that a wild first sample is not.
    private const int FirstFrames = 9;

    /// <summary>NaN until a value has been read.</summary>
    public double Offset { get; private set; } = double.NaN;

    /// <summary>As <see cref="Recording.ReadPrecise"/>. The samples keep their offset.</summary>
    public int Read(Span<double> samples)
    {
        int channels = recording.Channels;
        int frames = recording.ReadPrecise(samples);
        if (double.IsNaN(Offset))
        {
            // A pipe may give one row at a time.
            int wanted = Math.Min(FirstFrames, samples.Length / channels);
            for (int more = frames; more > 0 && frames < wanted; frames += more)
            {
                more = recording.ReadPrecise(samples[(frames * channels)..]);
            }

            double[] first =
                [.. samples[..(frames * channels)].ToArray().Where(double.IsFinite).Take(FirstFrames * channels).Order()];
            Offset = first is [] ? double.NaN : first[first.Length / 2];
        }

        return frames;
    }

    /// <summary>Takes the offset off samples that <see cref="Read"/> gave.</summary>
    public void Level(ReadOnlySpan<double> samples, Span<float> levelled)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            levelled[i] = (float)(samples[i] - Offset);
        }
    }
}
