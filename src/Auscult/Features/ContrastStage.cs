using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// Computes <see cref="ContrastPlanes"/> for one channel. After the logarithm it only adds, scales and compares.
/// </summary>
internal sealed class ContrastStage(ContrastPlanes settings, FilterBank bank, FilterBank shortBank) : IStage
{
    /// <summary>Flattens the steep fall of body sounds, whose lows would leak into every band of the short window.</summary>
    public const float PreEmphasis = 0.96875f;

    /// <summary>A frame whose loudest band has a lower log power is digital silence, which the means skip.</summary>
    public const float SilentBelow = -30;

    public const int RidgeReach = 3;

    // These bring each plane to a spread of about one, and every plane is then limited to ±Limit.
    public const float LevelScale = 0.25f, LevelOffset = 1.25f, ContrastScale = 0.5f, ClickOffset = 0.75f, Limit = 6;

    private const int Split = ContrastPlanes.Split, Block = 1 << 14;

    private readonly Spectrogram mel = new(bank, settings.WindowSamples, settings.HopSamples, LogMel.Floor);
    private readonly Spectrogram shortMel =
        new(shortBank, settings.WindowSamples / Split, settings.HopSamples / Split, LogMel.Floor);
    private readonly FloatQueue emphasised = new(), frames = new(), subFrames = new();
    private readonly int bands = settings.Bands, groups = settings.Bands / Split;
    private readonly float range = (float)(settings.RangeDb * Math.Log(10) / 10);
    private readonly float leastWeight = (float)(1 / (settings.MemorySeconds * settings.FrameRateHz));
    private readonly float[] means = new float[settings.Bands], contrast = new float[settings.Bands + (2 * RidgeReach)];
    private readonly float[] clicks = new float[(settings.Bands / Split) + Vector128<float>.Count];
    private readonly float[] lastSubFrames = new float[(3 * settings.Bands) + Vector128<float>.Count];
    private float? previousSample;
    private float loudness;
    private long heard;
    private int learnt, subFramesBehind;

    public void Push(ReadOnlySpan<float> input, FloatQueue output)
    {
        for (int at = 0; at < input.Length; at += Block)
        {
            ReadOnlySpan<float> block = input.Slice(at, Math.Min(Block, input.Length - at));
            Span<float> samples = emphasised.Extend(block.Length);
            samples[0] = block[0] - (settings.PreEmphasis * (previousSample ?? block[0]));
            Elementwise.AddScaled(block[1..], -settings.PreEmphasis, block[..^1], samples[1..]);
            previousSample = block[^1];
            mel.Push(samples, frames);
            shortMel.Push(samples, subFrames);
            emphasised.Clear();
            Emit((frames.Count / bands) - settings.AheadFrames, output);
        }
    }

    public void Finish(FloatQueue output)
    {
        mel.Finish(frames);
        shortMel.Finish(subFrames);
        Emit(frames.Count / bands, output);
    }

