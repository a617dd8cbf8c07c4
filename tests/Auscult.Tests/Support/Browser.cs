using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace Auscult.Tests.Support;

/// <summary>Debian's Chromium without a window, driven by Debian's chromedriver. Use it in a [SkippableFact].</summary>
internal sealed class Browser : IDisposable
{
    /// <param name="switches">More switches for Chromium, such as those for a fake microphone.</param>
    public Browser(params string[] switches)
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
        Driver = new ChromeDriver(service, options, TimeSpan.FromMinutes(3));
    }

    public ChromeDriver Driver { get; }

    /// <summary>Script errors, failed loads and blocked requests since the last call.</summary>
    public string[] Errors() =>
        [.. Driver.Manage().Logs.GetLog(LogType.Browser).Where(entry => entry.Level == LogLevel.Severe)
            .Select(entry => entry.Message)];

    public Browser Open(string pathOrUrl)
    {
        Driver.Navigate().GoToUrl(new Uri(File.Exists(pathOrUrl) ? Path.GetFullPath(pathOrUrl) : pathOrUrl));
        return this;
    }

    public IReadOnlyList<IWebElement> All(string selector) => Driver.FindElements(By.CssSelector(selector));

    /// <summary>Waits for the first element that matches.</summary>
    public IWebElement Find(string selector)
    {
        WaitUntil(() => All(selector).Count > 0, selector);
        return All(selector)[0];
    }

    /// <summary>The value of a JavaScript expression, awaited if it is a promise.</summary>
    public object Evaluate(string expression) => Driver.ExecuteScript($"return {expression};");

    public void WaitUntil(Func<bool> condition, string what)
    {
        for (long limit = Environment.TickCount64 + 60_000; !condition(); Thread.Sleep(50))
        {
            if (Environment.TickCount64 > limit)
            {
                Assert.Fail($"waited a minute for {what}. {string.Join(' ', Errors())}");
            }
        }
    }

    public void Screenshot(string pngPath) => Driver.GetScreenshot().SaveAsFile(pngPath);

    public void Dispose() => Driver.Dispose();
}
