using System.Numerics.Tensors;

namespace Auscult.Learning;

/// <summary>Chooses features one at a time. Each method returns columns in the order in which it chose them.</summary>
internal static class FeatureSelection
{
    /// <summary>
    /// Correlation-based selection: grows the set with the highest merit,
    /// Σ r(feature, class) / √(k + 2 Σ |r(feature, feature)|).
    /// A feature's correlation with the class is the correlation ratio, with all classes weighing the same.
    /// </summary>
    public static int[] ByCorrelation(Examples examples, int count)
    {
        double[] relevance = CorrelationRatios(examples), redundancy = new double[examples.Width];
        float[][] columns = RadialKernel.Transpose(examples.Standardised().Scaled.Rows);
        List<int> chosen = [], open = [.. Enumerable.Range(0, examples.Width).Where(j => relevance[j] > 0).DefaultIfEmpty(0)];
        double relevanceSum = 0, redundancySum = 0;
        while (chosen.Count < count && open.Count > 0)
        {
            int best = open.MaxBy(
                j => (relevanceSum + relevance[j]) / Math.Sqrt(chosen.Count + 1 + (2 * (redundancySum + redundancy[j]))));
            chosen.Add(best);
            open.Remove(best);
            relevanceSum += relevance[best];
            redundancySum += redundancy[best];
            foreach (int j in open)
            {
                redundancy[j] += Math.Abs(TensorPrimitives.Dot<float>(columns[best], columns[j])) / examples.Count;
            }
        }

        return [.. chosen];
    }

    /// <summary>
    /// Forward selection: adds the feature that most raises a linear discriminant's cross-validated mean recall.
    /// </summary>
    /// <param name="examples">The training examples.</param>
    /// <param name="folds">
    /// The fold in which each example is tested. With one fold, it is tested on what it was fitted to.
    /// </param>
    /// <param name="count">How many features to choose.</param>
    public static int[] Forward(Examples examples, int[] folds, int count)
    {
        var trials = Enumerable.Range(0, examples.Count).GroupBy(i => folds[i]).Select(fold => (
            Fitted: new LinearDiscriminant(fold.Count() == examples.Count
                ? examples
                : examples.Take(Enumerable.Range(0, examples.Count).Where(i => folds[i] != fold.Key))),
            Test: new FoldTest(examples.Take(fold)))).ToArray();
        int[] sizes = examples.ClassSizes();
        List<int> chosen = [], open = [.. Enumerable.Range(0, examples.Width)];
        while (chosen.Count < count && open.Count > 0)
        {
            int best = open.MaxBy(j => trials.Sum(trial => trial.Test.RecallSum(trial.Fitted, [.. chosen, j], sizes)));
            chosen.Add(best);
            open.Remove(best);
        }

        return [.. chosen];
    }

    /// <summary>For each feature, √(variance between classes / all variance), from 0 to 1.</summary>
    public static double[] CorrelationRatios(Examples examples)
    {
        var (means, variances) = examples.ClassMoments();
        int[] present = [.. examples.Classes.Distinct()];
        return [.. Enumerable.Range(0, examples.Width).Select(j =>
        {
            double middle = present.Average(c => means[c][j]), between = present.Average(c => Math.Pow(means[c][j] - middle, 2));
            return between > 1e-20 ? Math.Sqrt(between / (between + present.Average(c => variances[c][j]))) : 0;
        })];
    }

    /// <summary>A fold's examples stored feature by feature, since each of them is scored hundreds of times.</summary>
    private sealed class FoldTest(Examples test)
    {
        private readonly float[][] features = RadialKernel.Transpose(test.Rows);
        private readonly float[][] scores = [.. Enumerable.Range(0, test.ClassCount).Select(_ => new float[test.Count])];
        private readonly float[] highest = new float[test.Count];

        public double RecallSum(LinearDiscriminant fitted, int[] columns, int[] sizes)
        {
            LinearScorer scorer = fitted.For(columns);
            Array.Fill(highest, float.MinValue);
            for (int c = 0; c < scores.Length; c++)
            {
                Array.Fill(scores[c], scorer.Biases[c]);
                for (int j = 0; j < columns.Length; j++)
                {
                    TensorPrimitives.MultiplyAdd<float>(features[columns[j]], scorer.Weights[c][j], scores[c], scores[c]);
                }

                TensorPrimitives.Max<float>(highest, scores[c], highest);
            }

            var hits = new int[test.ClassCount];
            for (int i = 0; i < test.Count; i++)
            {
                // A tie is no hit, or a feature that says nothing would be right on every class.
                int own = test.Classes[i];
                hits[own] += scores[own][i] == highest[i] && scores[own == 0 ? 1 : 0][i] != highest[i] ? 1 : 0;
            }

            return hits.Select((hit, c) => (double)hit / Math.Max(1, sizes[c])).Sum();
        }
    }
}
