using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Auscult.Signals;

/// <summary>
/// Changes the sample rate by any ratio with a Kaiser-windowed sinc: flat to 90% of the lower Nyquist frequency and
/// 85 dB down from 100%. Output sample n lies at exactly n / toHz, with no delay. The first and last samples are held
/// beyond the ends, so an offset makes no click.
/// </summary>
internal sealed class Resampler : IStage
{
    public const double PassFraction = 0.9;

    private const double StopDb = 85;
    private const int MostExactTaps = 1 << 18, InterpolatedPhases = 256, MostKeptKernels = 32, Block = 1 << 15;

    // A sharp filter at a high rate is long. So a steep fall is taken in two steps,
    // the first to at least this many times the end.
    private const double CoarseRateMultiple = 1.75;
    private const int LeastCoarseFactor = 2;

    // The cost of sorting the samples into phases grows with the factor, so only small ones take that path.
    private const int MostDecimation = 4;

    private static readonly ConcurrentDictionary<(long Up, long Down, double Edge), Kernel> Kernels = new();

    private readonly FloatQueue pending = new();
    private readonly Kernel kernel;
    private readonly long up, down;
    private long phase, taken, given;

    /// <param name="up">The new rate, in any unit.</param>
    /// <param name="down">The old rate, in that unit.</param>
    /// <param name="kept">Half the final rate, in that unit. Above it, aliases do no harm.</param>
    private Resampler(long up, long down, double kept)
    {
        long common = (long)BigInteger.GreatestCommonDivisor(up, down);
        (this.up, this.down) = (up / common, down / common);
        if (Kernels.Count > MostKeptKernels)
        {
            Kernels.Clear();
        }

        kernel = Kernels.GetOrAdd((this.up, this.down, kept / down), key => Design(key.Up, key.Down, key.Edge));
    }

