using System.Runtime.CompilerServices;

namespace Auscult.Signals;

/// <summary>
/// A polyphase FIR filter that keeps every nth output, with one output in each SIMD lane. Every output is summed in the same
/// order, so it does not depend on its place in a block.
/// </summary>
internal static unsafe class Decimation
{
    // Enough sums to hide the latency of a multiply-add.
    private const int Registers = 8;

    // Few enough that their samples stay in the first-level cache, and a multiple of the widest tile.
    private const int BlockOutputs = 512;

    [ThreadStatic]
    private static AlignedFloats? scratch;

    /// <summary>output[n] = Σₖ weights[k] × samples[n × factor + k].</summary>
    public static void Run(ReadOnlySpan<float> samples, ReadOnlySpan<float> weights, int factor, Span<float> output)
    {
        int pitch = BlockOutputs + (weights.Length / factor) + 1;
        Span<float> room = AlignedFloats.Reserve(ref scratch, BlockOutputs + (factor * pitch));
        Span<float> sums = room[..BlockOutputs], phases = room[BlockOutputs..];
        for (int first = 0; first < output.Length; first += BlockOutputs)
        {
            int count = Math.Min(BlockOutputs, output.Length - first);
            Deinterleave(samples.Slice(first * factor, ((count - 1) * factor) + weights.Length), factor, pitch, phases);
            if (WideLanes.IsFast)
            {
                Filter<WideLanes>(phases, pitch, weights, factor, sums[..count]);
            }
            else
            {
                Filter<PortableLanes>(phases, pitch, weights, factor, sums[..count]);
            }

            sums[..count].CopyTo(output[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deinterleave(ReadOnlySpan<float> samples, int factor, int pitch, Span<float> phases)
    {
        fixed (float* first = samples, rows = phases)
        {
            for (int phase = 0; phase < factor; phase++)
            {
                float* target = rows + (phase * pitch);
                for (float* sample = first + phase, end = first + samples.Length; sample < end; sample += factor)
                {
                    *target++ = *sample;
                }
            }
        }
    }

    /// <remarks>It fills whole tiles: the lanes past the end of <paramref name="sums"/> work on stale scratch.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Filter<T>(
        ReadOnlySpan<float> phases, int pitch, ReadOnlySpan<float> weights, int factor, Span<float> sums)
        where T : unmanaged, ILanes<T>
    {
        fixed (float* rows = phases, taps = weights, results = sums)
        {
            for (int n = 0; n < sums.Length; n += Registers * T.Count)
            {
                T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
                for (int phase = 0; phase < factor; phase++)
                {
                    float* at = rows + (phase * pitch) + n;
                    for (float* tap = taps + phase, end = taps + weights.Length; tap < end; tap += factor, at++)
                    {
                        T weight = T.All(*tap);
                        s0 = T.MultiplyAdd(T.Load(at), weight, s0);
                        s1 = T.MultiplyAdd(T.Load(at + T.Count), weight, s1);
                        s2 = T.MultiplyAdd(T.Load(at + (2 * T.Count)), weight, s2);
                        s3 = T.MultiplyAdd(T.Load(at + (3 * T.Count)), weight, s3);
                        s4 = T.MultiplyAdd(T.Load(at + (4 * T.Count)), weight, s4);
                        s5 = T.MultiplyAdd(T.Load(at + (5 * T.Count)), weight, s5);
                        s6 = T.MultiplyAdd(T.Load(at + (6 * T.Count)), weight, s6);
                        s7 = T.MultiplyAdd(T.Load(at + (7 * T.Count)), weight, s7);
                    }
                }

                var tile = (T*)(results + n);
                tile[0] = s0;
                tile[1] = s1;
                tile[2] = s2;
                tile[3] = s3;
                tile[4] = s4;
                tile[5] = s5;
                tile[6] = s6;
                tile[7] = s7;
            }
        }
    }
}
