using OpenQA.Selenium;

namespace Auscult.Tests.Monitoring;

/// <summary>An answer that comes late undoes nothing that the user or the monitor has done since.</summary>
public class SlowLinkTests
{
    /// <summary>Holds back the answer to the next request for a route, until <c>held.release()</c>.</summary>
    private const string Holding = """
        const [method, route, realFetch] = [...arguments, fetch];
        window.held = null;
        window.fetch = async (url, request) => {
            if ((request.method ?? "GET") !== method || new URL(url).pathname !== `/api/${route}`) return realFetch(url, request);
            window.fetch = realFetch;
            const response = await realFetch(url, { ...request, signal: null });
            const body = await response.json();
            await new Promise((release) => (window.held = { release }));
            return Object.assign(response, { json: async () => body });
        };
        """;

    [SkippableFact]
    public async Task Settings_are_saved_while_the_form_is_read_again_and_the_older_ones_do_not_return()
    {
        await using var rig = await new Rig().Start();
        using Browser browser = Settings(rig);
        browser.Click("a[href='#live']");
        browser.UntilShown("#live-view");
        Hold(browser, "GET", "settings", () => browser.Click("a[href='#settings']"));

        browser.Type("#journal-days", "400" + Keys.Enter);

        browser.UntilText("#toast", "Settings saved.");
        Assert.Equal(400, rig.Server.Services.Settings.JournalDays);
        Assert.Equal("400", AfterRelease(browser, "document.querySelector('#journal-days').value"));
    }

    [SkippableFact]
    public async Task What_is_typed_during_a_save_stays_and_is_called_unsaved()
    {
        await using var rig = await new Rig().Start();
        using Browser browser = Settings(rig);
        Hold(browser, "PUT", "settings", () => browser.Type("#journal-days", "400" + Keys.Enter));

        browser.Type("#clip-days", "40");

        Assert.Equal("40", AfterRelease(browser, "document.querySelector('#clip-days').value"));
        browser.UntilShown("#unsaved");
        browser.Click("#save-settings");
        browser.Find("#unsaved[hidden]");
        Assert.Equal((400, 40), (rig.Server.Services.Settings.JournalDays, rig.Server.Services.Settings.ClipDays));
    }

    [SkippableFact]
    public async Task The_form_takes_nothing_before_it_is_filled_and_keeps_the_cursor_when_it_is_read_again()
    {
        await using var rig = await new Rig().Start();
        using Browser browser = new Browser().Open(rig.Server.Address.ToString());
        browser.UntilShown("#live-view");

        Hold(browser, "GET", "settings", () => browser.Click("a[href='#settings']"));
        Assert.Equal("", browser.Evaluate("(document.querySelector('#journal-days').focus(), document.activeElement.id)"));
        browser.Evaluate("held.release()");
        browser.Find(".rule");

        browser.Click("a[href='#live']");
        browser.UntilShown("#live-view");
        Hold(browser, "GET", "settings", () => browser.Click("a[href='#settings']"));
        browser.Click(".rule [name=percent]");
        Assert.Equal("percent", AfterRelease(browser, "document.activeElement.name"));
    }

    [SkippableFact]
    public async Task An_older_list_of_alerts_hides_no_newer_alert()
    {
        await using var rig = await new Rig().Start();
        await rig.SetRules(PageGuardTests.AnyCough);
        using Browser browser = new Browser().Open(rig.Server.Address.ToString());
        rig.Play("..x..", "a", "body");
        browser.UntilCount("#open-alerts li", 1);
        Hold(browser, "GET", "alerts", () => rig.Play("..x..", "b", "body"));

        rig.Play("..x..", "c", "body");

        browser.WaitUntil(() => browser.Driver.Title == "(3) Auscult monitor", "three alerts");
        Assert.Equal("(3) Auscult monitor", AfterRelease(browser, "document.title"));
    }

    [SkippableFact]
    public async Task An_older_list_of_events_brings_back_none_that_was_deleted()
    {
        await using var rig = await new Rig().Start();
        rig.Play("..x..", "a");
        rig.Play("..x..", "b");
        using Browser browser = new Browser().Open(rig.Server.Address.ToString());
        browser.UntilCount("#latest-events li", 2);
        Task removal = null;
        Hold(browser, "GET", "events", () => removal = rig.Send("DELETE", "sources?source=a"));
        await removal;

        await rig.Send("DELETE", "data");
        rig.Play("..x..", "c");

        browser.UntilText("#latest-events .what span", "c");
        browser.UntilCount("#latest-events li", 1);
        Assert.Equal("c", AfterRelease(browser, "[...document.querySelectorAll('.what span')].map(e => e.textContent).join()"));
    }

    private static Browser Settings(Rig rig)
    {
        Browser browser = new Browser().Open($"{rig.Server.Address}#settings");
        browser.UntilShown(".rule");
        return browser;
    }

    private static void Hold(Browser browser, string method, string route, Action cause)
    {
        browser.Driver.ExecuteScript(Holding, method, route);
        cause();
        browser.WaitUntil(() => browser.Evaluate("held !== null") is true, $"the answer to {method} {route}");
    }

    /// <summary>The value as the late answer leaves it, before a further request could put it right.</summary>
    private static object AfterRelease(Browser browser, string expression) => browser.Evaluate($"""
        fetch("api/status").then(() => (held.release(), new Promise((done) => setTimeout(done)))).then(() => {expression})
        """);
}
