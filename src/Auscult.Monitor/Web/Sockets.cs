using System.Net.WebSockets;
using Microsoft.AspNetCore.Http;

namespace Auscult.Monitor.Web;

/// <summary>What both WebSockets share.</summary>
internal static class Sockets
{
    public const int MostOpen = 200, MostMessageBytes = 64 * 1024;

    /// <summary>Runs a conversation. The other side going away, or the monitor stopping, ends it quietly.</summary>
    /// <param name="http">The request.</param>
    /// <param name="talk">The conversation.</param>
    /// <param name="pings">Whether the other side must answer pings. A sender shows that it is there by sending.</param>
    /// <param name="stopping">The monitor's end.</param>
    public static async Task Talk(
        HttpContext http, Func<WebSocket, CancellationToken, Task> talk, bool pings, CancellationToken stopping)
    {
        if (!http.WebSockets.IsWebSocketRequest)
        {
            throw new ArgumentException("this route is a WebSocket");
        }

        using WebSocket socket = await http.WebSockets.AcceptWebSocketAsync(new WebSocketAcceptContext
        {
            KeepAliveInterval = TimeSpan.FromSeconds(5),
            KeepAliveTimeout = pings ? TimeSpan.FromSeconds(20) : Timeout.InfiniteTimeSpan,
        });
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        try
        {
            await talk(socket, ended.Token);
        }
        catch (Exception e) when (e is WebSocketException or OperationCanceledException)
        {
            socket.Abort();
        }
    }
}
