using System.Numerics.Tensors;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;
using OpenQA.Selenium.Interactions;
using static Auscult.Tests.Reports.Made;

namespace Auscult.Tests.Reports;

public sealed class ReportBrowserTests : IDisposable
{
    private const string Hostile = "<img src=x onerror=alert(1)><!--<script>&\"'";

    private readonly Scratch scratch = new();
    private Browser browser;

    public void Dispose()
    {
        browser?.Dispose();
        scratch.Dispose();
    }

    [SkippableTheory]
    [InlineData(Engine.Chromium)]
    [InlineData(Engine.Firefox)]
    public void A_click_on_an_event_plays_its_sound_and_the_spectrogram_shows_its_pitch(Engine engine)
    {
        // Silence but for a tone of 500 Hz from 4 to 6 s.
        float[] samples =
            [.. Enumerable.Range(0, 80_000).Select(i => i is >= 32_000 and < 48_000 ? Tone(i, 500, 8000) / 1000 : 0)];
        var report = new AnalysisReport("Tone", Lung);
        Add(report, "tone.wav", 10, () => Recording.FromSamples(samples, 8000), Event("wheeze", 4, 6) with { PitchHz = 500 });
        Show(report, engine);

        browser.Click(".box");

        float[] heard = Heard();
        Assert.Equal(2.3 * 8000, heard.Length, tolerance: 8);
        float[] tone = [.. Enumerable.Range(0, 8000).Select(i => Tone(i, 500, 8000))];
        Assert.InRange(Enumerable.Range(4000, 16)
            .Max(lag => TensorPrimitives.CosineSimilarity<float>(heard.AsSpan(lag, 8000), tone)), 0.99, 1.001);
        Assert.InRange(TensorPrimitives.Max<float>(heard), 0.5, 1);
        double melShare = Math.Log(1 + (500 / 700.0)) / Math.Log(1 + (2000 / 700.0));
        Assert.Equal(melShare, Convert.ToDouble(browser.Evaluate("""
            (canvas => {
              const pixels = canvas.getContext("2d").getImageData(canvas.width / 2, 0, 1, canvas.height).data;
              const column = pixels.filter((_, i) => i % 4 == 0);
              const most = Math.max(...column);
              return 1 - (column.indexOf(most) + column.lastIndexOf(most)) / 2 / canvas.height;
            })(document.getElementById("spectrogram"))
            """), null), tolerance: 0.015);
        Assert.Contains("Model card", browser.Text("main"));
        Assert.Empty(browser.Errors());
    }

