namespace Auscult.Learning;

/// <summary>One yes-or-no question that a detector was asked.</summary>
/// <param name="Subject">Whose sound it was, from 0.</param>
/// <param name="Truth">The right answer.</param>
/// <param name="Called">The detector's answer.</param>
/// <param name="Score">Higher where the detector leant more to yes.</param>
internal readonly record struct Trial(int Subject, bool Truth, bool Called, float Score);

/// <summary>The four counts of a two-class test, and the area under its ROC curve. A ratio of nothing is NaN.</summary>
internal readonly record struct Tally(double Hits, double Misses, double FalseAlarms, double Rejections, double RocArea)
{
    public double Positives => Hits + Misses;

    public double Negatives => FalseAlarms + Rejections;

    public double Sensitivity => Hits / Positives;

    public double Specificity => Rejections / Negatives;

    public double Balanced => (Sensitivity + Specificity) / 2;

    public double Precision => Hits / (Hits + FalseAlarms);

    public double F1 => 2 * Hits / ((2 * Hits) + Misses + FalseAlarms);

    public double Accuracy => (Hits + Rejections) / (Positives + Negatives);
}

/// <summary>Trials in order of score, ready to be counted again and again with the subjects weighted differently.</summary>
internal sealed class Trials(IEnumerable<Trial> trials)
{
    private readonly Trial[] ranked = [.. trials.OrderByDescending(trial => trial.Score)];

    /// <summary>Counts each trial as often as its subject's weight says; once, without weights.</summary>
    public Tally Count(int[]? subjectWeights = null)
    {
        double hits = 0, falseAlarms = 0, positives = 0, negatives = 0, area = 0;
        (double Positives, double Negatives) corner = default;
        for (int i = 0; i < ranked.Length; i++)
        {
            Trial trial = ranked[i];
            int weight = subjectWeights?[trial.Subject] ?? 1, called = trial.Called ? weight : 0;
            if (trial.Truth)
            {
                (positives, hits) = (positives + weight, hits + called);
            }
            else
            {
                (negatives, falseAlarms) = (negatives + weight, falseAlarms + called);
            }

            if (EndsTie(i))
            {
                area += (negatives - corner.Negatives) * (positives + corner.Positives) / 2;
                corner = (positives, negatives);
            }
        }

        return new(hits, positives - hits, falseAlarms, negatives - falseAlarms, area / (positives * negatives));
    }

    /// <summary>The corners of the ROC curve, from (0, 0) to (1, 1).</summary>
    public IEnumerable<(double FalseRate, double TrueRate)> RocCurve()
    {
        Tally all = Count();
        int positives = 0;
        yield return (0, 0);
        for (int i = 0; i < ranked.Length; i++)
        {
            positives += ranked[i].Truth ? 1 : 0;
            if (EndsTie(i))
            {
                yield return ((i + 1 - positives) / all.Negatives, positives / all.Positives);
            }
        }
    }

    private bool EndsTie(int i) => i + 1 == ranked.Length || ranked[i + 1].Score != ranked[i].Score;
}
