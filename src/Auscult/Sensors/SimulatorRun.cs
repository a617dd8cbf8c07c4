using System.Runtime.CompilerServices;
using Auscult.Signals;

namespace Auscult.Sensors;

/// <summary>Fills a span with the next samples, and says how many there were: fewer only at the end.</summary>
internal delegate int SampleSource(Span<float> samples);

/// <summary>
/// The buffers of one pass through a <see cref="SensorSimulator"/>. Each step filters two blocks at once, one as the real
/// part and the next as the imaginary part, which a real filter keeps apart.
/// </summary>
internal sealed unsafe class SimulatorRun
{
    private readonly SensorSimulator plan;
    private readonly LaneFft fft;
    private readonly int size, overlap, hop, channels;
    private readonly AlignedFloats bodySpectrum, noiseSpectrum, sum;
    private readonly float[] body, outside, output;
    private readonly float[][] noise;
    private AlignedFloats? outsideSpectrum;

    public SimulatorRun(SensorSimulator plan)
    {
        (this.plan, size, overlap, channels) = (plan, plan.BlockSize, plan.Overlap, plan.Sensor.Channels);
        (fft, hop) = (LaneFft.Of(2 * size), size - overlap);
        (bodySpectrum, noiseSpectrum, sum) = (new(LaneFloats), new(LaneFloats), new(LaneFloats));
        (body, outside, output) = (new float[size + hop], new float[size + hop], new float[2 * hop * channels]);
        noise = [.. Enumerable.Range(0, channels).Select(_ => new float[size + hop])];
    }

    private int LaneFloats => 2 * size * LaneFilter.Lanes;

    /// <summary>Gives as many frames as the body has, in step with it.</summary>
    /// <param name="readBody">The pressure in the body.</param>
    /// <param name="readOutside">The pressure in the room; null for quiet.</param>
    /// <param name="seed">Of the sensor's noise; null for none.</param>
    /// <param name="write">Takes interleaved volts.</param>
    public void Play(SampleSource readBody, SampleSource? readOutside, long? seed, Action<Span<float>> write)
    {
        SeededRandom[]? randoms = seed is { } key && plan.Noise is not null
            ? [.. noise.Select((_, c) => SeededRandom.For(key, c))]
            : null;
        for (int c = 0; c < randoms?.Length; c++)
        {
            // The noise has a past, so that it does not fade in.
            randoms[c].FillNoise(noise[c].AsSpan(2 * hop));
        }

        Array.Clear(body);
        Array.Clear(outside);
        long taken = 0;
        for (long start = -plan.Lead; start < taken; start += 2 * hop)
        {
            taken += Advance(body, readBody);
            if (readOutside is not null)
            {
                Advance(outside, readOutside);
            }

            for (int c = 0; c < randoms?.Length; c++)
            {
                randoms[c].FillNoise(Shift(noise[c]));
            }

            Step(readOutside is not null, randoms is not null);
            write(output.AsSpan()[((int)Math.Max(0, -start) * channels)..((int)Math.Min(2 * hop, taken - start) * channels)]);
        }
    }

    private int Advance(float[] window, SampleSource read)
    {
        Span<float> fresh = Shift(window);
        int count = read(fresh);
        fresh[count..].Clear();
        return count;
    }

    private Span<float> Shift(float[] window)
    {
        window.AsSpan(2 * hop).CopyTo(window);
        return window.AsSpan(overlap);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(bool withOutside, bool withNoise)
    {
        fixed (float* bodyAt = bodySpectrum, noiseAt = noiseSpectrum, sumAt = sum)
        fixed (float* outsideAt = withOutside ? outsideSpectrum ??= new(LaneFloats) : sum)
        {
            TransformInEveryLane(body, (PortableLanes*)bodyAt);
            if (withOutside)
            {
                TransformInEveryLane(outside, (PortableLanes*)outsideAt);
            }

            for (int group = 0; group < LaneFilter.Groups(channels); group++)
            {
                int first = group * LaneFilter.Lanes, count = Math.Min(LaneFilter.Lanes, channels - first);
                sum.Span.Clear();
                plan.Body.AddProduct(group, (PortableLanes*)bodyAt, (PortableLanes*)sumAt);
                if (withOutside)
                {
                    plan.Outside.AddProduct(group, (PortableLanes*)outsideAt, (PortableLanes*)sumAt);
                }

                if (withNoise)
                {
                    TransformNoise(first, count, noiseAt);
                    plan.Noise!.AddProduct(group, (PortableLanes*)noiseAt, (PortableLanes*)sumAt);
                }

                fft.Forward((PortableLanes*)sumAt);
                Unpack(sumAt, first, count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformInEveryLane(float[] window, PortableLanes* target)
    {
        for (int i = 0; i < size; i++)
        {
            target[2 * i] = PortableLanes.All(window[i]);
            target[(2 * i) + 1] = PortableLanes.All(window[i + hop]);
        }

        fft.Forward(target);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformNoise(int first, int count, float* target)
    {
        // In runs short enough for the target to stay in the nearest cache while every lane is filled.
        const int Run = 128;
        int lanes = LaneFilter.Lanes;
        for (int from = 0; from < size; from += Run)
        {
            new Span<float>(target + (2 * from * lanes), 2 * Run * lanes).Clear();
            for (int lane = 0; lane < count; lane++)
            {
                fixed (float* source = noise[first + lane])
                {
                    float* cell = target + (2 * from * lanes) + lane;
                    for (int i = from; i < from + Run; i++, cell += 2 * lanes)
                    {
                        (cell[0], cell[lanes]) = (source[i], source[i + hop]);
                    }
                }
            }
        }

        fft.Forward((PortableLanes*)target);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpack(float* transformed, int first, int count)
    {
        int lanes = LaneFilter.Lanes;
        fixed (float* target = output)
        {
            float* early = target + first, late = early + (hop * channels);
            foreach (int place in fft.Places[overlap..])
            {
                float* cell = transformed + (2 * place * lanes);
                if (count == lanes)
                {
                    PortableLanes.Load(cell + lanes).Store(early);
                    PortableLanes.Load(cell).Store(late);
                }
                else
                {
                    for (int lane = 0; lane < count; lane++)
                    {
                        (early[lane], late[lane]) = (cell[lanes + lane], cell[lane]);
                    }
                }

                early += channels;
                late += channels;
            }
        }
    }
}