    /// <summary>In place of samples, takes a whole stream's log-mel frames and those of its short windows.</summary>
    public void Describe(ReadOnlySpan<float> logMel, ReadOnlySpan<float> shortLogMel, FloatQueue output)
    {
        frames.Add(logMel);
        subFrames.Add(shortLogMel);
        Emit(frames.Count / bands, output);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Emit(int count, FloatQueue output)
    {
        for (int i = 0; i < count; i++)
        {
            for (; learnt <= settings.AheadFrames && learnt < frames.Count / bands; learnt++)
            {
                Learn(frames.Span.Slice(learnt * bands, bands));
            }

            Describe(frames.Span[..bands], output.Extend(bands * ContrastPlanes.Planes));
            frames.Drop(bands);
            subFrames.Drop(subFramesBehind * groups);
            (learnt, subFramesBehind) = (learnt - 1, Split);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(ReadOnlySpan<float> frame)
    {
        ReadOnlySpan<Vector128<float>> quads = MemoryMarshal.Cast<float, Vector128<float>>(frame);
        Vector128<float> most = quads[0];
        foreach (Vector128<float> quad in quads)
        {
            most = Vector128.MaxNative(most, quad);
        }

        float loudest = Math.Max(Math.Max(most[0], most[1]), Math.Max(most[2], most[3]));
        if (loudest < SilentBelow)
        {
            return;
        }

        float weight = Math.Max(1f / ++heard, leastWeight);
        loudness += weight * (loudest - loudness);
        Span<Vector128<float>> mean = MemoryMarshal.Cast<float, Vector128<float>>(means.AsSpan());
        for (int q = 0; q < quads.Length; q++)
        {
            mean[q] += (Vector128.MaxNative(quads[q], Vector128.Create(loudness - range)) - mean[q]) * weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Describe(ReadOnlySpan<float> frame, Span<float> planes)
    {
        Vector128<float> floor = Vector128.Create(loudness - range), reference = Vector128.Create(loudness);
        fixed (float* logMel = frame[..bands], mean = means, padded = contrast, cells = planes[..(bands * ContrastPlanes.Planes)])
        {
            float* own = padded + RidgeReach;
            for (int b = 0; b < bands; b += Split)
            {
                Vector128<float> band = Vector128.MaxNative(Vector128.Load(logMel + b), floor);
                (band - Vector128.MaxNative(Vector128.Load(mean + b), floor)).Store(own + b);
            }

            for (int j = 1; j <= RidgeReach; j++)
            {
                own[-j] = own[0];
                own[bands - 1 + j] = own[bands - 1];
            }

            // Between the stores above and the loads below, which overlap them and would stall.
            FindClicks(floor);
            for (int b = 0; b < bands; b += Split)
            {
                Vector128<float> around = default;
                for (int j = -RidgeReach; j <= RidgeReach; j++)
                {
                    around += Vector128.Load(own + b + j);
                }

                Vector128<float> band = Vector128.MaxNative(Vector128.Load(logMel + b), floor);
                Vector128<float> level = Limited(((band - reference) * LevelScale) + Vector128.Create(LevelOffset));
                Vector128<float> scaled = Limited(Vector128.Load(own + b) * ContrastScale);
                Vector128<float> ridge = Limited(Vector128.Load(own + b) - (around * (1f / ((2 * RidgeReach) + 1))));
                float click = clicks[b / Split];
                var target = (Vector128<float>*)cells + b;
                target[0] = Vector128.Create(level[0], scaled[0], ridge[0], click);
                target[1] = Vector128.Create(level[1], scaled[1], ridge[1], click);
                target[2] = Vector128.Create(level[2], scaled[2], ridge[2], click);
                target[3] = Vector128.Create(level[3], scaled[3], ridge[3], click);
            }
        }
    }

    /// <summary>In each group, this hop's loudest sub-frame, less the mean of those of this hop and its two neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindClicks(Vector128<float> floor)
    {
        ReadOnlySpan<float> values = subFrames.Span;
        int count = Math.Min(subFramesBehind + (2 * Split), values.Length / groups);
        if (values.Length < (count * groups) + Vector128<float>.Count)
        {
            // The last register reaches past the last group.
            values.CopyTo(lastSubFrames);
            values = lastSubFrames;
        }

        ref float first = ref MemoryMarshal.GetReference(values);
        for (int group = 0; group < groups; group += Vector128<float>.Count)
        {
            Vector128<float> sum = default, peak = floor;
            for (int i = 0; i < count; i++)
            {
                var at = (nuint)((i * groups) + group);
                Vector128<float> value = Vector128.MaxNative(Vector128.LoadUnsafe(ref first, at), floor);
                sum += value;
                if ((uint)(i - subFramesBehind) < Split)
                {
                    peak = Vector128.MaxNative(peak, value);
                }
            }

            Vector128<float> click = peak - (sum / count) - Vector128.Create(ClickOffset);
            Vector128.MinNative(click, Vector128.Create(Limit)).CopyTo(clicks, group);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Limited(Vector128<float> value) =>
        Vector128.ClampNative(value, Vector128.Create(-Limit), Vector128.Create(Limit));
}
