using System.Text.Json;
using System.Text.Json.Nodes;
using Auscult.Learning;

namespace Auscult.Tests.Learning;

/// <summary>The answers come from Fixtures/learning/make_learners.py.</summary>
public class ScikitLearnTests
{
    private static readonly JsonNode Answers = JsonNode.Parse(File.ReadAllText(Needs.Fixture("learning/learners.json")));
    private static readonly Examples Three = new(Get<float[][]>("rows"), Get<int[]>("classes"), 3);
    private static readonly Examples Two = new(Three.Rows, [.. Three.Classes.Select(c => c / 2)], 2);

    [Fact]
    public void LinearDiscriminantGivesTheSameProbabilities() =>
        AssertNear(Get<float[][]>("discriminant").SelectMany(p => p), Run(LinearDiscriminant.Fit(Three).Probabilities, 3), 2e-4);

    [Fact]
    public void NaiveBayesGivesTheSameProbabilities() =>
        AssertNear(Get<float[][]>("bayes").SelectMany(p => p), Run(NaiveBayes.Fit(Three).Probabilities, 3), 1e-4);

    [Fact]
    public void LinearMachinesGiveTheSameMargins()
    {
        var random = new SeededRandom(1);
        AssertNear(
            Get<float[][]>("linear").SelectMany(m => m), Run(SupportVectorMachine.FitLinear(Three, 0.5, random).Score, 3), 0.05);
        AssertNear(Get<float[]>("linear_two").SelectMany(m => new[] { 0, m }),
            Run(SupportVectorMachine.FitLinear(Two, 0.5, random).Score, 2), 0.05);
    }

    [Fact]
    public void RadialMachinesGiveTheSameMargins()
    {
        AssertNear(
            Get<float[][]>("radial").SelectMany(m => m), Run(SupportVectorMachine.FitRadial(Three, 2, 0.2).Score, 3), 3e-3);
        AssertNear(Get<float[]>("radial_two").SelectMany(m => new[] { 0, m }),
            Run(SupportVectorMachine.FitRadial(Two, 2, 0.2).Score, 2), 3e-3);
    }

    [Fact]
    public void CalibrationKeepsEveryDecision()
    {
        Scorer calibrated = SupportVectorMachine.Calibrated(SupportVectorMachine.FitRadial(Two, 2, 0.2), Two);
        Assert.Equal(
            Get<float[]>("radial_two").Select(m => m > 0), Run(calibrated.Probabilities, 2).Chunk(2).Select(p => p[1] > 0.5));
    }

    [Fact]
    public void AClassWithNoExampleNeverWins()
    {
        Examples gap = Three with { ClassCount = 4 };
        Scorer[] scorers =
        [
            LinearDiscriminant.Fit(gap), NaiveBayes.Fit(gap),
            SupportVectorMachine.Calibrated(SupportVectorMachine.FitLinear(gap, 1, new SeededRandom(1)), gap),
            SupportVectorMachine.Calibrated(SupportVectorMachine.FitRadial(gap, 1, 0.2), gap),
        ];
        Assert.All(scorers, scorer => Assert.True(scorer.Fits(7, 4)));
        Assert.All(scorers.SelectMany(scorer => Run(scorer.Probabilities, 4).Chunk(4)), p => Assert.Equal(0, p[3]));
    }

    [Fact]
    public void SelectionChoosesTheSameFeatures()
    {
        Assert.Equal(Get<int[]>("by_correlation"), FeatureSelection.ByCorrelation(Three.Take(Get<int[]>("even")), 5));
        Assert.Equal(Get<int[]>("forward"), FeatureSelection.Forward(Three, Get<int[]>("folds"), 4));
    }

    [Fact]
    public void MetricsAndTheirIntervalAgree()
    {
        int[] truth = Get<int[]>("truth"), called = Get<int[]>("called"), subjects = Get<int[]>("subjects");
        var trials =
            new Trials(Get<float[]>("score").Select((score, i) => new Trial(subjects[i], truth[i] == 1, called[i] == 1, score)));
        Tally t = trials.Count();
        double[] ours = [t.Sensitivity, t.Specificity, t.Precision, t.F1, t.Accuracy, t.Balanced, t.RocArea];
        AssertNear(Get<float[]>("metrics"), ours.Select(x => (float)x), 1e-5);

        Estimate accuracy =
            SubjectBootstrap.Interval(new SubjectBootstrap(40, 1).Measure(weights => trials.Count(weights).Accuracy));
        AssertNear(Get<float[]>("accuracy_interval"), [(float)accuracy.Low, (float)accuracy.High], 0.011);
    }

    private static T Get<T>(string name) => Answers[name].Deserialize<T>();

    private static IEnumerable<float> Run(Action<ReadOnlySpan<float>, Span<float>> score, int classes) =>
        Get<float[][]>("probes").SelectMany(probe =>
        {
            var scores = new float[classes];
            score(probe, scores);
            return scores;
        });

    private static void AssertNear(IEnumerable<float> expected, IEnumerable<float> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
