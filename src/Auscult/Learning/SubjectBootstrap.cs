using MathNet.Numerics.Statistics;

namespace Auscult.Learning;

/// <summary>
/// Percentile intervals from drawing whole subjects with replacement, since one subject's sounds are not independent.
/// Every figure from one instance sees the same draws, so the interval of a difference is paired.
/// </summary>
internal sealed class SubjectBootstrap
{
    private const int Draws = 1000;

    private readonly int subjects;
    private readonly int[][] weights;

    public SubjectBootstrap(int subjects, int seed)
    {
        var random = SeededRandom.For(seed, subjects);
        this.subjects = subjects;
        weights = [.. Enumerable.Range(0, subjects > 1 ? Draws : 0).Select(_ => new int[subjects])];
        foreach (int[] draw in weights)
        {
            for (int i = 0; i < subjects; i++)
            {
                draw[random.Next(subjects)]++;
            }
        }
    }

    /// <summary>Measures once with every subject's weight 1, and then once for each draw.</summary>
    public T[] Measure<T>(Func<int[], T> measure) => [measure([.. Enumerable.Repeat(1, subjects)]), .. weights.Select(measure)];

    /// <summary>The interval of what <see cref="Measure"/> gave. Draws in which the figure is undefined are left out.</summary>
    public static Estimate Interval(IEnumerable<double> measured)
    {
        double[] all = [.. measured], drawn = [.. all.Skip(1).Where(double.IsFinite).Order()];
        double Percentile(double share) => SortedArrayStatistics.QuantileCustom(drawn, share, QuantileDefinition.R7);
        return new(all[0], Percentile(0.025), Percentile(0.975));
    }
}