    [SkippableTheory]
    [InlineData(Engine.Chromium)]
    [InlineData(Engine.Firefox)]
    public void A_folder_can_be_searched_and_sorted_and_its_names_stay_text(Engine engine)
    {
        var report = new AnalysisReport(Hostile, Lung);
        Recording Breaths() => Recording.FromSamples(Breathing.Samples, 8000);
        Add(report, "ward/quiet.wav", 19, Breaths);
        Add(report, $"ward/{Hostile}", 19, Breaths, Event(Hostile + "</script>", 1, 2), Event("wheeze", 3, 4));
        Add(report, "ward/worst.wav", 19, Breaths, Event("wheeze", 1, 9));
        report.Failed(Hostile, new(Hostile, Hostile));
        Show(report, engine);

        Assert.Equal($"ward/{Hostile}", browser.Text("#name"));
        Assert.Equal(Hostile + "</script>", browser.Text("#rows .dot"));
        browser.All("#files th").Single(head => head.Text.Contains("wheezing", StringComparison.Ordinal)).Click();
        Assert.Equal("worst.wav", browser.Text("#files td"));
        browser.Press("#search", "QUIET");
        Assert.Single(browser.All("#files tbody tr:not([hidden]) button")).Click();
        browser.WaitUntil(() => browser.Text("#name") == "ward/quiet.wav", "the other file");
        Assert.Empty(browser.All("img, .box"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void A_journal_plays_its_clips_by_keyboard_and_the_rest_say_that_they_have_none()
    {
        SoundEvent[] events = [Event("wheeze", 600, 601, 0.5), Event("crackle", 7200, 7201, 0.9)];
        float[] clip = [.. Enumerable.Range(0, 48_000).Select(i => Tone(i, 300, 16_000))];
        var start = new DateTimeOffset(2026, 3, 1, 23, 0, 0, TimeSpan.FromHours(-5));
        Show(new AnalysisReport("Night", Lung).AddJournal(new("bed", start, TimeSpan.FromHours(8), events)
        {
            ClipOf = sound => sound == events[1] ? new(TimeSpan.FromSeconds(7199), clip, 16_000) : null,
        }));

        browser.Driver.FindElement(OpenQA.Selenium.By.TagName("body")).SendKeys("n");

        Assert.Equal(1.3 * 8000, Heard().Length, tolerance: 8);
        Assert.Equal("01:00:00.00", browser.Text("#rows .chosen button"));
        browser.Click("#only-kept");
        browser.Click("#rows button");
        Assert.Equal("The page does not hold this sound.", browser.Text("#status"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void Sound_that_the_page_lacks_plays_from_the_recording_once_it_is_picked()
    {
        var report = new AnalysisReport("Picked", Lung);
        Add(report, "far/away/a.wav", 19, reopen: null, Event("wheeze", 8, 9));
        Show(report);

        browser.Press("#pick", SaveBreathing(scratch["a.wav"]));
        browser.Click(".playable");

        browser.WaitUntil(() =>
            browser.Evaluate("(a => a.paused && a.played.length > 0)(document.querySelector('audio'))") is true, "the end");
        object startS = browser.Evaluate("(played => played.start(played.length - 1))(document.querySelector('audio').played)");
        Assert.Equal(7.85, Convert.ToDouble(startS, null), tolerance: 0.1);
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void A_pulse_shows_its_wave_and_beats_and_offers_no_sound()
    {
        var analyzer = Analyzer.ForPulse() with { CopiesPipes = true };
        var report = new AnalysisReport("Pulse", analyzer);
        using var wave =
            Recording.FromSamples(Enumerable.Range(0, 6000).Select(i => MathF.Pow(Tone(i, 0.5, 100), 8)).ToArray(), 100);
        report.Finished(analyzer.Analyze(wave, beat => report.Found(wave.Name, beat)));
        Show(report);

        Assert.InRange(browser.All(".box.instant").Count, 11, 13);
        Assert.False(browser.Find("#play").Displayed || browser.Find("#spectrogram").Displayed);
        Assert.Empty(browser.Errors());
    }

    [SkippableTheory]
    [InlineData(Engine.Chromium)]
    [InlineData(Engine.Firefox)]
    public void A_picked_original_is_known_by_its_content_and_plays_its_channel_loud_enough(Engine engine)
    {
        // A faint tone on the second channel, and no event.
        string Save(string name, double hertz)
        {
            float[] frames = [.. Enumerable.Range(0, 160_000).Select(i => i % 2 == 0 ? 0 : Tone(i / 2, hertz, 8000) / 300)];
            WavWriter.Save(scratch[name], frames, 8000, channels: 2, encoding: WavEncoding.Pcm16);
            return scratch[name];
        }

        var report = new AnalysisReport("Picked", Lung) { OmitsSound = true };
        using (Recording recording = Recording.Open(Save("a.wav", 300), new() { Channel = "2" }))
        {
            report.Finished(Lung.Analyze(recording));
        }

        Show(report, engine);
        browser.Evaluate("""
            (connect => AudioNode.prototype.connect = function (to, ...rest) {
              if (to instanceof AudioDestinationNode) connect.call(this, window.meter = new AnalyserNode(this.context));
              return connect.call(this, to, ...rest);
            })(AudioNode.prototype.connect) && 0
            """);

        browser.Press("#pick", Save("other/a.wav", 301));
        browser.WaitUntil(() => Status == "That a.wav is not the recording that was analysed.", "the refusal");
        browser.Evaluate("document.getElementById('pick').value = ''");
        browser.Press("#pick", Save("renamed.wav", 300));
        browser.WaitUntil(() => Status.StartsWith("All of", StringComparison.Ordinal), "the original");
        browser.Click("#play");

        const string Peak = "(wave => (window.meter?.getFloatTimeDomainData(wave), Math.max(...wave)))(new Float32Array(2048))";
        browser.WaitUntil(() => Convert.ToDouble(browser.Evaluate(Peak), null) is > 0.4 and < 1, "a loud tone");
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void A_night_is_gone_through_from_the_place_in_view_and_by_its_rows_and_lanes()
    {
        // The clocks of Berlin go from 02:00 to 03:00, three and a half hours in.
        SoundEvent[] events =
        [
            Event("cough", 100, 101), Event("cough", 9000, 9001, 0.5), Event("drinking", 14_400, 14_404, 0.5),
            Event("cough", 14_410, 14_411, 0.5), Event("cough", 20_000, 20_001, 0.5), Event("cough", 25_000, 25_001, 0.5),
        ];
        var start = new DateTimeOffset(2024, 3, 30, 22, 30, 0, TimeSpan.FromHours(1));
        Show(new AnalysisReport("Night", Body)
            .AddJournal(new("bed", start, TimeSpan.FromHours(8), events) { Zone = "Europe/Berlin" }));
        string Chosen() => $"{browser.Text("#rows .chosen button")} {browser.Text("#rows .chosen .dot")}";
        void ClickAt(string selector, double seconds, double down)
        {
            var target = browser.Find(selector);
            browser.Evaluate("scrollTo(0, 0)");
            new Actions(browser.Driver).MoveToElement(
                target, (int)(target.Size.Width * ((seconds / 28_800) - 0.5)), (int)(target.Size.Height * (down - 0.5))).Click()
                    .Perform();
        }

        browser.Click("#next");
        Assert.Equal("22:31:40.00 cough", Chosen());
        ClickAt("#whole-time", 17_000, 0.5);
        browser.Click("#next");
        Assert.Equal("05:03:20.00 cough", Chosen());
        ClickAt("#whole-time", 12_000, 0.5);
        browser.Click("#previous");
        Assert.Equal("01:00:00.00 cough", Chosen());

        ClickAt("#lanes canvas", 14_405, 0.25);
        Assert.Equal("03:30:10.00 cough", Chosen());
        ClickAt("#lanes canvas", 14_405, 0.75);
        Assert.Equal("03:30:00.00 drinking (experimental)", Chosen());

        var rows = browser.All("tr[data-from] button");
        Assert.Equal(["22:30", "23:00", "00:00", "01:00", "03:00"], rows.Take(5).Select(row => row.Text));
        rows.Single(row => row.Text == "06:00").Click();
        Assert.Equal("06:26:40.00 cough", Chosen());
        rows.Single(row => row.Text.StartsWith("drink", StringComparison.Ordinal)).Click();
        Assert.Equal("03:30:00.00 drinking (experimental)", Chosen());
        Assert.Contains("next and previous event", browser.Text("#keys"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void An_event_of_which_the_page_holds_a_stub_is_not_marked_playable()
    {
        SoundEvent[] events = [Event("wheeze", 10, 11), Event("crackle", 11.85, 14)];
        float[] clip = [.. Enumerable.Range(0, 24_000).Select(i => Tone(i, 300, 8000))];
        Show(new AnalysisReport("t", Lung).AddJournal(new("bed", DateTimeOffset.UnixEpoch, TimeSpan.FromSeconds(20), events)
        {
            ClipOf = sound => sound == events[0] ? new(TimeSpan.FromSeconds(9), clip, 8000) : null,
        }));

        browser.Click("#only-kept");

        Assert.Equal([true, false], browser.All("#rows .link").Select(link => link.GetAttribute("class").Contains("playable")));
    }

    [SkippableFact]
    public void A_long_table_of_files_leads_with_findings_sorts_from_its_top_and_names_its_limits()
    {
        string[] words = ["absent", "present", "uncertain"];
        var report = new AnalysisReport("Ward", Lung);
        for (int i = 0; i < 45; i++)
        {
            SoundEvent[] events = [.. Enumerable.Range(0, i + 1).Select(n => Event("wheeze", 2 * n, (2 * n) + 1))];
            Array.ForEach(events, sound => report.Found($"{i}.wav", sound));
            report.Finished(SummaryOf(Lung, 300, events, $"{i}.wav", wheezeFinding: words[i % 3]));
        }

        Show(report);
        const string Scrolled = "document.querySelector('#files .scroll').scrollTop";
        Assert.Equal("Wheeze: present in 15 of 45 recordings", browser.Text("main > :first-child b"));
        Assert.NotEqual(0L, browser.Evaluate(Scrolled));

        browser.All("#files th")[1].Click();

        Assert.Equal(0L, browser.Evaluate(Scrolled));
        Assert.Equal(
            "present,uncertain,absent",
            browser.Evaluate("[...new Set([...document.querySelectorAll('#files .finding')].map(e => e.textContent))].join()"));
        browser.Click("#files td button");
        browser.UntilText("main", "the 40 files with most events");
        browser.Press("#search", "nobody");
        Assert.Equal("No file in this table matches “nobody”.", browser.Text("#matches"));
        Assert.Empty(browser.Errors());
    }

    private string Status => browser.Text("#status");

    private static float Tone(int sample, double hertz, double rateHz) => (float)Math.Sin(2 * Math.PI * hertz * sample / rateHz);

    private static void Add(
        AnalysisReport report, string name, double seconds, Func<Recording> reopen, params SoundEvent[] events)
    {
        Array.ForEach(events, sound => report.Found(name, sound));
        report.Finished(SummaryOf(Lung, seconds, events, name, reopen));
    }

    private void Show(AnalysisReport report, Engine engine = Engine.Chromium)
    {
        report.Save(scratch["report.html"]);
        browser = new Browser(engine).Open(scratch["report.html"]);

        // The page's policy forbids fetching its own blobs back, so they are noted as they are made.
        browser.Evaluate("(make => URL.createObjectURL = blob => make(window.lastBlob = blob))(URL.createObjectURL) && 0");
        browser.Find("#time span");
    }

    /// <summary>The samples that the page's audio element is playing, at 8 kHz.</summary>
    private float[] Heard()
    {
        browser.WaitUntil(() => browser.Evaluate("document.querySelector('audio').currentTime > 0") is true, "sound");
        string base64 =
            (string)browser.Evaluate("lastBlob.arrayBuffer().then(b => btoa(String.fromCharCode(...new Uint8Array(b))))");
        using var wav = Recording.Open(new MemoryStream(Convert.FromBase64String(base64)), "heard");
        Assert.Equal(8000, wav.SampleRateHz);
        return wav.ReadToEnd();
    }
}
