using System.Numerics;
using System.Runtime.CompilerServices;
using Auscult.Features;
using Auscult.Signals;

namespace Auscult.Detection;

/// <summary>The first part of a detector: samples at any rate to frames.</summary>
internal sealed class FeatureStream(FrontEnd frontEnd, double sampleRateHz, int stride)
{
    /// <summary>The most frames that a caller should push at once, to stay in the processor's cache.</summary>
    public const int BlockFrames = 1 << 15;

    private const int PieceFrames = 8 * BlockFrames;

    // Squared and summed, a larger sample would overflow a float.
    private const float LargestSample = 1e12f;

    private readonly IStage resampler = Resampler.Between(sampleRateHz, frontEnd.SampleRateHz, frontEnd.Channels);
    private readonly IStage features = frontEnd.Start();
    private readonly FloatQueue mended = new();
    private readonly float[] lastGood = new float[frontEnd.Channels], lastFrame = new float[frontEnd.Width];
    private long samplesTaken, framesGiven;

    public double Seconds => samplesTaken / frontEnd.Channels / sampleRateHz;

    /// <summary>The rate that it brings the samples to.</summary>
    public double RateHz => frontEnd.SampleRateHz;

    /// <summary>A whole clip's frames, as a detector would see them.</summary>
    public static float[] Frames(FrontEnd frontEnd, ReadOnlySpan<float> samples, double sampleRateHz, int stride = 1)
    {
        var stream = new FeatureStream(frontEnd, sampleRateHz, stride);
        FeatureBlock block = new(), end = new();
        var earlier = new FloatQueue();

        // Each stage copies what it is given, so a long clip goes through in pieces.
        for (int piece = PieceFrames * frontEnd.Channels; samples.Length > piece; samples = samples[piece..])
        {
            stream.Push(samples[..piece], block);
            earlier.Add(block.Frames.Span);
        }

        stream.Push(samples, block);
        stream.Finish(end);
        return [.. earlier.Span, .. block.Frames.Span, .. end.Frames.Span];
    }

    /// <summary>Replaces what <paramref name="block"/> held.</summary>
    public void Push(ReadOnlySpan<float> samples, FeatureBlock block)
    {
        Resample(samples, block, isLast: false);
        Describe(block);
    }

    public void Finish(FeatureBlock block)
    {
        Resample([], block, isLast: true);
        Describe(block);
    }

    /// <summary>The first step of a push. A stream that shares another's samples leaves it out.</summary>
    public void Resample(ReadOnlySpan<float> samples, FeatureBlock block, bool isLast)
    {
        if (samples.Length % frontEnd.Channels != 0)
        {
            throw new ArgumentException($"a block must hold whole frames of {frontEnd.Channels} channels");
        }

        block.Samples.Clear();
        resampler.Push(Mend(samples), block.Samples);
        samplesTaken += samples.Length;
        if (isLast)
        {
            resampler.Finish(block.Samples);
            block.EndSeconds = Seconds;
        }
    }

    /// <summary>The second step: a block's samples to its frames. It may run beside the first step of a later block.</summary>
    public void Describe(FeatureBlock block)
    {
        block.Frames.Clear();
        features.Push(block.Samples.Span, block.Frames);
        if (block.EndSeconds is null)
        {
            Note(block.Frames);
            return;
        }

        // The last frame is repeated to fill the classifier's last step.
        features.Finish(block.Frames);
        for (Note(block.Frames); framesGiven % stride != 0; framesGiven++)
        {
            block.Frames.Add(lastFrame);
        }
    }

    private void Note(FloatQueue frames)
    {
        if (frames.Count > 0)
        {
            frames.Span[^lastFrame.Length..].CopyTo(lastFrame);
            framesGiven += frames.Count / lastFrame.Length;
        }
    }

    /// <summary>A gap (NaN) holds the last good sample: one bad value would spoil every running mean for good.</summary>
    private ReadOnlySpan<float> Mend(ReadOnlySpan<float> samples)
    {
        if (!AllSound(samples))
        {
            mended.Clear();
            Span<float> copy = mended.Extend(samples.Length);
            for (int i = 0; i < copy.Length; i++)
            {
                ref float good = ref lastGood[i % lastGood.Length];
                copy[i] = good = Math.Abs(samples[i]) < LargestSample ? samples[i] : good;
            }

            return copy;
        }

        samples[Math.Max(0, samples.Length - lastGood.Length)..].CopyTo(lastGood);
        return samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AllSound(ReadOnlySpan<float> samples)
    {
        int i = 0;
        for (var limit = new Vector<float>(LargestSample); i <= samples.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            if (!Vector.LessThanAll(Vector.Abs(new Vector<float>(samples[i..])), limit))
            {
                return false;
            }
        }

        while (i < samples.Length && Math.Abs(samples[i]) < LargestSample)
        {
            i++;
        }

        return i == samples.Length;
    }
}
