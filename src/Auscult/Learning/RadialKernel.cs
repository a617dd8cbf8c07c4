using System.Numerics;
using System.Runtime.InteropServices;

namespace Auscult.Learning;

/// <summary>exp(−γ |a − b|²) from one point to many.</summary>
internal static class RadialKernel
{
    // Below this the result is nothing beside a margin of 1, and further down it would be a slow denormal number.
    private const float LeastExponent = -40;

    /// <summary>Stores points feature by feature, so that each SIMD lane takes a point.</summary>
    public static float[][] Transpose(float[][] points)
    {
        float[][] features = [.. points[0].Select(_ => new float[points.Length])];
        for (int i = 0; i < points.Length; i++)
        {
            for (int j = 0; j < features.Length; j++)
            {
                features[j][i] = points[i][j];
            }
        }

        return features;
    }

    public static void Row(float[][] transposed, ReadOnlySpan<float> point, float gamma, Span<float> kernel)
    {
        Span<Vector<float>> lanes = MemoryMarshal.Cast<float, Vector<float>>(kernel);
        kernel.Clear();
        for (int j = 0; j < transposed.Length; j++)
        {
            ReadOnlySpan<Vector<float>> feature =
                MemoryMarshal.Cast<float, Vector<float>>(transposed[j].AsSpan(0, kernel.Length));
            var x = new Vector<float>(point[j]);
            for (int v = 0; v < lanes.Length; v++)
            {
                Vector<float> difference = feature[v] - x;
                lanes[v] += difference * difference;
            }

            for (int v = lanes.Length * Vector<float>.Count; v < kernel.Length; v++)
            {
                kernel[v] += (transposed[j][v] - point[j]) * (transposed[j][v] - point[j]);
            }
        }

        foreach (ref Vector<float> distance in lanes)
        {
            distance = Vector.Exp(Vector.MaxNative(distance * -gamma, new Vector<float>(LeastExponent)));
        }

        foreach (ref float distance in kernel[(lanes.Length * Vector<float>.Count)..])
        {
            distance = MathF.Exp(Math.Max(distance * -gamma, LeastExponent));
        }
    }
}
