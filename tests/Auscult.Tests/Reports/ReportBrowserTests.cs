using System.Numerics.Tensors;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;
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

    [SkippableFact]
    public void A_click_on_an_event_plays_its_sound_and_the_spectrogram_shows_its_pitch()
    {
        // Silence but for a tone of 500 Hz from 4 to 6 s.
        float[] samples =
            [.. Enumerable.Range(0, 80_000).Select(i => i is >= 32_000 and < 48_000 ? Tone(i, 500, 8000) / 1000 : 0)];
        var report = new AnalysisReport("Tone", Lung);
        Add(report, "tone.wav", 10, () => Recording.FromSamples(samples, 8000), Event("wheeze", 4, 6) with { PitchHz = 500 });
        Show(report);

        browser.Find(".box").Click();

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
        Assert.Contains("Model card", browser.Find("main").Text);
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void A_folder_can_be_searched_and_sorted_and_its_names_stay_text()
    {
        var report = new AnalysisReport(Hostile, Lung);
        Recording Breaths() => Recording.FromSamples(Breathing.Samples, 8000);
        Add(report, "ward/quiet.wav", 19, Breaths);
        Add(report, $"ward/{Hostile}", 19, Breaths, Event(Hostile + "</script>", 1, 2), Event("wheeze", 3, 4));
        Add(report, "ward/worst.wav", 19, Breaths, Event("wheeze", 1, 9));
        report.Failed(Hostile, new(Hostile, Hostile));
        Show(report);

        Assert.Equal($"ward/{Hostile}", browser.Find("#name").Text);
        Assert.Equal(Hostile + "</script>", browser.Find("#rows .dot").Text);
        browser.All("#files th").Single(head => head.Text.Contains("wheezing", StringComparison.Ordinal)).Click();
        Assert.Equal("worst.wav", browser.Find("#files td").Text);
        browser.Find("#search").SendKeys("QUIET");
        Assert.Single(browser.All("#files tbody tr:not([hidden]) button")).Click();
        browser.WaitUntil(() => browser.Find("#name").Text == "ward/quiet.wav", "the other file");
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
        Assert.Equal("01:00:00.00", browser.Find("#rows .chosen button").Text);
        browser.Find("#only-kept").Click();
        browser.Find("#rows button").Click();
        Assert.Equal("The page does not hold this sound.", browser.Find("#status").Text);
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void Sound_that_the_page_lacks_plays_from_the_recording_once_it_is_picked()
    {
        var report = new AnalysisReport("Picked", Lung);
        Add(report, "far/away/a.wav", 19, reopen: null, Event("wheeze", 8, 9));
        Show(report);

        browser.Find("#pick").SendKeys(SaveBreathing(scratch["a.wav"]));
        browser.Find(".playable").Click();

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

    private static float Tone(int sample, double hertz, double rateHz) => (float)Math.Sin(2 * Math.PI * hertz * sample / rateHz);

    private static void Add(
        AnalysisReport report, string name, double seconds, Func<Recording> reopen, params SoundEvent[] events)
    {
        Array.ForEach(events, sound => report.Found(name, sound));
        report.Finished(SummaryOf(Lung, seconds, events, name, reopen));
    }

    private void Show(AnalysisReport report)
    {
        report.Save(scratch["report.html"]);
        browser = new Browser().Open(scratch["report.html"]);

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
