using System.Text.Json.Nodes;
using Auscult.Detection.Evaluation;
using Auscult.Detection.Training;
using Auscult.Formats;
using Auscult.Learning;
using Auscult.Sensors;
using Auscult.Studies;

namespace Auscult.Tests.Studies;

public sealed class StudyTests : IDisposable
{
    private static readonly StudyPlan Plan = new() { Split = Split.Parse("subject:2") };
    private static readonly Recipe[] Bayes = [RecipeSettings.Load("bands-bayes:sample_rate_hz=2000")];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheQuieterSensorWinsOnlyWhereTheSoundIsFaintAndATwinGainsNothing()
    {
        Sensor flat = Sensor.Open("reference");
        Comparison result = Study(ToyLabels.Lung(scratch, subjects: 16)).Compare([flat, Sensor.Open("array"), flat], [60, -8], Bayes);
        Assert.Equal(["reference (1)", "array", "reference (3)"], result.Rows.Take(3).Select(row => row.Sensor));
        Assert.InRange(result.Rows[1].Scores.BalancedGain.Low, 0.05, 1);
        Assert.Equal(new(0, 0, 0), result.Rows[2].Scores.BalancedGain);
        Assert.All(result.Rows.Where(row => row.SplDb == 60), row => Assert.InRange(row.Scores.Balanced.Value, 0.95, 1));
    }

    [Fact]
    public void AnInterruptedStudyGoesOnToTheSameResultAndTidiesUp()
    {
        var recordings = LabelSet.Load(ToyLabels.Lung(scratch)).Recordings;
        Comparison Run(TrainingOptions options) =>
            new SensorStudy(recordings, Plan, options) { StateFolder = scratch["state"] }.Compare([Sensor.Open("reference")], [0, 5, 10], Bayes);
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => Run(new() { Progress = new StopAfterTwo(stop), Cancellation = stop.Token }));
        File.WriteAllText(Directory.GetFiles(scratch["state"])[0], "{\"version\": 1, \"verd");

        Comparison resumed = Run(new() { Threads = 1 }), fresh = Run(new() { Threads = 3 });
        Assert.Equal((1, 0), (resumed.ResumedRuns, fresh.ResumedRuns));
        Assert.Equal(fresh.Rows, resumed.Rows);
        Assert.Empty(Directory.GetFiles(scratch["state"]));
    }

    [Fact]
    public void ASavedRunOpensButNotForOtherLabelsNorFromANewerVersion()
    {
        LabelledRecording[] recordings = [new("a.wav", "a", "toy", [new(null, null, "wheeze")])];
        var store = new RunStore(scratch.Folder, recordings, "plan");
        store.Save("run", []);
        string path = Assert.Single(Directory.GetFiles(scratch.Folder)), text = File.ReadAllText(Needs.Fixture("studies/version-1.run.json"));
        File.WriteAllText(path, text);
        Verdict verdict = Assert.Single(store.Load("run"));
        Assert.Equal(("wheeze", 0.25f), (verdict.Truth[0], verdict.Scores["wheeze"]));
        Assert.Null(new RunStore(scratch.Folder, [recordings[0] with { Spans = [new(null, null, "normal")] }], "plan").Load("run"));

        File.WriteAllText(path, text.Replace("\"version\":1", "\"version\":2"));
        Assert.Null(store.Load("run"));
    }

    [Fact]
    public void ASilentRecordingAndTooLowARateAreNamed()
    {
        string labels = ToyLabels.Lung(scratch);
        Assert.Contains("too low", Assert.Throws<InputException>(() => Study(labels).Compare([Sensor.Open("coupler-5mm")], [40], Bayes)).Message);
        WavWriter.Save(scratch["toy/3.wav"], new float[16_000], 8000);
        Assert.Contains("3.wav: is silent", Assert.Throws<InputException>(() => Study(labels).Compare([Sensor.Open("array")], [40], Bayes)).Message);
    }

    [Fact]
    public void TheSearchMovesAResonanceOntoAWheezeThatMelSpacingMisses()
    {
        string labels = ToyLabels.Lung(scratch, subjects: 12, hertz: 720);
        var design = JsonNode.Parse(Shell.Auscult(
            "design", "array", "--for", labels, "--channels", "2", "--spl", "5", "--split", "subject:2", "--wafers", "10", "--format", "json").Succeeded().Out);
        Assert.Contains(design["channels"].AsArray(), channel => Math.Abs((double)channel["frequency_hz"] - 720) < 20);
        Assert.InRange((double)design["detection"][1]["balanced_accuracy_gain_low"], 0.05, 1);
    }

    [Fact]
    public void CompareGivesARowForEachSensorAndLevelAndAReport()
    {
        Outcome compared = Shell.Auscult(
            "compare", ToyLabels.Body(scratch), "--sensor", "electret", "--sensor", "array", "--spl", "60", "--split", "subject:2",
            "--state", scratch["state"], "--report", scratch["r.html"], "--format", "csv").Succeeded();
        Assert.StartsWith("sensor,spl_db,recipe,accuracy,accuracy_low,accuracy_high,f1,", compared.Lines[0]);
        Assert.Equal(["electret,60,bands-svm,1,", "array,60,bands-svm,1,"], compared.Lines.Skip(1).Select(line => line[..(line.IndexOf("svm", StringComparison.Ordinal) + 6)]));
        Assert.Contains("Noise floor", File.ReadAllText(scratch["r.html"]));
    }

    private static SensorStudy Study(string labels) => new(LabelSet.Load(labels).Recordings, Plan);

    private sealed class StopAfterTwo(CancellationTokenSource stop) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value is { Stage: "comparing", Done: 2 })
            {
                stop.Cancel();
            }
        }
    }
}
