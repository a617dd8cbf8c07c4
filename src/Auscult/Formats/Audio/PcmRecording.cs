using System.Numerics;

namespace Auscult.Formats.Audio;

/// <summary>Uncompressed samples: the body of a WAV file, or a raw stream. A null length means up to the end.</summary>
internal sealed class PcmRecording(ByteSource source, PcmLayout layout, double sampleRateHz, int channels, long? frames)
    : Recording(source.Name, sampleRateHz, channels, Least(frames, source.Remaining / (layout.Bytes * channels)))
{
    private readonly int frameBytes = layout.Bytes * channels;
    private long framesRead;

    public override int Read(Span<float> samples)
    {
        int count = Available(samples.Length / Channels);
        return Take(count, 0, 1, samples[..(count * Channels)]);
    }

    internal override int ReadChannel(int channel, Span<float> samples)
    {
        int count = Available(samples.Length);
        return Take(count, channel, Channels, samples[..count]);
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private static long? Least(long? stated, long? held) => held < stated ? held : stated ?? held;

    private int Available(int wanted)
    {
        if (framesRead == frames)
        {
            return 0;
        }

        if (source.Ensure(frameBytes))
        {
            return (int)Math.Min(Math.Min(wanted, source.Buffered.Length / frameBytes), frames - framesRead ?? wanted);
        }

        if (frames is not null)
        {
            WarnCutShort(framesRead);
        }

        return 0;
    }

    private int Take(int count, int first, int stride, Span<float> samples)
    {
        layout.Decode(source.Buffered[..(count * frameBytes)], first, stride, samples);
        source.Advance(count * frameBytes);
        framesRead += count;
        if (layout.Kind == PcmKind.Float)
        {
            SilenceNonFinite(samples);
        }

        return count;
    }

    // One NaN would poison every filter after it.
    private void SilenceNonFinite(Span<float> samples)
    {
        int i = 0;
        while (i + Vector<float>.Count <= samples.Length
            && Vector.LessThanAll(Vector.Abs(new Vector<float>(samples[i..])), new Vector<float>(float.PositiveInfinity)))
        {
            i += Vector<float>.Count;
        }

        foreach (ref float sample in samples[i..])
        {
            if (!float.IsFinite(sample))
            {
                sample = 0;
                Warn("holds samples that are NaN or infinite; they are read as silence");
            }
        }
    }
}
