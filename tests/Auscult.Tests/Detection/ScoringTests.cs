using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Detection.Evaluation;
using Auscult.Formats;

namespace Auscult.Tests.Detection;

public class ScoringTests
{
    private static readonly LabelledRecording Breaths = new("a.wav", "a", "toy",
        [new(0, 1, "wheeze"), new(0, 1, "crackle"), new(1, 2, "normal"), new(2, 3, "normal"), new(3, 4, "poor_quality")]);

    [Fact]
    public void ABreathNeedsATenthOfASecondOfEventsAndOverlapsCountOnce()
    {
        SoundEvent[] events =
            [Event(0.9, 1.09, "wheeze"), Event(2.1, 2.16, "crackle"), Event(2.1, 2.17, "crackle"), Event(3, 4, "wheeze")];
        Verdict[] verdicts = Verdicts.Of(Breaths, 4, events, SoundMode.Lung);
        Assert.Equal([["wheeze"], [], []], verdicts.Select(v => v.Called));
        Assert.Equal([[], [], ["crackle", "crackle"]], verdicts.Select(v => v.FalseEvents));

        LabelScore[] rows = Scoreboard.Rows(verdicts, SoundMode.Lung, ["crackle", "wheeze"]);
        Assert.Equal([("crackle", 0, 3600), ("wheeze", 1, 0), ("abnormal", 1, 3600)],
            rows.Select(r => (r.Label, r.Sensitivity.Value, Math.Round(r.FalseAlarmsAnHour.Value))));
    }

    [Fact]
    public void AThroatSoundGetsTheLabelWithTheMostSecondsTimesConfidence()
    {
        var file = new LabelledRecording("a.wav", "a", "toy", [new(null, null, "cough")]);
        string Called(params SoundEvent[] events) => Verdicts.Of(file, 4, events, SoundMode.Body)[0].Called[0];
        Assert.Equal("cough",
            Called(Event(0, 1, "speech", 0.5), Event(1, 1.3, "cough"), Event(2, 2.3, "cough"), Event(0, 4, "poor_quality")));
        Assert.Equal("background", Called());
    }

    [SkippableTheory]
    [InlineData("lung", 40)]
    [InlineData("body", 12)]
    public void EvaluateCountsAsTheIndependentScorerDoes(string mode, int everyNth)
    {
        using var scratch = new Scratch();
        string folder = Needs.Shared($"data/{mode}");
        string[] lines = File.ReadAllLines(Path.Join(folder, "labels.csv"));
        var files = lines.Skip(1).GroupBy(line => line.Split(',')[0]).Where((_, i) => i % everyNth == 0).ToList();
        files.ForEach(file => File.Copy(Path.Join(folder, file.Key), scratch[file.Key]));
        string labels = scratch.Write("labels.csv", string.Join('\n', [lines[0], .. files.SelectMany(file => file)]));
        string events = Shell.Auscult(["analyze", "--mode", mode, "--format", "csv", .. files.Select(file => scratch[file.Key])])
            .Succeeded().Out;
        string printed = Shell.Run(Needs.Program("python3"), Needs.Shared("score.py"), mode, labels,
            scratch.Write("events.csv", events), "--json").Succeeded().Out;

        var ours = new Evaluator(LabelSet.Load(labels).Recordings).Score(Model.Load(mode)).Scores;
        var theirs = JsonNode.Parse(printed).AsObject();
        Assert.True(theirs.Count > 5);
        foreach (var (name, figures) in theirs)
        {
            LabelScore row = ours.Single(r => mode == "lung"
                ? $"{r.Source} {r.Unit} {r.Label}" == name
                : r.Source == "all" && r.Label == name);
            Assert.Equal((double?)(figures["sensitivity"] ?? figures["recall"]) ?? double.NaN, row.Sensitivity.Value, 9);
            Assert.Equal(
                (double?)(figures["specificity"] ?? figures["precision"]) ?? double.NaN,
                mode == "lung" ? row.Specificity.Value : double.MaxNumber(0, row.Precision.Value),
                9);
        }
    }

    private static SoundEvent Event(double from, double to, string label, double confidence = 1) =>
        new(TimeSpan.FromSeconds(from), TimeSpan.FromSeconds(to), label, confidence);
}
