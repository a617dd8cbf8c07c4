using System.Numerics;
using System.Runtime.CompilerServices;

namespace Auscult.Signals;

/// <summary>
/// The few operations that detection does on every block. <c>TensorPrimitives</c> has them, but is not compiled ahead of time,
/// so it runs unoptimised for much of an analysis. The target may be an operand.
/// </summary>
internal static class Elementwise
{
    private const MethodImplOptions Optimised = MethodImplOptions.AggressiveOptimization;

    /// <summary>target = a + scale × b, rounded after each step.</summary>
    [MethodImpl(Optimised)]
    public static void AddScaled(ReadOnlySpan<float> a, float scale, ReadOnlySpan<float> b, Span<float> target)
    {
        int i = 0;
        for (; i <= target.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            (new Vector<float>(a[i..]) + (new Vector<float>(b[i..]) * scale)).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = a[i] + (b[i] * scale);
        }
    }

    /// <summary>target = max(target, values).</summary>
    [MethodImpl(Optimised)]
    public static void RaiseTo(ReadOnlySpan<float> values, Span<float> target)
    {
        int i = 0;
        for (; i <= target.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Max(new Vector<float>(target[i..]), new Vector<float>(values[i..])).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = Math.Max(target[i], values[i]);
        }
    }
}
