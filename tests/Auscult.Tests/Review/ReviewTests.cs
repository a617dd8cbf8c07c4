using System.Net;
using System.Net.Http.Json;
using Auscult.Formats;
using Auscult.Monitor;
using Auscult.Monitor.Review;
using CsCheck;
using OpenQA.Selenium;
using OpenQA.Selenium.Interactions;
using static Auscult.Tests.Reports.Made;

namespace Auscult.Tests.Review;

public sealed class ReviewTests : IDisposable
{
    private readonly Scratch scratch = new();

    private ReviewOptions Options => new(Lung, [Path.Join(scratch.Folder, "study")], scratch["labels.csv"]) { Sample = 4 };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void No_edge_of_a_stretch_cuts_a_detection_and_the_random_parts_tile_the_recording() =>
        Gen.Select(Gen.Int[0, 580], Gen.Int[1, 20]).Array[1, 40].Holds(spans =>
        {
            List<Proposal> events =
                [.. spans.Order().Select(s => new Proposal("a", s.Item1 / 10.0, (s.Item1 + s.Item2) / 10.0, "cough", 1, true))];
            var finder = new StretchFinder("a", 60, events);

            List<Stretch> parts = [.. finder.Parts()];

            Assert.Equal([0, .. parts.Select(part => part.End)], [.. parts.Select(part => part.Start), 60]);
            Assert.All(events, one => Assert.True(finder.Around(one).Holds(one.Start, one.End)));
            var edges = parts.Concat(events.Select(finder.Around)).SelectMany(stretch => new[] { stretch.Start, stretch.End });
            Assert.DoesNotContain(edges, edge => events.Exists(one => one.Start < edge && edge < one.End));
        });

    [Fact]
    public void The_sample_follows_the_seed_and_not_the_threads_and_grows_without_losing_a_step()
    {
        SaveStudy();
        List<Stretch> Drawn(ReviewOptions options) => new ReviewSession(options).Board.Sample.Stretches;
        var session = new ReviewSession(Options);
        List<Stretch> first = session.Board.Sample.Stretches;
        Decide(session, 0, kept: true);

        Assert.Equal(first, Drawn(Options with { LabelsPath = scratch["b.csv"], Threads = 2 }));
        Assert.NotEqual(first, Drawn(Options with { LabelsPath = scratch["c.csv"], Seed = 2 }));
        Assert.Superset(
            new HashSet<StretchKind> { StretchKind.Detection, StretchKind.Random }, first.Select(one => one.Kind).ToHashSet());
        ReviewBoard grown = new ReviewSession(Options with { Sample = 8 }).Board;
        Assert.Equal(first, grown.Sample.Stretches.Take(4));
        Assert.Equal(8, grown.Done.Count);
        Assert.True(grown.Done[0]);
    }

    [Fact]
    public void Each_figure_comes_from_its_own_kind_of_stretch()
    {
        // 29 detections in half an hour, of which 20 are false; and a random stretch with one of them and a miss.
        List<Proposal> found =
            [.. Enumerable.Range(0, 29).Select(i => new Proposal("a", 60 * i, (60 * i) + 1, "cough", 1, true))];
        var sample = new ReviewSample(
            new() { ["a"] = new(1, 1800, "") },
            [.. found.Select(new StretchFinder("a", 1800, found).Around), new("a", 0, 10, StretchKind.Random, null)],
            found, [new("cough", 29, 0.5)]);
        ReviewStep[] steps =
        [
            .. found.Select((one, i) => new ReviewStep(i, new(i, one.Start, one.End, "cough", i < 9))),
            new(29, new(-1, 5, 6, "cough", true)), new(29, null),
        ];

        var row = ReviewScores.Of(new(sample, steps)).Rows.Single().Select(cell => cell.Text);

        // scipy.stats.binomtest(9, 29).proportion_ci(method="wilson") is 0.1728 to 0.4923.
        Assert.Equal(["cough", "29", "29", "31 (17-49)", "40 (29.4-48)", "", "2", "1", "50 (9-91)"], row);
    }

