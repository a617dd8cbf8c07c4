using Auscult.Learning;
using CsCheck;

namespace Auscult.Tests.Learning;

public class SplitTests
{
    private static readonly string[] Subjects = [.. Enumerable.Range(0, 100).Select(i => $"s{i / 2}")];
    private static readonly string[] Strata = [.. Enumerable.Range(0, 100).Select(i => i < 20 ? "rare" : "common")];

    [Theory]
    [InlineData("subject")]
    [InlineData("subject:2")]
    [InlineData("leave-subject")]
    [InlineData("subject-holdout:20")]
    public void NoSubjectIsOnBothSidesAndEveryFoldHasSomethingToTrainOn(string split) =>
        Gen.Select(Gen.Select(Gen.Int[0, 11], Gen.Int[0, 2]).Array[0, 60], Gen.Int).Holds(
            (items, seed) =>
            {
                string[] subjects = ["a", "b", .. items.Select(item => $"s{item.Item1}")];
                int[] folds = Split.Parse(split).Assign(subjects, ["0", "0", .. items.Select(item => $"{item.Item2}")], seed);
                Assert.All(
                    subjects.Zip(folds).GroupBy(p => p.First), subject => Assert.Single(subject.DistinctBy(p => p.Second)));
                Assert.Equal(Enumerable.Range(0, folds.Max() + 1), folds.Where(f => f >= 0).Distinct().Order());
                Assert.True(folds.Distinct().Count() > 1);
            });

    [Fact]
    public void ARareClassIsSpreadOverTheFolds() =>
        Assert.Equal([4, 4, 4, 4, 4], Split.Default.Assign(Subjects, Strata, 1).Take(20).CountBy(f => f).Select(f => f.Value));

    [Theory]
    [InlineData("subject", 5, 100, true)]
    [InlineData("leave-subject", 50, 100, true)]
    [InlineData("leave-sample", 100, 100, false)]
    [InlineData("holdout", 1, 30, false)]
    [InlineData("subject-holdout:20", 1, 20, true)]
    [InlineData("random:4", 4, 100, false)]
    public void EachSplitTestsWhatItSays(string text, int folds, int tested, bool apart)
    {
        var split = Split.Parse(text);
        int[] assigned = split.Assign(Subjects, Strata, 1);
        Assert.Equal((folds, tested, apart), (assigned.Max() + 1, assigned.Count(f => f >= 0), split.KeepsSubjectsApart));
        Assert.Equal(split, Split.Parse(split.ToString()));
    }

    [Theory]
    [InlineData("subject:1")]
    [InlineData("holdout:100")]
    [InlineData("leave-subject:3")]
    [InlineData("folds")]
    public void AWrongSplitIsNamed(string text) =>
        Assert.Contains(text, Assert.Throws<ArgumentException>(() => Split.Parse(text)).Message);
}
