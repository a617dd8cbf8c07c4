using Auscult.Monitor.Sources;
using OpenQA.Selenium;
using static Auscult.Tests.Monitoring.LoudnessDetectors;

namespace Auscult.Tests.Monitoring;

/// <summary>The page never loses, keeps or shows anything against the user's wish.</summary>
public class PageGuardTests
{
    internal static readonly object AnyCough =
        new { name = "Any", kind = "count", label = "cough", count = 1, minutes = 1, cooldown_minutes = 0 };

    [SkippableTheory]
    [InlineData(Engine.Chromium)]
    [InlineData(Engine.Firefox)]
    public async Task A_night_opens_across_midnight_and_is_filtered_corrected_reloaded_and_removed(Engine engine)
    {
        await using var rig = await new Rig().Start();
        var midnight = new DateTimeOffset(DateTime.Today.AddDays(-20));
        rig.Play("..x....x....x.x....x..", mode: "body", start: midnight.AddSeconds(-10));
        using var browser = new Browser(engine);
        browser.Open($"{rig.Server.Address}#history");
        browser.UntilText(".chart h2 span", "5 in all");
        Assert.Equal("night", browser.Property("#history-days", "value"));
        Assert.Equal($"{midnight.AddDays(-1):yyyy-MM-dd}", browser.Property("#history-date", "value"));
        browser.UntilCount("#period-events li", 5);

        browser.Click("#period-events [data-id='5'] .reject");
        browser.UntilText(".chart h2 span", "4 in all");
        browser.Click("#filter-unchecked");
        browser.UntilCount("#period-events li", 4);
        browser.All("#filter-step option").Single(option => option.Text == "00:00").Click();
        browser.UntilCount("#period-events li", 2);
        browser.Driver.Navigate().Refresh();
        browser.UntilCount("#period-events li", 2);

        Assert.True(browser.Find("#filter-unchecked").Selected);
        browser.Click("#filter-label option[value=laugh]");
        browser.Find("#period-events[data-empty^='No event matches']:empty");

        browser.Click("#period-runs button");
        browser.Click("#question-yes");
        browser.UntilText("#charts", "Nothing was heard");
        Assert.Empty(await rig.List("events"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public async Task Settings_are_not_saved_over_another_pages_nor_lost_nor_lowered_without_a_word()
    {
        await using var rig = await new Rig().Start();
        rig.Play("..x..");
        using Browser browser = new Browser().Open($"{rig.Server.Address}#settings");
        browser.UntilText(".rule[data-id=Coughing] .warning", "cannot fire: no source listens for cough");
        browser.Type("#journal-days", "400");
        browser.Click("a[href='#live']");
        await rig.SetLimits(clipDays: 5);
        browser.Click("#unsaved a");
        Assert.Equal("400", browser.Property("#journal-days", "value"));
        browser.Click("#save-settings");
        browser.Click("#stale-settings button");
        browser.Find("#unsaved[hidden]");
        Assert.Equal((365, 5), (rig.Server.Services.Settings.JournalDays, rig.Server.Services.Settings.ClipDays));
        Assert.Equal("5", browser.Property("#clip-days", "value"));

        browser.Type("#clip-days", "0" + Keys.Enter);
        browser.UntilText("#question-text", "0 events, 1 clip and");
        browser.Click("#question-no");
        browser.Click("#discard-settings");
        browser.Find("#unsaved[hidden]");

        rig.Clock.Skipped = TimeSpan.FromDays(463);
        rig.Server.Services.Sweep();
        browser.UntilText("#held-sweep", "1 event, 1 clip");
        browser.Click("#sweep");
        browser.Click("#question-yes");
        browser.Find("#held-sweep[hidden]");
        Assert.Empty(await rig.List("events"));
    }

    [SkippableFact]
    public async Task Alerts_stay_in_sight_and_go_one_at_a_time_and_what_is_deleted_elsewhere_goes_here()
    {
        await using var rig = await new Rig().Start();
        await rig.SetRules(AnyCough);
        using Browser browser = new Browser().Resize(800, 500).Open($"{rig.Server.Address}#history");
        using (StreamInput input = rig.Listen(mode: "body"))
        {
            input.Push([.. Scene("..x"), .. Scene(".")[..4000], .. Scene("x...")]);
        }

        browser.UntilCount("#open-alerts li", 2);
        browser.Driver.Navigate().Refresh();
        browser.Click("#period-events [data-id='1'] option[value=speech]");
        browser.UntilText("#period-events [data-id='1'] .warning", "1 clip of neighbouring events");
        browser.Click("#period-events [data-id='1'] .verdict");
        browser.UntilText("#toast", "Also deleted: 1 clip");
        browser.UntilCount("#period-events .play:disabled", 2);

        browser.Evaluate("scrollTo(0, document.body.scrollHeight)");
        Assert.Equal(
            true, browser.Evaluate("scrollY > 300 && document.querySelector('#open-alerts').getBoundingClientRect().top >= 0"));
        browser.Evaluate("void (window.realFetch = fetch, window.fetch = () => Promise.reject(new TypeError()))");
        browser.Click("#open-alerts button");
        browser.UntilText("#toast", "cannot be reached");
        Assert.Equal(2, browser.All("#open-alerts li").Count);
        browser.Evaluate("void (window.fetch = realFetch)");

        // The second click lands on the next alert's button, which has taken the first one's place.
        browser.Click("#open-alerts button");
        browser.UntilCount("#open-alerts li", 1);
        browser.Evaluate(SecondClick("#open-alerts button"));
        browser.Evaluate("fetch('api/status').then(() => 0)");
        Assert.Equal([false, true], (await rig.List("alerts")).Select(alert => alert["acknowledged"] is not null));

        await rig.Send("DELETE", "data");
        browser.UntilText("#charts", "Nothing was heard");
        browser.UntilCount("#open-alerts li, #period-alerts li, .events li, #period-runs li", 0);
    }

    [SkippableFact]
    public async Task One_take_after_another_stops_with_its_button_on_leaving_the_view_and_on_deleting_everything()
    {
        await using var rig = new Rig();
        await rig.Start(rig.Options with { AskPlace = true });
        using Browser browser = PageTests.WithMicrophone(rig, Scene(".x"));
        browser.Open(rig.Server.Address.ToString()).Click("#microphone-switch");
        browser.Click(".place [value=room]");
        browser.Find(".place[hidden]");
        Assert.Equal("body", (string)(await rig.Source())["mode"]);

        browser.Click("a[href='#teach']");
        browser.Click("#hands-free");
        Func<Task>[] stops =
        [
            () => Task.Run(() => browser.Click("#take-stop")),
            () => rig.Send("DELETE", "data"),
            () => Task.Run(() => browser.Click("a[href='#settings']")),
        ];
        foreach (Func<Task> stop in stops)
        {
            browser.Find("#teach-source [value=microphone]");
            browser.Press("#record", Keys.Enter);
            browser.UntilText("#take-sign", "Recording a take");
            await stop();
            browser.Find("#record[aria-disabled=false]");
            browser.Find("#take-sign[hidden]");
            Assert.StartsWith("Stopped", browser.Property("#take-cue", "textContent"));
        }

        Assert.Empty((await rig.Get("teaching"))["takes"].AsArray());
        browser.Click("#microphone-sign button");
        await rig.UntilState("stopped");
    }

    [SkippableFact]
    public async Task A_new_detector_shows_on_the_page_by_its_definition_alone()
    {
        await using var rig = new Rig(realModels: true);
        await rig.Start(rig.Options with { Catalogue = ClockworkDefinition.Catalogue });
        rig.Play(ClockworkDefinition.Scene, mode: "clockwork", start: DateTime.Today.AddHours(-12));
        using Browser browser = new Browser().Open(rig.Server.Address.ToString());
        browser.UntilText(".modes label:has(input:checked)", "Clockwork");
        browser.UntilCount("#latest-events li", 2);
        Assert.Equal("#12ab34", browser.Evaluate("document.querySelector('#latest-events li').style.getPropertyValue('--tone')"));
        browser.Click("a[href='#history']");
        browser.UntilText("#charts", "12.0 a minute overall");
        Assert.Contains("Chime events", browser.Text("#charts"));
        Assert.Empty(browser.Errors());
    }

    private static string SecondClick(string selector) =>
        $"document.querySelector('{selector}').dispatchEvent(new MouseEvent('click', {{ bubbles: true, detail: 2 }}))";
}
