using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Auscult.Monitor.Web;

/// <summary>Starts Kestrel, with its limits.</summary>
internal static class WebHost
{
    private const int MostConnections = 400;

    /// <exception cref="InputException">The address cannot be listened on.</exception>
    public static async Task<WebApplication> Start(MonitorOptions options, Action<WebApplication> map)
    {
        for (int port = options.Port ?? MonitorOptions.UsualPort; ; port = 0)
        {
            WebApplication app = Build(options, port);
            map(app);
            try
            {
                await app.StartAsync();
                return app;
            }
            catch (Exception e) when (e is IOException or SocketException)
            {
                await app.DisposeAsync();
                bool taken = e.InnerException is AddressInUseException;
                if (!taken || options.Port is not null || port == 0)
                {
                    string cause = taken
                        ? $"is in use; choose another port{Hints.For(Remedy.Port)}"
                        : $"cannot be listened on ({e.Message}); check the address and port"
                            + Hints.For(Remedy.Address, Remedy.Port);
                    throw new InputException(new IPEndPoint(options.Address, port).ToString(), cause, e);
                }
            }
        }
    }

    /// <summary>The address to open: under a name that the certificate holds, if there is one.</summary>
    public static Uri AddressOf(WebApplication app, MonitorOptions options)
    {
        var address = new UriBuilder(app.Urls.First());
        if (options.Certificate is { } certificate && !certificate.MatchesHostname(options.Address.ToString()))
        {
            var names = certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>().FirstOrDefault();
            address.Host = names?.EnumerateIPAddresses().FirstOrDefault()?.ToString()
                ?? names?.EnumerateDnsNames().FirstOrDefault(name => !name.StartsWith('*')) ?? address.Host;
        }

        return address.Uri;
    }

    private static WebApplication Build(MonitorOptions options, int port)
    {
        // The empty builder reads no settings file and no ASPNETCORE_ variable, so nothing else can open another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallerLifetime>();
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = RequestGuard.MostBodyBytes;

            // A WebSocket counts here only until it is open.
            kestrel.Limits.MaxConcurrentConnections = Math.Max(MostConnections, 2 * options.SocketLimit);
            kestrel.Listen(options.Address, port, listen =>
            {
                listen.Protocols = HttpProtocols.Http1;
                if (options.Certificate is not null)
                {
                    listen.UseHttps(options.Certificate);
                }
            });
        });
        return builder.Build();
    }

    /// <summary>Leaves Ctrl+C to the program that started the monitor.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
