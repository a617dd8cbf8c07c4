using System.Numerics.Tensors;

namespace Auscult.Learning;

/// <summary>Feature vectors of one width, each with its class.</summary>
/// <param name="Rows">The vectors.</param>
/// <param name="Classes">The class of each vector, from 0.</param>
/// <param name="ClassCount">How many classes there are. Some may have no example.</param>
internal sealed record Examples(float[][] Rows, int[] Classes, int ClassCount)
{
    public int Count => Rows.Length;

    public int Width => Rows[0].Length;

    public int[] ClassSizes()
    {
        var sizes = new int[ClassCount];
        foreach (int c in Classes)
        {
            sizes[c]++;
        }

        return sizes;
    }

    public Examples Take(IEnumerable<int> rows)
    {
        int[] taken = [.. rows];
        return new([.. taken.Select(i => Rows[i])], [.. taken.Select(i => Classes[i])], ClassCount);
    }

    public Examples Columns(int[] columns) =>
        this with { Rows = [.. Rows.Select(row => Array.ConvertAll(columns, c => row[c]))] };

    /// <summary>
    /// The mean and the (population) variance of each feature in each class; zeros for a class with no example.
    /// </summary>
    public (double[][] Means, double[][] Variances) ClassMoments()
    {
        int[] sizes = ClassSizes();
        double[][] means = [.. sizes.Select(_ => new double[Width])], variances = [.. sizes.Select(_ => new double[Width])];
        for (int i = 0; i < Count; i++)
        {
            double[] mean = means[Classes[i]];
            for (int j = 0; j < mean.Length; j++)
            {
                mean[j] += Rows[i][j];
            }
        }

        means = [.. means.Select((sums, c) => sums.Select(sum => sum / Math.Max(1, sizes[c])).ToArray())];
        for (int i = 0; i < Count; i++)
        {
            double[] mean = means[Classes[i]], variance = variances[Classes[i]];
            double share = 1.0 / sizes[Classes[i]];
            for (int j = 0; j < mean.Length; j++)
            {
                double deviation = Rows[i][j] - mean[j];
                variance[j] += deviation * deviation * share;
            }
        }

        return (means, variances);
    }

    /// <summary>The mean and the (population) variance of each feature over all examples.</summary>
    public (double[] Means, double[] Variances) Moments()
    {
        var (means, variances) = new Examples(Rows, new int[Count], 1).ClassMoments();
        return (means[0], variances[0]);
    }

    /// <summary>Each feature as (x − offset) × scale, with mean 0 and variance 1; a constant feature becomes 0.</summary>
    public (Examples Scaled, float[] Offsets, float[] Scales) Standardised()
    {
        var (means, variances) = Moments();
        float[] offsets = [.. means.Select(m => (float)m)],
            scales = [.. variances.Select(v => v > 1e-20 ? (float)(1 / Math.Sqrt(v)) : 0)];
        float[][] rows = [.. Rows.Select(row => new float[row.Length])];
        for (int i = 0; i < Count; i++)
        {
            TensorPrimitives.Subtract<float>(Rows[i], offsets, rows[i]);
            TensorPrimitives.Multiply<float>(rows[i], scales, rows[i]);
        }

        return (this with { Rows = rows }, offsets, scales);
    }
}
