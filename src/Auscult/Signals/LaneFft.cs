using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Auscult.Signals;

/// <summary>
/// The power spectrum of several real frames at once, one in each SIMD lane, so that no butterfly needs a shuffle.
/// A frame of N samples is transformed as N/2 complex points, in place, by radix-4 decimation in frequency.
/// </summary>
internal sealed unsafe class LaneFft
{
    private const int CachedPoints = 512;

    private static readonly ConcurrentDictionary<int, LaneFft> Plans = new();

    private readonly int points;
    private readonly float[] cosine, sine;
    private readonly int[] reversed;

    private LaneFft(int size)
    {
        points = size / 2;
        (cosine, sine, reversed) = (new float[size], new float[size], new int[points + 1]);
        for (int k = 0; k < size; k++)
        {
            (cosine[k], sine[k]) = ((float)Math.Cos(2 * Math.PI * k / size), (float)-Math.Sin(2 * Math.PI * k / size));
        }

        for (int k = 1; k < points; k++)
        {
            reversed[k] = (reversed[k >> 1] >> 1) | ((k & 1) * points / 2);
        }
    }

    /// <param name="size">A power of two, 8 or more.</param>
    public static LaneFft Of(int size) => size >= 8 && BitOperations.IsPow2(size)
        ? Plans.GetOrAdd(size, n => new(n))
        : throw new ArgumentException($"an FFT size must be a power of two, 8 or more, not {size}");

    /// <summary>Where <see cref="Forward"/> leaves each bin.</summary>
    public ReadOnlySpan<int> Places => reversed.AsSpan(0, points);

    /// <summary>Transforms N/2 complex points in place, real and imaginary parts side by side, into bit-reversed order.</summary>
    public void Forward<T>(T* samples)
        where T : unmanaged, ILanes<T> => Transform(samples, points);

    /// <summary>Turns N samples, which it overwrites, into |X[k]|² for k from 0 to N/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Power<T>(T* samples, T* power)
        where T : unmanaged, ILanes<T>
    {
        Forward(samples);
        T quarter = T.All(0.25f);
        for (int k = 0; k <= points / 2; k++)
        {
            T* a = samples + (2 * reversed[k]), b = samples + (2 * reversed[points - k]);
            T evenR = a[0] + b[0], evenI = a[1] - b[1], oddR = a[1] + b[1], oddI = b[0] - a[0];
            T c = T.All(cosine[k]), s = T.All(sine[k]);
            T turnedR = (oddR * c) - (oddI * s), turnedI = T.MultiplyAdd(oddR, s, oddI * c);
            T lowR = evenR + turnedR, lowI = evenI + turnedI, highR = evenR - turnedR, highI = evenI - turnedI;
            power[k] = T.MultiplyAdd(lowR, lowR, lowI * lowI) * quarter;
            power[points - k] = T.MultiplyAdd(highR, highR, highI * highI) * quarter;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform<T>(T* data, int count)
        where T : unmanaged, ILanes<T>
    {
        T* end = data + (2 * count);
        if (count > CachedPoints)
        {
            // Each quarter is finished before the next, so that the later passes stay in the cache.
            Pass(data, end, count);
            for (T* quarter = data; quarter < end; quarter += count / 2)
            {
                Transform(quarter, count / 4);
            }

            return;
        }

        int span = count;
        for (; span >= 4; span /= 4)
        {
            Pass(data, end, span);
        }

        for (T* z = data; span == 2 && z < end; z += 4)
        {
            T ar = z[0], ai = z[1], br = z[2], bi = z[3];
            z[0] = ar + br;
            z[1] = ai + bi;
            z[2] = ar - br;
            z[3] = ai - bi;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass<T>(T* data, T* end, int span)
        where T : unmanaged, ILanes<T>
    {
        int gap = span / 2, turn = 2 * points / span;
        for (int j = 0; j < span / 4; j++)
        {
            int k = j * turn;
            T c1 = T.All(cosine[k]), s1 = T.All(sine[k]), c2 = T.All(cosine[2 * k]), s2 = T.All(sine[2 * k]);
            T c3 = T.All(cosine[3 * k]), s3 = T.All(sine[3 * k]);
            for (T* a = data + (2 * j); a < end; a += 2 * span)
            {
                T* b = a + gap, c = b + gap, d = c + gap;
                T sumR = a[0] + c[0], sumI = a[1] + c[1], lessR = a[0] - c[0], lessI = a[1] - c[1];
                T oddR = b[0] + d[0], oddI = b[1] + d[1], crossR = b[1] - d[1], crossI = d[0] - b[0];
                a[0] = sumR + oddR;
                a[1] = sumI + oddI;
                Turn(b, sumR - oddR, sumI - oddI, c2, s2);
                Turn(c, lessR + crossR, lessI + crossI, c1, s1);
                Turn(d, lessR - crossR, lessI - crossI, c3, s3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn<T>(T* target, T real, T imaginary, T cos, T sin)
        where T : unmanaged, ILanes<T>
    {
        target[0] = (real * cos) - (imaginary * sin);
        target[1] = T.MultiplyAdd(real, sin, imaginary * cos);
    }
}
