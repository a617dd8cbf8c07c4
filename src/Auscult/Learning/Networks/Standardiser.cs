using System.Numerics.Tensors;

namespace Auscult.Learning.Networks;

/// <summary>
/// Brings each input to mean 0 and spread 1 for training, and afterwards moves that into the first layer's weights.
/// </summary>
internal sealed class Standardiser
{
    private readonly float[] means, scales;

    public Standardiser(int width, IEnumerable<ReadOnlyMemory<float>> examples)
    {
        double[] sums = new double[width], squares = new double[width];
        double count = 0;
        foreach (ReadOnlyMemory<float> frames in examples)
        {
            count += frames.Length / width;
            for (int i = 0; i < frames.Length; i++)
            {
                double value = frames.Span[i];
                (sums[i % width], squares[i % width]) = (sums[i % width] + value, squares[i % width] + (value * value));
            }
        }

        means = [.. sums.Select(sum => (float)(sum / count))];
        scales =
            [.. squares.Select((square, i) => (float)(1 / Math.Sqrt(Math.Max(1e-4, (square / count) - (means[i] * means[i])))))];
    }

    /// <summary>Only a first layer that takes one whole frame, and so sees no padding, can absorb the change exactly.</summary>
    public static bool Suits(Network network) =>
        network.Layers[0] is { Kind: LayerKind.Convolution, Steps: 1, Rows: 0, Residual: false };

    public Example Apply(Example example)
    {
        float[] frames = example.Frames.ToArray();
        for (int at = 0; at < frames.Length; at += means.Length)
        {
            Span<float> frame = frames.AsSpan(at, means.Length);
            TensorPrimitives.Subtract(frame, means, frame);
            TensorPrimitives.Multiply(frame, scales, frame);
        }

        return example with { Frames = frames };
    }

    /// <summary>The network that gives on plain frames what this one gives on standardised ones.</summary>
    public Network FoldInto(Network network)
    {
        PlacedLayer first = network.Place()[0];
        float[] weights = [.. network.Weights];
        Span<float> biases = weights.AsSpan(first.FirstBias, first.Output.Channels);
        for (int k = 0; k < first.Depth; k++)
        {
            Span<float> row = weights.AsSpan(k * biases.Length, biases.Length);
            TensorPrimitives.Multiply(row, scales[k], row);
            TensorPrimitives.MultiplyAdd(row, -means[k], biases, biases);
        }

        return network with { Weights = weights };
    }
}
