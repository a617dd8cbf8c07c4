using System.Numerics.Tensors;

namespace Auscult.Sensors.Cantilevers;

/// <summary>A symmetric matrix that is zero more than <paramref name="reach"/> from its diagonal. Holds the lower half.</summary>
internal sealed class BandMatrix(int size, int reach)
{
    private readonly double[] cells = new double[size * (reach + 1)];

    public int Size => size;

    public ref double this[int row, int column] => ref cells[((row + 1) * reach) + column];

    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int i = 0; i < size; i++)
        {
            int first = First(i);
            product[i] = TensorPrimitives.Dot<double>(Row(i, first, i + 1), vector[first..(i + 1)]);
            TensorPrimitives.MultiplyAdd(Row(i, first, i), vector[i], product[first..i], product[first..i]);
        }
    }

    /// <summary>Replaces the matrix by its Cholesky factor.</summary>
    public void Factor()
    {
        for (int i = 0; i < size; i++)
        {
            int first = First(i);
            for (int j = first; j <= i; j++)
            {
                double rest = this[i, j] - TensorPrimitives.Dot<double>(Row(i, first, j), Row(j, first, j));
                this[i, j] = j < i ? rest / this[j, j] : Math.Sqrt(rest);
            }
        }
    }

    /// <summary>Solves in place, once factored.</summary>
    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < size; i++)
        {
            vector[i] = (vector[i] - TensorPrimitives.Dot<double>(Row(i, First(i), i), vector[First(i)..i])) / this[i, i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] /= this[i, i];
            TensorPrimitives.MultiplyAdd(Row(i, First(i), i), -vector[i], vector[First(i)..i], vector[First(i)..i]);
        }
    }

    private int First(int row) => Math.Max(0, row - reach);

    private Span<double> Row(int row, int from, int to) => cells.AsSpan(((row + 1) * reach) + from, to - from);
}
