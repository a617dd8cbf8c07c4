using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Auscult.Signals;

namespace Auscult.Learning.Networks;

/// <summary>
/// Hidden layers step along their momentum with its singular values evened out (Muon), which needs fewer steps than Adam
/// and no batch normalisation. Biases and the last layer use Adam.
/// </summary>
internal sealed class Optimiser(PlacedLayer[] layers, int weightCount)
{
    private const float Momentum = 0.9f, SquareMomentum = 0.99f;

    // An orthogonal step scaled by this times √(longer side) is as large as a typical Adam step, so one rate serves both.
    private const float AdamLikeSize = 0.2f;

    private AlignedFloats? scratch;

    /// <summary>The means of the gradient, then of its square: all that a checkpoint needs.</summary>
    public float[] State { get; } = new float[2 * weightCount];

    /// <summary>Moves the weights. <paramref name="step"/> counts from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<float> weights, Span<float> gradient, int step, float rate, float decay)
    {
        Span<float> mean = State.AsSpan(0, weightCount), square = State.AsSpan(weightCount);
        float meanScale = 1 / (1 - MathF.Pow(Momentum, step)), squareScale = 1 / (1 - MathF.Pow(SquareMomentum, step));
        foreach (PlacedLayer layer in layers)
        {
            int firstAdam = layer == layers[^1] ? layer.FirstWeight : layer.FirstBias;
            for (int i = layer.FirstWeight; i < layer.FirstWeight + layer.WeightCount; i++)
            {
                float g = gradient[i];
                mean[i] += (1 - Momentum) * (g - mean[i]);
                if (i < firstAdam)
                {
                    gradient[i] = g + (Momentum * (mean[i] - g));
                    continue;
                }

                square[i] += (1 - SquareMomentum) * ((g * g) - square[i]);
                gradient[i] = mean[i] * meanScale / (MathF.Sqrt(square[i] * squareScale) + 1e-8f);
            }

            if (firstAdam > layer.FirstWeight)
            {
                Orthogonalise(gradient[layer.FirstWeight..firstAdam], layer.Depth, layer.Output.Channels);
            }

            TensorPrimitives.Multiply(
                weights[layer.FirstWeight..layer.FirstBias], 1 - (rate * decay), weights[layer.FirstWeight..]);
        }

        TensorPrimitives.MultiplyAdd(gradient, -rate, weights, weights);
    }

    /// <summary>Five Newton–Schulz steps, X ← X (a + b XᵀX + c (XᵀX)²), which bring every singular value near 1.</summary>
    private unsafe void Orthogonalise(Span<float> matrix, int rows, int columns)
    {
        const float A = 3.4445f, B = -4.775f, C = 2.0315f;
        int pitch = MatrixKernel.Padded(columns), tall = rows * pitch, square = pitch * pitch, longest = Math.Max(rows, pitch);
        Span<float> room = AlignedFloats.Reserve(ref scratch, (2 * tall) + (2 * square));
        Span<float> x = room[..tall], next = room.Slice(tall, tall), gram = room.Slice(2 * tall, square),
            factor = room[^square..];
        room.Clear();
        float norm = TensorPrimitives.Norm(matrix) + 1e-12f;
        Span<int> ones = new int[longest], pitches = new int[ones.Length];
        for (int i = 0; i < longest; i++)
        {
            (ones[i], pitches[i]) = (i, i * pitch);
        }

        for (int r = 0; r < rows; r++)
        {
            TensorPrimitives.Divide(matrix.Slice(r * columns, columns), norm, x.Slice(r * pitch, columns));
        }

        fixed (float* px = x, pn = next, pg = gram, pf = factor)
        fixed (int* one = ones, row = pitches)
        {
            var product = new MatrixKernel { Targets = row, Columns = pitch };
            for (int round = 0; round < 5; round++)
            {
                gram.Clear();
                (product with { A = px, Rows = one, RowCount = pitch, Depths = row, DepthCount = rows, B = px, C = pg }).Run();
                TensorPrimitives.Multiply(gram, B / C, factor);
                (product with { A = pg, Rows = row, RowCount = pitch, Depths = one, DepthCount = pitch, B = pg, C = pf }).Run();
                TensorPrimitives.Multiply(x, A / C, next);
                (product with { A = px, Rows = row, RowCount = rows, Depths = one, DepthCount = pitch, B = pf, C = pn }).Run();
                TensorPrimitives.Multiply(next, C, x);
            }
        }

        float size = AdamLikeSize * MathF.Sqrt(Math.Max(rows, columns));
        for (int r = 0; r < rows; r++)
        {
            TensorPrimitives.Multiply(x.Slice(r * pitch, columns), size, matrix.Slice(r * columns, columns));
        }
    }
}
