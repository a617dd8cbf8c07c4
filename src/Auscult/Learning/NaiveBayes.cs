namespace Auscult.Learning;

/// <summary>Gaussian naive Bayes with equal priors: in each class, every feature is normal and independent of the rest.</summary>
internal static class NaiveBayes
{
    public static BayesScorer Fit(Examples examples)
    {
        int[] sizes = examples.ClassSizes();
        var (means, variances) = examples.ClassMoments();
        double floor = Math.Max(1e-9 * examples.Moments().Variances.Max(), 1e-12);
        return new(
            [.. means.Select(mean => mean.Select(m => (float)m).ToArray())],
            [.. variances.Select((variance, c) => variance.Select(v => sizes[c] > 0 ? (float)(1 / (v + floor)) : 0).ToArray())],
            [.. variances.Select((variance, c) => sizes[c] > 0
                ? (float)(-variance.Sum(v => Math.Log(v + floor)) / 2)
                : Scorer.Never)]);
    }
}
