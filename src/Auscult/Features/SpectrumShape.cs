using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Auscult.Features;

/// <summary>
/// BodyBeat's frame features other than the MFCC. They need only a frame's power spectrum and its count of zero
/// crossings, so a host can finish them from what a device sends.
/// </summary>
internal sealed class SpectrumShape
{
    public const int SubBands = 8;

    // Mean squares below this (−120 dB of full scale) count as silence.
    private const float Floor = 1e-12f;

    private readonly int frameLength;
    private readonly float binHz;
    private readonly float[] hertz;
    private float[] shares, previousShares;
    private bool hasPrevious;

    public SpectrumShape(int frameLength, double rateHz)
    {
        this.frameLength = frameLength;
        binHz = (float)(rateHz / frameLength);
        int padded = (frameLength / 2) + Vector<float>.Count;
        hertz = [.. Enumerable.Range(0, padded).Select(bin => bin * binHz)];
        (shares, previousShares) = (new float[padded], new float[padded]);
    }

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Enumerable.Range(1, SubBands).Select(band => $"subband{band}"),
        "rms", "zcr", "centroid", "flux", "variance", "skewness", "kurtosis", "slope", "rolloff25", "rolloff50", "rolloff75",
        "rolloff90",
    ];

    private static ReadOnlySpan<float> RollOffs => [0.25f, 0.5f, 0.75f, 0.9f];

    /// <summary>How often neighbouring samples differ in being below zero.</summary>
    public static int CountCrossings(ReadOnlySpan<float> frame)
    {
        Vector<int> changes = default;
        int i = 0;
        for (; i + Vector<float>.Count < frame.Length; i += Vector<float>.Count)
        {
            changes -= Vector.LessThan(new(frame[i..]), Vector<float>.Zero)
                ^ Vector.LessThan(new(frame[(i + 1)..]), Vector<float>.Zero);
        }

        int count = Vector.Sum(changes);
        for (; i + 1 < frame.Length; i++)
        {
            count += frame[i] < 0 != frame[i + 1] < 0 ? 1 : 0;
        }

        return count;
    }

    /// <param name="power">|DFT|² of the frame under a periodic Hann window, not scaled, from 0 Hz to half the rate.</param>
    /// <param name="crossings">From <see cref="CountCrossings"/>.</param>
    /// <param name="features">Receives one value for each of <see cref="Names"/>.</param>
    public void Describe(ReadOnlySpan<float> power, int crossings, Span<float> features)
    {
        // Parseval: each bin but the two ends stands for two, and the window's mean square is 3/8.
        int last = frameLength / 2;
        TensorPrimitives.Multiply(power[..(last + 1)], 16f / 3 / frameLength / frameLength, shares);
        shares[0] /= 2;
        shares[last] /= 2;

        float total = 0;
        for (int band = 0, from = 0; band < SubBands; band++)
        {
            int to = (frameLength >> (SubBands - band)) + 1;
            float sum = TensorPrimitives.Sum<float>(shares.AsSpan(from..to));
            features[band] = MathF.Log10(sum + Floor);
            (total, from) = (total + sum, to);
        }

        features[8] = MathF.Sqrt(total);
        features[9] = (float)crossings / frameLength;
        if (total > Floor)
        {
            TensorPrimitives.Multiply(shares, 1 / total, shares);
        }
        else
        {
            shares.AsSpan(0, last + 1).Fill(1f / (last + 1));
        }

        DescribeShares(last + 1, features[10..]);
        (shares, previousShares, hasPrevious) = (previousShares, shares, true);
    }

    private void DescribeShares(int bins, Span<float> features)
    {
        float centroid = TensorPrimitives.Dot<float>(shares, hertz);
        ReadOnlySpan<Vector<float>> weights = MemoryMarshal.Cast<float, Vector<float>>(shares);
        ReadOnlySpan<Vector<float>> frequencies = MemoryMarshal.Cast<float, Vector<float>>(hertz);
        Vector<float> second = default, third = default, fourth = default, centre = new(centroid);
        for (int v = 0; v < weights.Length; v++)
        {
            Vector<float> offset = frequencies[v] - centre, square = offset * offset, weighted = weights[v] * square;
            second += weighted;
            third += weighted * offset;
            fourth += weighted * square;
        }

        float variance = Math.Max(Vector.Sum(second), 1e-3f);
        features[0] = centroid;
        features[1] = hasPrevious ? TensorPrimitives.Distance<float>(shares, previousShares) : 0;
        features[2] = variance;
        features[3] = Vector.Sum(third) / (variance * MathF.Sqrt(variance));
        features[4] = Vector.Sum(fourth) / (variance * variance);

        // The least-squares line through the shares, scaled to a mean of 1, against kilohertz.
        features[5] = 12000 * (centroid - (binHz * (bins - 1) / 2)) / (binHz * binHz * ((bins * (float)bins) - 1));

        float below = 0;
        for (int k = 0, bin = 0; k < RollOffs.Length; k++)
        {
            while (bin < bins - 1 && below + shares[bin] < RollOffs[k])
            {
                below += shares[bin++];
            }

            features[6 + k] = hertz[bin];
        }
    }
}
