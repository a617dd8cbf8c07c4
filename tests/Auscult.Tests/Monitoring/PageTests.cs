using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Monitor.Sources;
using OpenQA.Selenium;

namespace Auscult.Tests.Monitoring;

public class PageTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    /// <summary>Notes the settings of the track that the page is given.</summary>
    private const string WatchMicrophone = """
        (open => void (navigator.mediaDevices.getUserMedia = async (wanted) => {
            const stream = await open.call(navigator.mediaDevices, wanted);
            window.track = stream.getAudioTracks()[0].getSettings();
            return stream;
        }))(navigator.mediaDevices.getUserMedia)
        """;

    /// <summary>Firefox cannot take a file for its microphone, so the page gets a stream that loops these samples.</summary>
    private const string LoopAsMicrophone = """
        const samples = new Float32Array(Uint8Array.from(atob(arguments[0]), (byte) => byte.charCodeAt(0)).buffer);
        navigator.mediaDevices.getUserMedia = async (wanted) => {
            const context = (window.loop = new AudioContext());
            const buffer = new AudioBuffer({ length: samples.length, sampleRate: 8000 });
            buffer.copyToChannel(samples, 0);
            const player = new AudioBufferSourceNode(context, { buffer, loop: true });
            const { stream } = player.connect(context.createMediaStreamDestination());
            player.start();
            window.track = wanted.audio;
            return stream;
        };
        """;

    [SkippableTheory]
    [InlineData(Engine.Chromium)]
    [InlineData(Engine.Firefox)]
    public async Task A_recording_as_the_microphone_gives_events_clips_history_and_a_report_at_phone_width_by_keyboard(
        Engine engine)
    {
        await using var rig = new Rig(realModels: true);
        await rig.Start(rig.Options with { Sources = [SourceSpec.Parse("browser", SoundMode.Lung)] });
        float[] sound = PublicSounds.Wheezing();
        using Browser browser = engine == Engine.Chromium ? WithMicrophone(rig, sound) : new(engine);
        browser.Resize(360, 740);
        browser.Open(rig.Server.Address.ToString()).Find("[data-state=waiting]");
        browser.Driver.ExecuteScript(
            engine == Engine.Chromium ? WatchMicrophone : LoopAsMicrophone,
            Convert.ToBase64String(MemoryMarshal.AsBytes(sound.AsSpan())));
        browser.Press("#microphone-switch", Keys.Enter);

        browser.Find("#latest-events .play:enabled");
        Assert.Equal(
            "false,false,false",
            browser.Evaluate("[track.echoCancellation, track.noiseSuppression, track.autoGainControl].join()"));
        await Rig.Until(async () => (await rig.List("events?label=wheeze")).Count > 0, "a wheeze");
        browser.Press("#microphone-switch", Keys.Enter);
        browser.Find("[data-state=stopped]");
        browser.Evaluate("scrollTo(0, 0)");
        const string Colours =
            "(c => new Set(c.getContext('2d').getImageData(0, 0, c.width, c.height).data).size)"
            + "(document.querySelector('canvas'))";
        browser.WaitUntil(() => (long)browser.Evaluate(Colours) > 100, "a spectrogram");

        string id = browser.Find("#latest-events li:has(.play:enabled)").GetDomAttribute("data-id");
        string row = $"#latest-events [data-id='{id}']";
        browser.Press($"{row} .play", Keys.Space);
        browser.WaitUntil(() => browser.Evaluate("document.querySelector('#player').played.length > 0") is true, "the clip");

        // Stopping may have cut the clip short, but not its event.
        JsonNode played = await rig.Get($"events/{id}");
        Assert.InRange(
            Convert.ToDouble(browser.Evaluate("document.querySelector('#player').duration"), null),
            (double)played["end_s"] - (double)played["start_s"], 8);
        browser.Press($"{row} select", "Normal" + Keys.Tab);
        browser.Driver.SwitchTo().ActiveElement().SendKeys(Keys.Enter);
        Assert.Equal("Normal", browser.Text($"{row}.reviewed b"));
        Assert.Equal("normal", (string)(await rig.Get($"events/{id}"))["label"]);

        foreach (var (view, shown) in
            new[] { ("live", ".source"), ("settings", ".rule"), ("teach", "#steps button"), ("history", ".chart") })
        {
            browser.Press($"a[href='#{view}']", Keys.Enter);
            browser.UntilShown(shown);
            Assert.Equal(true, browser.Evaluate("document.documentElement.scrollWidth <= innerWidth"));
        }

        Assert.Contains("Time wheezing", browser.Text(".chart h2"));
        Assert.Equal(
            true,
            browser.Evaluate("performance.getEntriesByType('resource').every(each => each.name.startsWith(location.origin))"));
        Assert.Empty(browser.Errors());

        string link = browser.Property("#export-reports a", "href");
        string report = rig.Files.Write("report.html", await rig.Http.GetByteArrayAsync(link));
        Assert.Contains("wheeze", browser.Open(report).Text("body"), StringComparison.OrdinalIgnoreCase);
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public async Task Behind_a_token_the_page_keeps_names_as_text_takes_settings_and_outlives_a_restart()
    {
        await using var rig = new Rig();
        using var certificate = RequestGuardTests.Certificate(rig.Files);
        var secured = rig.Options with { Certificate = certificate, Token = RequestGuardTests.Token };
        await rig.Start(secured);
        using Browser browser = WithMicrophone(
            rig, LoudnessDetectors.Scene("....."), "--allow-insecure-localhost", "--ignore-certificate-errors");
        browser.Open($"{rig.Server.Address}#settings");
        browser.Press("#token", $"“{RequestGuardTests.Token}”{Keys.Enter}");
        browser.WaitUntil(() => browser.Text("#toast").StartsWith("The token is wrong", StringComparison.Ordinal), "the refusal");
        browser.Type("#token", RequestGuardTests.Token + Keys.Enter);

        // The last rule goes off: on a busy machine it would report the sources below as lost.
        browser.Press(".rule:last-child [type=checkbox]", Keys.Space);
        browser.Type(".rule [name=percent]", "1" + Keys.Enter);
        await Rig.Until(() => rig.Server.Services.Settings.Rules[0].Percent == 1, "the settings");
        browser.Click("a[href='#live']");
        rig.Play(".xx.", Markup);
        browser.UntilText("#open-alerts li", Markup);
        browser.UntilText("#latest-events li", Markup);
        browser.WaitUntil(() => browser.Text(".source h2") == Markup, "the source's name");
        Assert.Empty(browser.All("main img"));
        browser.Press("#open-alerts button", Keys.Enter);
        browser.UntilCount("#open-alerts li", 0);
        Array.ForEach(["a", "b", "c"], name => rig.Play(".xx.", name));
        browser.WaitUntil(() => browser.Text("#show-alerts") == "Show 1 more", "three alerts");
        browser.Press("#acknowledge-all", Keys.Enter);
        browser.UntilCount("#open-alerts li", 0);

        browser.Click("#microphone-switch");
        await Rig.Until(() => rig.Server.Sources.Find("microphone")?.Status.HeardS > 0, "the microphone");
        int port = rig.Server.Address.Port;
        await rig.Stop();
        browser.WaitUntil(() => browser.Find("#problem").Displayed && browser.All("[data-state=live]").Count == 0, "the warning");
        await rig.Start(secured with { Port = port });
        browser.Find("[data-state=live]");

        browser.Click("a[href='#settings']");
        browser.Press("#erase", Keys.Enter);
        browser.Press("#erase-confirm", Keys.Enter);
        browser.UntilCount("#latest-events li", 0);
        browser.Open("about:blank");
        await Rig.Until(() => rig.Server.Sources.All is [{ Status.State: SourceState.Gap }], "the gap that a closed tab leaves");

        browser.Open(rig.Server.Address.ToString()).Click("#sign-out");
        browser.Find("#sign-in:not([hidden])");
    }

    [SkippableFact]
    public async Task The_guide_records_takes_from_the_microphone_trains_shows_the_score_and_switches()
    {
        await using var rig = await new Rig(realModels: true).Start();
        using Browser browser = WithMicrophone(rig, PublicSounds.Body("dog bark").ElementAt(1));
        browser.Open($"{rig.Server.Address}#teach");
        browser.Press("#own-label", "Dog bark" + Keys.Enter);
        browser.Click("#teach-microphone");
        browser.Find("#teach-source [value=microphone]");
        while (browser.All("#takes li").Count < 3)
        {
            // On a busy machine the sound can break off, and the guide then asks for the take again.
            browser.Press("#record", Keys.Enter);
            browser.Find("#record[aria-disabled=false]");
            await Rig.Until(async () => (string)(await rig.Source())["state"] == "live", "the microphone");
        }

        browser.Press("#train", Keys.Enter);
        JsonNode teaching = null;
        await Rig.Until(
            async () => ((teaching = await rig.Get("teaching"))["grades"] ?? teaching["problem"]) is not null, "the training");
        Assert.Null(teaching["problem"]);
        Assert.Equal("1 of 1", browser.Text("#score b"));
        Assert.True(browser.Find("#use-model").Selected);
        browser.WaitUntil(() => browser.Text("#use-note") == "In use for microphone.", "the source that uses it");
        browser.Press("a[href='#live']", Keys.Enter);
        browser.UntilText("#latest-events", "Dog bark microphone");
        Assert.Equal(["lung", "body"], browser.All(".modes input:checked").Select(box => box.GetDomProperty("value")));

        browser.Press("a[href='#settings']", Keys.Enter);
        browser.Driver.Navigate().Refresh();
        browser.Find(".rule option[value=dog_bark]");
    }

    internal static Browser WithMicrophone(Rig rig, float[] sound, params string[] switches)
    {
        WavWriter.Save(rig.Files["microphone.wav"], sound, 8000, encoding: WavEncoding.Pcm16);
        return new(
        [
            "--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream",
            $"--use-file-for-fake-audio-capture={rig.Files["microphone.wav"]}", .. switches,
        ]);
    }
}
