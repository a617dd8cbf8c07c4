using System.Globalization;
using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Detection.Evaluation;
using Auscult.Formats;
using Auscult.Reports;
using Auscult.Tests.Reports;
using CsCheck;

namespace Auscult.Tests.Detection;

public sealed class EventScoringTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Matching_is_one_to_one_and_reaches_a_tenth_of_a_second()
    {
        var labels = new LabelledRecording(
            "a.wav", "p", "s", [Cough(1, 2), Cough(2.1, 3), Cough(10, 11), Cough(20, 21), Cough(4000, 4001)]);
        (double, double)[] found = [(1, 3), (9, 9.91), (10.2, 10.4), (21.11, 22), (4000.5, 4000.6)];

        EventCounts[] hours = new EventMatching(labels, TimeSpan.FromSeconds(7230), new())
            .Count("cough", found.Select(e => Made.Event("cough", e.Item1, e.Item2)));

        Assert.Equal([new(Marked: 4, Found: 4, Matched: 2), new(1, 1, 1)], hours);
    }

    [Fact]
    public void Two_lists_give_as_many_pairs_as_the_best_of_all_pairings()
    {
        var spans = Gen.Select(Gen.Int[0, 20], Gen.Int[0, 6], (at, length) => ((double)at, (double)at + length)).Array[0, 6];
        static int Best((double Start, double End)[] first, (double Start, double End)[] second) =>
            first is [var one, .. var rest]
            ? second.Index().Where(other => Math.Max(one.Start, other.Item.Start) - Math.Min(one.End, other.Item.End) <= 1)
                .Select(other => 1 + Best(rest, [.. second[..other.Index], .. second[(other.Index + 1)..]]))
                .Append(Best(rest, second)).Max()
            : 0;

        Gen.Select(spans, spans).Holds(
            (first, second) => Assert.Equal(Best(first, second), EventPairs.Most(first, second, reachS: 1)), iter: 2000);
    }

    [Fact]
    public void Events_a_tenth_of_a_second_apart_are_a_pair() =>
        Assert.Equal(1, EventPairs.Most([(0.5, 1.0)], [(1.1, 1.5)], reachS: 0.1));

    [Fact]
    public void Limits_of_agreement_that_lie_on_the_bias_share_its_label()
    {
        string wav = Made.SaveBreathing(scratch["a.wav"]);
        File.Copy(wav, scratch["b.wav"]);
        LabelledRecording Marked(string name, int count) =>
            new(scratch[name], name, "s", [.. Enumerable.Range(0, count).Select(i => new LabelSpan(i, i + 0.5, "wheeze"))]);
        string Plots(int second) => new EventEvaluation([Marked("a.wav", 3), Marked("b.wav", second)], [Model.Lung]).ToSvg();

        Assert.Contains("bias ± 1.96 SD", Plots(second: 3));
        Assert.Contains("+1.96 SD", Plots(second: 9));
    }

    [Fact]
    public void Only_reviewed_stretches_count()
    {
        var labels = new LabelledRecording("a.wav", "p", "s", [Cough(10, 11), Cough(500, 501), new(200, 260, "poor_quality")])
        {
            Reviewed = [new(0, 420, "reviewed")],
        };
        var matching = new EventMatching(labels, TimeSpan.FromHours(1), new());

        var hour =
            matching.Count("cough", new[] { 10.0, 50, 230, 500, 900 }.Select(at => Made.Event("cough", at, at + 1))).Single();

        Assert.Equal((new EventCounts(Marked: 1, Found: 2, Matched: 1), 0.1, 1),
            (hour, matching.ReviewedHours.Single(), matching.Unreviewed));
    }

    [Fact]
    public void Agreement_follows_Lin_and_Bland_and_Altman()
    {
        var sums = new EventSums();
        foreach ((int marked, int found) in new[] { (10, 12), (20, 18), (30, 36), (40, 42) })
        {
            sums.Add(new(marked, found, 0), 1);
        }

        // Variances 125 and 153, covariance 135, means 25 and 27. The differences 2, −2, 6 and 2 have a variance of 32/3.
        Assert.Equal(2 * 135.0 / (125 + 153 + 4), sums.Concordance, 12);
        Assert.Equal(2, sums.Bias, 12);
        Assert.Equal(1.96 * Math.Sqrt(32 / 3.0), sums.LimitReach, 12);
    }

    [Fact]
    public void Deleted_detections_are_false_and_the_default_scoring_warns_of_them()
    {
        string wav = Made.SaveBreathing(scratch["set/a.wav"]);
        File.Copy(wav, scratch["set/b.wav"]);
        using var recording = Recording.Open(wav);
        SoundEvent[] sounds = [.. Model.Lung.Detect(recording).Where(e => e.Label != "poor_quality")];
        SoundEvent[] wheezes = Array.FindAll(sounds, e => e.Label == "wheeze");
        int unlabelled = sounds.Count(e => e.Start >= wheezes[0].End || e.End <= wheezes[0].Start);
        scratch.Write("set/a.txt",
            FormattableString.Invariant($"{wheezes[0].Start.TotalSeconds}\t{wheezes[0].End.TotalSeconds}\twheeze\n"));
        scratch.Write("set/b.txt", "");

        JsonNode row =
            JsonNode.Parse(Shell.Auscult("evaluate", scratch["set"], "--model", "lung", "--unit", "event", "--format", "json")
            .Succeeded().Out)[0];

        Assert.Equal(("wheeze", 1), ((string)row["label"], (double)row["sensitivity"]));
        Assert.Equal(0.5 / wheezes.Length, (double)row["precision"], 1e-4);
        Assert.Equal(((2 * wheezes.Length) - 1) * 3600 / 38.0, (double)row["false_events_per_hour"], 0.01);

        Outcome plain = Shell.Auscult("evaluate", scratch["set"], "--model", "lung", "--format", "json").Succeeded();
        Assert.Contains($"{unlabelled} of the events fall in unlabelled time", plain.Error);
        Assert.Equal(0.5, (double)JsonNode.Parse(plain.Out)[0]["precision"]);
    }

    [SkippableFact]
    public void Coughs_agree_with_the_independent_scorer_and_two_models_are_paired()
    {
        string data = Needs.Shared("data/coughs");
        string[] lines = File.ReadAllLines(Path.Join(data, "labels.csv"));
        var byFile = lines.Skip(1).GroupBy(line => line.Split(',')[0]).Where((_, i) => i % 16 == 0).ToList();
        string labels = scratch.Write(
            "labels.csv", string.Join('\n', [lines[0], .. byFile.SelectMany(rows => rows).Select(row => $"{data}/{row}")]));
        string Theirs(string figure, params string[] flags)
        {
            string events =
                Shell.Auscult(["analyze", "--mode", "body", "--format", "csv", .. byFile.Select(rows => $"{data}/{rows.Key}"),
                .. flags]).Succeeded().Out;
            var scores = JsonNode.Parse(Shell.Run(
                Needs.Program("python3"), Needs.Shared("score.py"), "coughs", labels, scratch.Write("e.csv", events), "--json")
                    .Succeeded().Out);
            return ((double)scores.AsObject().Single().Value[figure]).ToString("F9", CultureInfo.InvariantCulture);
        }

        static string Text(double value) => value.ToString("F9", CultureInfo.InvariantCulture);
        var recordings = LabelSet.Load(labels).Recordings;

        var result = new EventEvaluation(recordings, [Model.Body, Model.Body.WithMinConfidence(0.98)], new() { Threads = 1 });

        EventScore own = result.Scores[0], strict = result.Scores[1], change = result.Scores[2];
        Assert.Equal(Theirs("f1"), Text(own.F1.Value));
        Assert.Equal(Theirs("f1", "--min-confidence", "0.98"), Text(strict.F1.Value));
        Assert.Equal(strict.F1, result.Curve(0, "cough")[Array.IndexOf(EventHearing.Confidences, 0.98)].F1);
        Assert.Equal(strict.Sensitivity.Value - own.Sensitivity.Value, change.Sensitivity.Value, 12);

        // A higher threshold only drops events, so no draw of the subjects can gain any, unless the draws are not paired.
        Assert.True(change.Sensitivity is { Value: < 0, High: <= 0 });
        Assert.Contains("Bland-Altman", result.ToSvg());
    }

    [Fact]
    public void A_model_differs_from_itself_by_nothing_in_the_default_scoring()
    {
        Outcome both = Shell.Auscult(
            "evaluate", ToyLabels.Lung(scratch, subjects: 4), "--model", "lung", "--model", "lung", "--format", "json");
        var rows = JsonNode.Parse(both.Succeeded().Out).AsArray().Where(row => (string)row["label"] == "wheeze").ToList();
        Assert.Equal(["lung (A)", "lung (B)", "difference"], rows.Select(row => (string)row["model"]).Distinct());
        Assert.Equal((0, 0), ((double)rows[^1]["balanced_low"], (double)rows[^1]["balanced_high"]));
    }

    private static LabelSpan Cough(double from, double to) => new(from, to, "cough");
}
