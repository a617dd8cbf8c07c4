using System.Globalization;

namespace Auscult.Learning;

/// <summary>How recordings are divided into those to train on and those to test on.</summary>
public sealed record Split
{
    /// <summary>The forms that <see cref="Parse"/> takes.</summary>
    public const string Forms =
        "subject[:K], leave-subject, leave-sample, holdout[:PERCENT], subject-holdout[:PERCENT] or random[:K]";

    private readonly string name;
    private readonly int folds;
    private readonly int testPercent;

    private Split(string name, bool keepsSubjectsApart, int folds, int testPercent = 0) =>
        (this.name, KeepsSubjectsApart, this.folds, this.testPercent) = (name, keepsSubjectsApart, folds, testPercent);

    /// <summary>Five folds by subject.</summary>
    public static Split Default { get; } = Parse("subject");

    /// <summary>False where one subject can be on both sides, which makes a score optimistic.</summary>
    public bool KeepsSubjectsApart { get; }

    /// <summary>
    /// Reads <c>subject:K</c> (K folds by subject, 5 by default), <c>leave-subject</c>, <c>leave-sample</c> (one recording out),
    /// <c>holdout:PERCENT</c> (of the recordings, 30 by default), <c>subject-holdout:PERCENT</c> or <c>random:K</c> (folds of
    /// recordings).
    /// </summary>
    /// <exception cref="ArgumentException">The text is none of these.</exception>
    public static Split Parse(string text)
    {
        string[] parts = text.ToLowerInvariant().Split(':', 2);
        int Number(int fallback, int least, int most, string what) =>
            parts.Length == 1 ? fallback
            : int.TryParse(parts[1].TrimEnd('%'), NumberStyles.None, CultureInfo.InvariantCulture, out int n) && n >= least
                && n <= most ? n
            : throw new ArgumentException($"the split '{text}' needs {what} from {least} to {most} after its colon");

        return parts switch
        {
            ["subject" or "random", ..] => new(parts[0], parts[0] == "subject", Number(5, 2, 1000, "a number of folds")),
            ["holdout" or "subject-holdout", ..] =>
                new(parts[0], parts[0] != "holdout", 1, Number(30, 1, 99, "a percentage to test on")),
            ["leave-subject" or "leave-sample"] => new(parts[0], parts[0] == "leave-subject", int.MaxValue),
            _ => throw new ArgumentException($"there is no split '{text}'; use {Forms}"),
        };
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        folds == int.MaxValue
            ? name
            : string.Create(CultureInfo.InvariantCulture, $"{name}:{(testPercent > 0 ? testPercent : folds)}");

    /// <summary>
    /// The fold in which each item is tested, from 0, or −1 if it is only trained on. A fold trains on all items outside it.
    /// Each stratum (a class, say) is spread over the folds as evenly as the subjects allow, and no fold is empty.
    /// </summary>
    internal int[] Assign(IReadOnlyList<string> subjects, IReadOnlyList<string> strata, int seed)
    {
        int[][] groups = [.. Enumerable.Range(0, subjects.Count)
            .GroupBy(i => KeepsSubjectsApart ? subjects[i] : i.ToString(CultureInfo.InvariantCulture))
            .OrderBy(group => SeededRandom.Hash(group.Key, seed)).Select(group => group.ToArray())];
        var assigned = new int[subjects.Count];
        double[] shares = testPercent > 0
            ? [testPercent, 100 - testPercent]
            : [.. Enumerable.Repeat(1.0, Math.Min(folds, groups.Length))];
        var totals = strata.CountBy(s => s).ToDictionary();
        var held = totals.ToDictionary(stratum => stratum.Key, _ => new int[shares.Length]);
        var sizes = new int[shares.Length];

        // The groups that hold most of some stratum are placed first, while the others can still make up for them.
        int placed = 0;
        foreach (int[] group in groups.OrderByDescending(
            g => g.CountBy(i => strata[i]).Max(s => (double)s.Value / totals[s.Key])))
        {
            int fold = placed < shares.Length ? shares.Length - 1 - placed : Enumerable.Range(0, shares.Length).MinBy(f =>
                (group.Sum(i => (double)held[strata[i]][f] / totals[strata[i]]) / shares[f], sizes[f] / shares[f]));
            placed++;
            sizes[fold] += group.Length;
            foreach (int i in group)
            {
                held[strata[i]][fold]++;
                assigned[i] = testPercent > 0 ? -fold : fold;
            }
        }

        return assigned;
    }
}
