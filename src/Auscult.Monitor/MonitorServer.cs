using Auscult.Detection;
using Auscult.Monitor.Sources;
using Auscult.Monitor.Storage;
using Auscult.Monitor.Teaching;
using Auscult.Monitor.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Auscult.Monitor;

/// <summary>A running monitor: sources, journal, alerts and the web page. Disposing it saves what is open and stops.</summary>
public sealed class MonitorServer : IAsyncDisposable
{
    private static readonly TimeSpan BetweenSignalChecks = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan BetweenCleanings = TimeSpan.FromMinutes(10);

    private readonly MonitorOptions options;
    private readonly Teacher teacher;
    private readonly Gate gate;
    private readonly CancellationTokenSource stop = new();
    private SourceSet? sources;
    private WebApplication? app;
    private Task chores = Task.CompletedTask;

    private MonitorServer(MonitorOptions options, Station station, ModelShelf shelf)
    {
        (this.options, Station) = (options, station);
        teacher = new Teacher(station, shelf, options.DataFolder);
        gate = new Gate(options);
    }

    /// <summary>Where the page is.</summary>
    public Uri Address => WebHost.AddressOf(app!, options);

    internal Station Station { get; }

    internal SourceSet Sources => sources!;

    /// <summary>Opens the journal, starts listening and starts the sources.</summary>
    /// <exception cref="ArgumentException">The options contradict each other, or are not safe.</exception>
    /// <exception cref="InputException">A file, the journal or the port cannot be used.</exception>
    public static Task<MonitorServer> StartAsync(MonitorOptions options) => StartAsync(options, null, TimeProvider.System);

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await chores.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        sources?.Dispose();
        if (app is not null)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await app.StopAsync(patience.Token);
            await app.DisposeAsync();
        }

        await teacher.DisposeAsync();
        await Station.DisposeAsync();
        gate.Dispose();
    }

    internal static async Task<MonitorServer> StartAsync(MonitorOptions options, IDetectors? detectors, TimeProvider clock)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Check();
        var shelf = new ModelShelf(options);
        var station = new Station(new Journal(options.DataFolder), detectors ?? shelf, clock, options.Webhook, options.Warn);
        var server = new MonitorServer(options, station, shelf);
        try
        {
            await server.Start();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    private async Task Start()
    {
        teacher.Restore(mayUse: options.Model?.Mode != SoundMode.Body);
        sources = new SourceSet(Station, options);
        app = await WebHost.Start(options, Map);
        if (options.Start < Station.Clock.GetUtcNow().AddDays(-Station.Settings.JournalDays))
        {
            options.Warn(
                $"--start lies over {Station.Settings.JournalDays} days back, so its events will soon be deleted; see Settings");
        }

        sources.Start();
        chores = Task.WhenAll(Repeat(BetweenCleanings, Station.ApplyRetention), Repeat(BetweenSignalChecks, CheckSignals));
    }

    private void Map(WebApplication web)
    {
        web.Use(gate.Pass);
        web.UseWebSockets();
        web.UseRouting();
        PageRoutes.Map(web);
        RouteGroupBuilder api = web.MapGroup("/api");
        var control = new ControlRoutes(Station, Sources, teacher, options);
        control.Map(api);
        new JournalRoutes(Station).Map(api);
        new ExportRoutes(Station).Map(api);
        new TeachingRoutes(Station, Sources, teacher).Map(api);
        api.MapPost("/session", gate.SignIn);
        api.MapGet("/live", http => Sockets.Talk(
            http, new LiveSocket(Station.Pages, Sources, control.Status, http.Flag("views", true)).Run, pings: true, stop.Token));
        api.MapGet("/microphone", http =>
            Sockets.Talk(http, new MicrophoneSocket(Station, Sources, options.Mode, http).Run, pings: false, stop.Token));
    }

    private void CheckSignals() =>
        Array.ForEach(
            Sources.All, source => Station.Alerts.CheckSignal(Station.Settings.Rules, source, Station.Clock.GetUtcNow()));

    private Task Repeat(TimeSpan period, Action chore) => Task.Run(async () =>
    {
        using var timer = new PeriodicTimer(period);
        do
        {
            chore();
        }
        while (await timer.WaitForNextTickAsync(stop.Token));
    });
}