    [Fact]
    public void Nothing_is_overwritten_that_the_review_did_not_write()
    {
        SaveStudy();
        string own = scratch.Write("own.csv", "file,label\nstudy/ann/a.wav,wheeze\n");
        Assert.Throws<ArgumentException>(() => new ReviewSession(Options with { LabelsPath = own }));
        var session = new ReviewSession(Options);
        Assert.Contains("seed 1", Assert.Throws<ArgumentException>(() => new ReviewSession(Options with { Seed = 5 })).Message);
        Assert.Throws<ConflictException>(() => session.Undo(new(session.View().Revision - 1)));

        File.AppendAllText(Options.LabelsPath, "study/ann/a.wav,,1,2,crackle,by hand\n");

        Assert.Throws<ConflictException>(() => Decide(session, 0, kept: true));
        Assert.Throws<InputException>(() => new ReviewSession(Options));
        Assert.Contains("by hand", File.ReadAllText(Options.LabelsPath));
        File.Delete(Options.LabelsPath);
        SaveBreathing(scratch["study/ann/a.wav"], 3);
        SaveBreathing(scratch["study/bob/a.wav"], 3);
        Assert.Contains("has changed", Assert.Throws<InputException>(() => new ReviewSession(Options)).Message);
    }

    [Fact]
    public void A_stored_review_of_version_1_resumes_and_a_damaged_or_newer_one_is_refused()
    {
        string stored = File.ReadAllText(Needs.Fixture("review/version-1.review.json"));
        ReviewState Load(string text)
        {
            scratch.Write("labels.csv.review.json", text);
            return new ReviewStore(Options.LabelsPath).Load();
        }

        ReviewState state = Load(stored);

        Assert.Equal(
            """
            file,subject,start_s,end_s,label,detail
            a.wav,ann,0.500,2.500,reviewed,around a detection
            a.wav,ann,1.000,2.100,crackle,detected as wheeze
            a.wav,ann,7.500,9.500,reviewed,around a near miss
            a.wav,ann,7.500,9.500,normal,nothing there

            """,
            ReviewLabels.Of(new(state.Sample, state.Steps), "normal"));
        Assert.Contains(
            "newer", Assert.Throws<InputException>(() => Load(stored.Replace("\"version\": 1", "\"version\": 2"))).Message);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Load(stored[..200])).Message);
        Assert.Contains(
            "damaged", Assert.Throws<InputException>(() => Load(stored.Replace("\"stretch\": 1", "\"stretch\": 9"))).Message);
    }

    [Fact]
    public async Task The_server_has_the_monitors_guards_and_plays_the_original_at_its_own_rate()
    {
        SaveStudy();
        await using ReviewServer server = await ReviewServer.StartAsync(Options);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = server.Address };
        async Task<HttpStatusCode> With(string header, string value)
        {
            using var request =
                new HttpRequestMessage(HttpMethod.Get, "api/stretches/0/sound.wav") { Headers = { { header, value } } };
            return (await client.SendAsync(request)).StatusCode;
        }

        using var wav = Recording.Open(new MemoryStream(await client.GetByteArrayAsync("api/stretches/0/sound.wav")), "sound");

        Assert.Equal(("127.0.0.1", 8000.0), (server.Address.Host, wav.SampleRateHz));
        Assert.Equal(HttpStatusCode.Forbidden, await With("Host", "other.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await With("Origin", "http://other.example"));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("api/stretches/99")).StatusCode);
        Assert.Equal(
            HttpStatusCode.UnsupportedMediaType, (await client.PostAsync("api/undo", new StringContent("{}"))).StatusCode);
        var outside = new
        {
            revision = 1,
            stretch = 0,
            edit = new { id = (int?)null, start = 500, end = 501, label = "wheeze", kept = true }
        };
        Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsJsonAsync("api/steps", outside)).StatusCode);
    }

    [SkippableTheory]
    [InlineData(Engine.Chromium)]
    [InlineData(Engine.Firefox)]
    public async Task The_keyboard_accepts_rejects_relabels_moves_adds_and_undoes_and_each_step_is_saved(Engine engine)
    {
        SaveStudy();
        ReviewOptions options = Options with { Only = StretchKind.Detection, Labels = ["wheeze"], Pattern = "study/{subject}/*" };
        using var browser = new Browser(engine);
        List<LabelSpan> Saved() => File.ReadAllLines(options.LabelsPath).Length == 1
            ? []
            : [.. LabelSet.Load(options.LabelsPath).Recordings.SelectMany(file => file.Spans)];
        void Press(string keys, Func<bool> until)
        {
            new Actions(browser.Driver).SendKeys(keys).Perform();
            browser.WaitUntil(until, $"the keys {keys}");
        }

        bool Shows(string text) => browser.Text("body").Contains(text, StringComparison.Ordinal);
        await using (ReviewServer server = await ReviewServer.StartAsync(options))
        {
            browser.Open(server.Address.ToString()).Find(".box.chosen");
            browser.WaitUntil(() => browser.Evaluate("document.querySelector('audio').played.length > 0") is true, "sound");
            Press("a", () => Shows("Stretch 2 of 4; 1 done"));
            LabelSpan accepted = Assert.Single(Saved());
            Press("r", () => Shows("50 (9-91)"));
            Assert.Contains(Saved(), span => span.Label == "normal");
            Press("pp2", () => Saved().Exists(span => span.Label == "crackle"));
            Press("hl", () => Saved().Exists(span => span.Label == "crackle" && span.EndSeconds > accepted.EndSeconds));
            Assert.True(Saved().Find(span => span.Label == "crackle").StartSeconds < accepted.StartSeconds);
            Press($"etSoft snore{Keys.Enter}", () => Saved().Exists(span => span is { Label: "soft_snore", Detail: "added" }));
            Assert.Empty(browser.Errors());
        }

        await using ReviewServer again = await ReviewServer.StartAsync(options);
        browser.Open(again.Address.ToString()).WaitUntil(() => Shows("Stretch 3 of 4; 2 done"), "where it stopped");
        Press("uuuuuu", () => Shows("Stretch 2 of 4; 1 done"));
        LabelledRecording left = Assert.Single(LabelSet.Load(options.LabelsPath).Recordings);
        Assert.Equal(("wheeze", "accepted", 1), (left.Spans.Single().Label, left.Spans[0].Detail, left.Reviewed.Count));
        Assert.Equal(Path.GetFileName(Path.GetDirectoryName(left.Path)), left.Subject);
    }

    [Fact]
    public void Two_reviewers_agree_as_Cohens_kappa_says_over_the_time_that_both_heard()
    {
        // The table 20, 5, 10, 15 has a kappa of 0.4 (sklearn.metrics.cohen_kappa_score). Only the first heard the last stretch.
        WavWriter.Save(scratch["a.wav"], new float[110 * 100], 100);
        string Table(string name, int stretches, Func<int, bool> has) =>
            scratch.Write(name, "file,start_s,end_s,label\n" + string.Concat(
            Enumerable.Range(0, stretches)
                .Select(i => $"a.wav,{2 * i},{(2 * i) + 1},reviewed\n" + (has(i) ? $"a.wav,{2 * i}.2,{2 * i}.6,cough\n" : ""))));
        string first = Table("ann.csv", 51, i => i is < 25 or 50);
        string second = Table("bob.csv", 50, i => i is < 20 or (>= 25 and < 35));

        Outcome outcome = Shell.Auscult("review", "--agreement", first, second, "--format", "csv").Succeeded();

        Assert.Equal("cough,50,20,5,10,0.7,0.4,25,30,20,0.727", outcome.Lines[1]);
    }

    [Fact]
    public void Evaluate_and_train_take_the_labels_as_they_are()
    {
        SaveStudy();
        var session =
            new ReviewSession(Options with { Sample = 100, Only = StretchKind.Detection, Pattern = "study/{subject}/*" });
        for (int i = 0; i < session.Board.Done.Count; i++)
        {
            Decide(session, i, kept: i % 3 > 0);
        }

        var wheezes = session.Board.Marks.Where(mark => mark.Label == "wheeze").ToList();
        string[][] rows =
        [
            .. Shell.Auscult("evaluate", Options.LabelsPath, "--model", "lung", "--format", "csv").Succeeded()
                .Lines.Select(line => line.Split(',')),
        ];

        string precision = rows.First(row => row.Contains("wheeze"))[Array.IndexOf(rows[0], "precision")];
        Assert.Equal(wheezes.Average(mark => mark.IsAccepted ? 1 : 0), Convert.ToDouble(precision, null), tolerance: 1e-3);
        Shell.Auscult("train", Options.LabelsPath, "--from", "lung", "--out", scratch["own.model"], "--threads", "1").Succeeded();
    }

    private static void Decide(ReviewSession session, int stretch, bool kept)
    {
        foreach (MarkView mark in session.View(stretch).Task.Marks.Where(mark => mark.State == MarkState.Open))
        {
            session.Take(new(session.View().Revision, stretch, new(mark.Id, mark.Start, mark.End, mark.Label, kept)));
        }
    }

    private void SaveStudy()
    {
        SaveBreathing(scratch["study/ann/a.wav"]);
        SaveBreathing(scratch["study/bob/a.wav"]);
    }
}