    /// <summary>A stage for interleaved channels. Rates count to a thousandth of a hertz; equal ones pass untouched.</summary>
    public static IStage Between(double fromHz, double toHz, int channels = 1)
    {
        long up = (long)Math.Round(toHz * 1000), down = (long)Math.Round(fromHz * 1000);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Math.Min(up, down), nameof(fromHz));
        long factor = (long)(down / (CoarseRateMultiple * up));
        return up == down ? new Unchanged() : Stages.PerChannel(channels, () => factor < LeastCoarseFactor
            ? new Resampler(up, down, Math.Min(up, down) / 2.0)
            : new TwoSteps(new(1, factor, up * factor / 2.0 / down), new(up * factor, down, up * factor / 2.0)));
    }

    public void Push(ReadOnlySpan<float> input, FloatQueue output)
    {
        if (taken == 0 && !input.IsEmpty)
        {
            pending.Extend((kernel.Taps / 2) - 1).Fill(input[0]);
        }

        for (int at = 0; at < input.Length; at += Block)
        {
            ReadOnlySpan<float> block = input.Slice(at, Math.Min(Block, input.Length - at));
            pending.Add(block);
            taken += block.Length;
            Emit(output, long.MaxValue);
        }
    }

    public void Finish(FloatQueue output) => Finish(output, taken, 1);

    /// <summary>Ends a stream that was <paramref name="samples"/> / <paramref name="per"/> input samples long.</summary>
    private void Finish(FloatQueue output, long samples, long per)
    {
        if (taken > 0)
        {
            float last = pending.Span[^1];
            pending.Extend(kernel.Taps).Fill(last);
            Emit(output, (long)((((Int128)samples * up) + (down * per) - 1) / (down * per)) - given);
        }
    }

    private void Emit(FloatQueue output, long most)
    {
        long starts = pending.Count - kernel.Taps + 1;
        int count = starts <= 0 ? 0 : (int)Math.Min(most, ((starts * up) - phase + down - 1) / down);
        Span<float> target = output.Extend(count);
        int spent = up == 1 && down <= MostDecimation ? Decimate(target) : Interpolate(target);
        given += count;
        pending.Drop(Math.Min(spent, pending.Count));
    }

    /// <returns>The input samples that it has moved on by.</returns>
    private int Decimate(Span<float> output)
    {
        Decimation.Run(pending.Span, kernel.Table.Span[..kernel.Taps], (int)down, output);
        return output.Length * (int)down;
    }

    /// <returns>The input samples that it has moved on by.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe int Interpolate(Span<float> output)
    {
        int taps = kernel.Taps, step = (int)(down / up), at = 0;
        long fraction = down % up, now = phase;
        bool exact = kernel.Phases == up;
        fixed (float* samples = pending.Span, table = kernel.Table)
        {
            foreach (ref float sample in output)
            {
                if (exact)
                {
                    sample = Dot(samples + at, table + (now * taps), taps);
                }
                else
                {
                    double position = (double)now * kernel.Phases / up;
                    float* row = table + ((long)position * taps);
                    float before = Dot(samples + at, row, taps), after = Dot(samples + at, row + taps, taps);
                    sample = before + ((after - before) * (float)(position - (long)position));
                }

                (at, now) = now + fraction >= up ? (at + step + 1, now + fraction - up) : (at + step, now + fraction);
            }
        }

        phase = now;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe float Dot(float* samples, float* weights, int taps)
    {
        Vector<float> a = default, b = default;
        for (int i = 0; i < taps; i += 2 * Vector<float>.Count)
        {
            int j = i + Vector<float>.Count;
            a = Vector.MultiplyAddEstimate(Vector.Load(samples + i), Vector.Load(weights + i), a);
            b = Vector.MultiplyAddEstimate(Vector.Load(samples + j), Vector.Load(weights + j), b);
        }

        return Vector.Sum(a + b);
    }

    private static Kernel Design(long up, long down, double kept)
    {
        double nyquist = 0.5 * Math.Min(1, (double)up / down), pass = PassFraction * kept, stop = (2 * nyquist) - kept;
        double cutoff = (pass + stop) / 2;
        int taps = 32 * (int)Math.Ceiling((StopDb - 8) / (2.285 * 2 * Math.PI * (stop - pass)) / 32);
        int phases = up * taps <= MostExactTaps ? (int)up : (int)Math.Min(up, Math.Ceiling(InterpolatedPhases * 2 * nyquist));
        var table = new AlignedFloats((phases + 1) * taps);
        for (int p = 0; p <= phases; p++)
        {
            Span<float> row = table.Span.Slice(p * taps, taps);
            double sum = 0;
            for (int i = 0; i < taps; i++)
            {
                double t = i - ((taps / 2) - 1) - ((double)p / phases), edge = 2 * t / taps;
                double sinc = t == 0 ? 2 * cutoff : Math.Sin(2 * Math.PI * cutoff * t) / (Math.PI * t);
                sum += row[i] = (float)(sinc * BesselI0(0.1102 * (StopDb - 8.7) * Math.Sqrt(Math.Max(0, 1 - (edge * edge)))));
            }

            foreach (ref float weight in row)
            {
                weight = (float)(weight / sum);
            }
        }

        return new(table, taps, phases);
    }

    // Math.NET has this, but loading it would add to the start-up of every analysis.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double BesselI0(double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; term > 1e-10 * sum; k++)
        {
            sum += term *= x * x / (4.0 * k * k);
        }

        return sum;
    }

    private sealed record Kernel(AlignedFloats Table, int Taps, int Phases);

    private sealed class TwoSteps(Resampler coarse, Resampler fine) : IStage
    {
        private readonly FloatQueue between = new();

        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            coarse.Push(input, between);
            fine.Push(between.Span, output);
            between.Clear();
        }

        public void Finish(FloatQueue output)
        {
            coarse.Finish(between);
            fine.Push(between.Span, output);
            fine.Finish(output, coarse.taken, coarse.down);
        }
    }

    private sealed class Unchanged : IStage
    {
        public void Push(ReadOnlySpan<float> input, FloatQueue output) => output.Add(input);

        public void Finish(FloatQueue output)
        {
        }
    }
}
