using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Detection.Training;
using Auscult.Device;
using Auscult.Formats;
using Auscult.Harness;
using Auscult.Studies;
using Auscult.Tests.Detection;

namespace Auscult.Tests.Project;

/// <summary>Files that releases wrote from synthetic sound. They must never be made again: users hold others like them.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private const int CheckpointHeaderBytes = 12;

    private readonly Scratch scratch = new();

    public static TheoryData<string> Tasks => ["lung-calibrated", "body", "breath", "heart"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("lung")]
    [InlineData("body")]
    [InlineData("mfcc-cnn")]
    public void A_training_that_the_first_release_left_unfinished_takes_its_next_step(string name)
    {
        byte[] stopped = File.ReadAllBytes(Needs.Fixture($"checkpoints/{name}.stopped"));
        using var stop = new CancellationTokenSource();
        var options = new TrainingOptions
        {
            CheckpointPath = scratch.Write("checkpoint", stopped),
            Progress = new StopAfterOneStep(stop),
            Cancellation = stop.Token,
        };
        Recipe recipe = Recipe.Load(Needs.Fixture($"checkpoints/{name}.recipe.json"));
        LabelSet labels = LabelSet.Load(Needs.Fixture($"checkpoints/{name}.csv"));

        Assert.ThrowsAny<OperationCanceledException>(() => recipe.Train(labels, options));

        Assert.True(StepsDone(stopped) > 0);
        Assert.Equal(StepsDone(stopped) + 1, StepsDone(File.ReadAllBytes(options.CheckpointPath)));
    }

    [Fact]
    public void An_ONNX_export_keeps_all_the_metadata_of_the_first_release()
    {
        using var released = new OnnxRunner(File.ReadAllBytes(Needs.Fixture("models/version-1/lung.onnx")));
        using var current = new OnnxRunner(OnnxExport.ToBytes(Model.Load(Needs.Fixture("models/version-1/lung.model"))));

        Assert.Equal("1", released.Metadata["auscult_metadata_version"]);
        foreach (var (key, value) in released.Metadata)
        {
            if (value.StartsWith('{'))
            {
                AssertHolds(JsonNode.Parse(value), JsonNode.Parse(current.Metadata[key]));
            }
            else
            {
                Assert.Equal(value, current.Metadata[key]);
            }
        }
    }

    [Fact]
    public void A_version_2_model_opens_whole_and_says_what_it_said()
    {
        string stored = Needs.Fixture("models/version-2/lung.model");
        Model model = Model.Load(stored);
        model.Save(scratch["again.model"]);

        AssertHolds(JsonNode.Parse(File.ReadAllText(stored)), JsonNode.Parse(File.ReadAllText(scratch["again.model"])));
        float[] said = JsonSerializer.Deserialize<float[]>(File.ReadAllText(Needs.Fixture("models/version-2/said.json")));
        Assert.Equal(said, StoredModelTests.Says(model), (a, b) => Math.Abs(a - b) < 2e-3);
    }

    [Theory]
    [MemberData(nameof(Tasks))]
    public void A_version_2_model_of_each_task_opens_whole_and_gives_its_probabilities(string name)
    {
        string stored = Needs.Fixture($"models/version-2/{name}.model");
        Model.Load(stored).Save(scratch["again.model"]);
        Shell.Auscult("analyze", Needs.Fixture("checkpoints/body/0.wav"), "--model", stored, "--probabilities", scratch["p.csv"])
            .Succeeded();

        AssertHolds(JsonNode.Parse(File.ReadAllText(stored)), JsonNode.Parse(File.ReadAllText(scratch["again.model"])));
        static IEnumerable<double> Numbers(string path) => File.ReadLines(path).Skip(1)
            .SelectMany(row => row.Split(',')[1..]).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        Assert.Equal(
            Numbers(Needs.Fixture($"models/version-2/{name}.said.csv")), Numbers(scratch["p.csv"]),
            (a, b) => Math.Abs(a - b) < 2e-3);
    }

    [Fact]
    public void A_version_2_model_keeps_its_calibration_findings_and_operating_points()
    {
        string stored = Needs.Fixture("models/version-2/lung-calibrated.model");
        JsonNode heard = JsonNode.Parse(Shell.Auscult(
            "analyze", Needs.Fixture("models/version-2/wheezy.wav"), "--model", stored, "--format", "json").Succeeded().Out);

        JsonNode file = heard["files"][0], wheeze = Assert.Single(file["events"].AsArray());
        Assert.Equal((4.032, 5.952), ((double)wheeze["start_s"], (double)wheeze["end_s"]));
        Assert.Equal(0.89, (double)wheeze["confidence"], 0.01);
        Assert.Equal(0.74, (double)file["summary"]["wheeze_probability"], 0.01);
        Assert.Equal("present", (string)file["summary"]["wheeze_finding"]);
        Assert.Matches(@"wheeze +0\.66 +0\.65 +32\.1 +default", Shell.Auscult("model", "show", stored).Succeeded().Out);
    }

    [Fact]
    public void A_run_that_the_first_release_saved_in_a_comparison_opens()
    {
        var store = new RunStore(scratch.Folder, [.. LabelSet.Load(Needs.Fixture("checkpoints/lung.csv")).Recordings], "plan");
        store.Save("run", []);
        File.Copy(Needs.Fixture("studies/version-1.compared.run.json"), Directory.GetFiles(scratch.Folder)[0], overwrite: true);

        var verdicts = store.Load("run");
        Assert.Equal(8, verdicts.Length);
        Assert.All(verdicts, verdict => Assert.Equal(verdict.Truth is ["wheeze"], verdict.Scores["wheeze"] > 0));
    }

    [Theory]
    [InlineData("lung")]
    [MemberData(nameof(Tasks))]
    public void A_version_2_recipe_opens_whole(string name)
    {
        string stored = Needs.Fixture($"models/version-2/{name}.recipe.json");
        AssertHolds(JsonNode.Parse(File.ReadAllText(stored)), JsonNode.Parse(Recipe.Load(stored).ToJson()));
    }

    private static int StepsDone(byte[] checkpoint) => BitConverter.ToInt32(checkpoint, CheckpointHeaderBytes);

    /// <summary>Fields may be added, but none removed or changed.</summary>
    private static void AssertHolds(JsonNode old, JsonNode current)
    {
        switch (old)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, current[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, current.AsArray().Count);
                Assert.All(items, (item, i) => AssertHolds(item, current[i]));
                break;
            default:
                Assert.Equal(old?.ToJsonString(), current?.ToJsonString());
                break;
        }
    }

    private sealed class StopAfterOneStep(CancellationTokenSource stop) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Stage == "training")
            {
                stop.Cancel();
            }
        }
    }
}
