using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;
using OpenQA.Selenium.Chromium;
using OpenQA.Selenium.Firefox;

namespace Auscult.Tests.Support;

public enum Engine
{
    Chromium,
    Firefox,
}

/// <summary>Debian's Chromium or Firefox, with no window, sound device or network. Use it in a skippable test.</summary>
internal sealed class Browser : IDisposable
{
    private static readonly TimeSpan CommandLimit = TimeSpan.FromMinutes(3);

    /// <summary>Chromium's requests take this long, so that a test which races the page fails on a fast machine too.</summary>
    private static readonly TimeSpan Latency =
        TimeSpan.FromMilliseconds(int.Parse(Environment.GetEnvironmentVariable("AUSCULT_LATENCY_MS") ?? "100", provider: null));

    private readonly BiDiSession firefox;

    /// <param name="switches">More switches for Chromium, such as those for a fake microphone.</param>
    public Browser(params string[] switches) => Driver = StartChromium(switches);

    public Browser(Engine engine)
    {
        Driver = engine == Engine.Firefox ? StartFirefox() : StartChromium([]);
        firefox = engine == Engine.Firefox ? new(new((string)Driver.Capabilities["webSocketUrl"])) : null;
    }

    public WebDriver Driver { get; }

    /// <summary>Script errors since the last call; in Chromium also failed loads and blocked requests.</summary>
    public string[] Errors() => firefox?.TakeErrors()
        ?? [.. Driver.Manage().Logs.GetLog(LogType.Browser).Where(entry => entry.Level == LogLevel.Severe)
            .Select(entry => entry.Message)];

    /// <summary>Sets the size of the viewport, which may be narrower than any window.</summary>
    public Browser Resize(int width, int height)
    {
        if (firefox is null)
        {
            DevTools(
                "Emulation.setDeviceMetricsOverride",
                new() { ["width"] = width, ["height"] = height, ["deviceScaleFactor"] = 1, ["mobile"] = false });
        }
        else
        {
            firefox.Call(
                "browsingContext.setViewport", new { context = Driver.CurrentWindowHandle, viewport = new { width, height } });
        }

        return this;
    }

    /// <summary>Sends a command of Chromium's DevTools protocol.</summary>
    public void DevTools(string command, Dictionary<string, object> arguments) =>
        ((ChromeDriver)Driver).ExecuteCdpCommand(command, arguments);

    public Browser Open(string pathOrUrl)
    {
        Driver.Navigate().GoToUrl(new Uri(File.Exists(pathOrUrl) ? Path.GetFullPath(pathOrUrl) : pathOrUrl));
        return this;
    }

    public IReadOnlyList<IWebElement> All(string selector) => Driver.FindElements(By.CssSelector(selector));

    /// <summary>Waits for the first element that matches. It may be hidden, and the page may replace it at any time.</summary>
    public IWebElement Find(string selector) => With(selector, element => element);

    /// <summary>Waits until the element can be clicked, and clicks it once.</summary>
    public void Click(string selector) => Use(selector, element => element.Click());

    /// <summary>Waits until the element can take keys, and sends them once.</summary>
    public void Press(string selector, string keys) => Use(selector, element => element.SendKeys(keys));

    /// <summary>Types over what a field holds.</summary>
    public void Type(string selector, string keys) => Press(selector, Keys.Control + "a" + Keys.Null + keys);

    public string Text(string selector) => With(selector, element => element.Text);

    public string Property(string selector, string name) => With(selector, element => element.GetDomProperty(name));

    public void UntilShown(string selector) => WaitUntil(() => Find(selector).Displayed, $"{selector} to show");

    public void UntilCount(string selector, int count) => WaitUntil(() => All(selector).Count == count, $"{count} of {selector}");

    public void UntilText(string selector, string text) =>
        WaitUntil(() => Text(selector).Contains(text, StringComparison.Ordinal), $"'{text}' in {selector}");

    /// <summary>The value of a JavaScript expression, awaited if it is a promise.</summary>
    public object Evaluate(string expression) => Driver.ExecuteScript($"return {expression};");

    /// <summary>An element that is replaced, hidden or covered meanwhile counts as not yet.</summary>
    public void WaitUntil(Func<bool> condition, string what)
    {
        string obstacle = "";
        for (long limit = Environment.TickCount64 + 60_000; Environment.TickCount64 < limit; Thread.Sleep(50))
        {
            try
            {
                if (condition())
                {
                    return;
                }
            }
            catch (WebDriverException error) when (error is StaleElementReferenceException or ElementNotInteractableException)
            {
                obstacle = error.Message;
            }
        }

        Assert.Fail($"waited a minute for {what}. {obstacle} {string.Join(' ', Errors())}");
    }

    public void Screenshot(string pngPath) => Driver.GetScreenshot().SaveAsFile(pngPath);

    public void Dispose()
    {
        firefox?.Dispose();
        Driver.Dispose();
    }

    private void Use(string selector, Action<IWebElement> use) => WaitUntil(
        () =>
        {
            if (All(selector) is not [var first, ..])
            {
                return false;
            }

            use(first);
            return true;
        },
        selector);

    private T With<T>(string selector, Func<IWebElement, T> read)
    {
        T value = default;
        Use(selector, element => value = read(element));
        return value;
    }

    private static ChromeDriver StartChromium(string[] switches)
    {
        var options = new ChromeOptions { BinaryLocation = Needs.Program("chromium") };
        options.AddArguments(
        [
            "--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--window-size=1280,1000",
            "--mute-audio", "--disable-audio-output", "--autoplay-policy=no-user-gesture-required",
            "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost", .. switches,
        ]);
        options.SetLoggingPreference(LogType.Browser, LogLevel.All);

        // With both paths given, Selenium looks for nothing and downloads nothing.
        var service =
            ChromeDriverService.CreateDefaultService(Path.GetDirectoryName(Needs.Program("chromedriver")), "chromedriver");
        service.SuppressInitialDiagnosticInformation = true;
        var slow = new ChromiumNetworkConditions { Latency = Latency, DownloadThroughput = 1 << 30, UploadThroughput = 1 << 30 };
        return new ChromeDriver(service, options, CommandLimit) { NetworkConditions = slow };
    }

    private static FirefoxDriver StartFirefox()
    {
        var options = new FirefoxOptions { BinaryLocation = Needs.Program("firefox-esr"), UseWebSocketUrl = true };
        options.AddArguments("--headless", "--width=1280", "--height=1000");
        options.SetPreference("media.autoplay.default", 0);
        options.SetPreference("media.cubeb.force_mock_context", true);
        options.SetPreference("media.volume_scale", "0.0");
        options.SetPreference("network.dns.disabled", true);
        options.SetPreference("network.proxy.type", 0);
        var service =
            FirefoxDriverService.CreateDefaultService(Path.GetDirectoryName(Needs.Program("geckodriver")), "geckodriver");
        service.SuppressInitialDiagnosticInformation = true;
        service.Host = "127.0.0.1";
        return new FirefoxDriver(service, options, CommandLimit);
    }
}
