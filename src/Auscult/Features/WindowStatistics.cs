using System.Numerics;

namespace Auscult.Features;

/// <summary>BodyBeat's sixteen statistics of a run of frames. Each SIMD lane takes one frame feature.</summary>
internal sealed class WindowStatistics(int mostFrames, float frameSeconds)
{
    private readonly Vector<float>[] series = new Vector<float>[mostFrames];
    private readonly Vector<float>[] results = new Vector<float>[Names.Count];
    private (int Low, int High)[] comparators = [];
    private int comparatorsFor;

    public static IReadOnlyList<string> Names { get; } =
    [
        "mean", "rms", "std", "skewness", "kurtosis", "slope", "crossing_rate", "peak_rate", "peak_distance", "peak_mean",
        "min", "q25", "median", "q75", "max", "iqr",
    ];

    /// <summary>The least stride that holds this many features in whole vectors.</summary>
    public static int StrideFor(int features) => (features + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <param name="frames">Frames in time order, each <see cref="StrideFor"/> values long.</param>
    /// <param name="features">How many values of a frame count.</param>
    /// <param name="statistics">Receives all the statistics of the first feature, then those of the second, and so on.</param>
    public void Describe(ReadOnlySpan<float> frames, int features, Span<float> statistics)
    {
        int stride = StrideFor(features);
        Span<Vector<float>> x = series.AsSpan(0, frames.Length / stride);
        for (int first = 0; first < features; first += Vector<float>.Count)
        {
            for (int t = 0; t < x.Length; t++)
            {
                x[t] = new(frames[((t * stride) + first)..]);
            }

            Moments(x);
            Peaks(x);
            Quantiles(x);
            for (int lane = 0; lane < Math.Min(Vector<float>.Count, features - first); lane++)
            {
                for (int s = 0; s < results.Length; s++)
                {
                    statistics[((first + lane) * results.Length) + s] = results[s][lane];
                }
            }
        }
    }

    /// <summary>Batcher's merge exchange: a fixed list of swaps that sorts anything, so all lanes sort at once.</summary>
    private static IEnumerable<(int, int)> SortingNetwork(int count)
    {
        int top = (int)BitOperations.RoundUpToPowerOf2((uint)count) / 2;
        for (int p = top; p > 0; p /= 2)
        {
            for (int q = top, r = 0, distance = p; distance > 0; distance = q - p, q /= 2, r = p)
            {
                for (int i = 0; i < count - distance; i++)
                {
                    if ((i & p) == r)
                    {
                        yield return (i, i + distance);
                    }
                }
            }
        }
    }

    private static Vector<float> Ratio(Vector<float> above, Vector<float> below) =>
        Vector.ConditionalSelect(Vector.GreaterThan(below, Vector<float>.Zero), above / below, Vector<float>.Zero);

    private static Vector<float> Quantile(ReadOnlySpan<Vector<float>> sorted, float share)
    {
        float position = share * (sorted.Length - 1);
        int below = (int)position;
        return sorted[below] + ((sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]) * (position - below));
    }

    private void Moments(ReadOnlySpan<Vector<float>> x)
    {
        // Summing differences from the first frame gives a constant feature a spread of exactly zero.
        Vector<float> sum = default, squares = default, third = default, fourth = default, trend = default;
        foreach (Vector<float> value in x)
        {
            sum += value - x[0];
        }

        float n = x.Length;
        Vector<float> mean = x[0] + (sum / n);
        Vector<int> crossings = default, wasAbove = Vector.GreaterThan(x[0], mean);
        for (int t = 0; t < x.Length; t++)
        {
            Vector<float> deviation = x[t] - mean;
            Vector<int> above = Vector.GreaterThan(x[t], mean);
            squares += deviation * deviation;
            trend += deviation * (t - ((n - 1) / 2));
            crossings -= above ^ wasAbove;
            wasAbove = above;
        }

        Vector<float> spread = Vector.SquareRoot(squares / n), scale = Ratio(Vector<float>.One, spread);
        foreach (Vector<float> value in x)
        {
            Vector<float> z = (value - mean) * scale, square = z * z;
            third += square * z;
            fourth += square * square;
        }

        results[0] = mean;
        results[1] = Vector.SquareRoot((mean * mean) + (squares / n));
        results[2] = spread;
        results[3] = third / n;
        results[4] = fourth / n;
        results[5] = Ratio(trend, new(n * ((n * n) - 1) / 12 * frameSeconds));
        results[6] = Vector.ConvertToSingle(crossings) / (n * frameSeconds);
    }

    private void Peaks(ReadOnlySpan<Vector<float>> x)
    {
        Vector<float> count = default, heights = default, first = new(x.Length), last = default;
        for (int t = 1; t < x.Length - 1; t++)
        {
            Vector<float> peak = Vector.AsVectorSingle(Vector.GreaterThan(x[t], x[t - 1]) & Vector.GreaterThan(x[t], x[t + 1]));
            count += peak & Vector<float>.One;
            heights += peak & x[t];
            last = Vector.ConditionalSelect(peak, new Vector<float>(t), last);
            first = Vector.ConditionalSelect(peak, Vector.MinNative(first, last), first);
        }

        results[7] = count / (x.Length * frameSeconds);
        results[8] = Ratio((last - first) * frameSeconds, count - Vector<float>.One);
        results[9] = Vector.ConditionalSelect(Vector.GreaterThan(count, Vector<float>.Zero), heights / count, results[0]);
    }

    private void Quantiles(Span<Vector<float>> x)
    {
        if (comparatorsFor != x.Length)
        {
            (comparators, comparatorsFor) = ([.. SortingNetwork(x.Length)], x.Length);
        }

        foreach (var (low, high) in comparators)
        {
            (x[low], x[high]) = (Vector.MinNative(x[low], x[high]), Vector.MaxNative(x[low], x[high]));
        }

        for (int quarter = 0; quarter <= 4; quarter++)
        {
            results[10 + quarter] = Quantile(x, quarter / 4f);
        }

        results[15] = results[13] - results[11];
    }
}
