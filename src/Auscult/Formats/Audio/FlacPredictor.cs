using System.Numerics;
using System.Runtime.CompilerServices;

namespace Auscult.Formats.Audio;

/// <summary>Adds to each residual its prediction from the samples before it (RFC 9639, 9.2.6).</summary>
internal static class FlacPredictor
{
    /// <summary>The flac tool's presets go no higher than this order.</summary>
    private const int MostUnrolled = 12;

    private delegate void Kernel(Span<int> values, ReadOnlySpan<long> taps, int shift);

    private interface ITaps
    {
        static abstract int Count { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Plain<T>(Span<T> values, ReadOnlySpan<int> coefficients, int shift)
        where T : IBinaryInteger<T>
    {
        for (int i = coefficients.Length; !coefficients.IsEmpty && i < values.Length; i++)
        {
            long sum = 0;
            for (int j = coefficients.Length - 1; j >= 0; j--)
            {
                sum += coefficients[j] * long.CreateTruncating(values[i - 1 - j]);
            }

            values[i] += T.CreateTruncating(sum >> shift);
        }
    }

    /// <summary>The same as <see cref="Plain"/>, with the sum unrolled for the next order of 4, 6, 8 and 12.</summary>
    public static void Fast(Span<int> values, ReadOnlySpan<int> coefficients, int shift)
    {
        if (coefficients.Length is 0 or > MostUnrolled || values.Length <= MostUnrolled)
        {
            Plain(values, coefficients, shift);
            return;
        }

        Plain(values[..MostUnrolled], coefficients, shift);
        Span<long> taps = stackalloc long[MostUnrolled];
        for (int j = 0; j < coefficients.Length; j++)
        {
            taps[j] = coefficients[j];
        }

        Kernel kernel = coefficients.Length switch
        {
            <= 4 => Unrolled<Four>,
            <= 6 => Unrolled<Six>,
            <= 8 => Unrolled<Eight>,
            _ => Unrolled<Twelve>,
        };
        kernel(values, taps, shift);
    }

    // Each sample waits for the one before. So the last two stay in registers, and their products are added last.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Unrolled<TTaps>(Span<int> values, ReadOnlySpan<long> taps, int shift)
        where TTaps : struct, ITaps
    {
        fixed (int* first = values)
        fixed (long* tap = taps)
        {
            long* c = tap;
            long last = first[MostUnrolled - 1], before = first[MostUnrolled - 2];
            for (int* x = first + MostUnrolled, end = first + values.Length; x < end; x++)
            {
                // Shifted up, the residual joins the sum early instead of being added after it.
                long sum = (long)*x << shift;
                sum += TTaps.Count > 8 ? (c[11] * x[-12]) + (c[10] * x[-11]) + (c[9] * x[-10]) + (c[8] * x[-9]) : 0;
                sum += TTaps.Count > 6 ? (c[7] * x[-8]) + (c[6] * x[-7]) : 0;
                sum += TTaps.Count > 4 ? (c[5] * x[-6]) + (c[4] * x[-5]) : 0;
                sum += (c[3] * x[-4]) + (c[2] * x[-3]);
                sum += c[1] * before;
                before = last;
                last = (sum + (c[0] * last)) >> shift;
                *x = (int)last;
            }
        }
    }

    private readonly struct Four : ITaps
    {
        public static int Count => 4;
    }

    private readonly struct Six : ITaps
    {
        public static int Count => 6;
    }

    private readonly struct Eight : ITaps
    {
        public static int Count => 8;
    }

    private readonly struct Twelve : ITaps
    {
        public static int Count => 12;
    }
}
