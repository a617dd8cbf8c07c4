using System.Net.WebSockets;
using Microsoft.AspNetCore.Http;

namespace Auscult.Monitor.Web;

/// <summary>What the WebSockets share.</summary>
/// <param name="mostOpen">How many may be open at once.</param>
/// <param name="stopping">The monitor's end.</param>
internal sealed class Sockets(int mostOpen, CancellationToken stopping)
{
    public const int MostMessageBytes = 64 * 1024;

    private int open;

    /// <summary>Listens to a sender, and then closes, with the cause if it was refused.</summary>
    public static async Task CloseAfter(Func<Task> listen, WebSocket socket, CancellationToken cancel)
    {
        try
        {
            await listen();
            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, cancel);
        }
        catch (Exception e) when (e is ArgumentException or ConflictException)
        {
            // A page cannot read the answer to a refused upgrade, but it can read this. It holds 123 bytes.
            string reason = string.Concat(e.Message.Where(char.IsAscii).Take(120));
            await socket.CloseOutputAsync(WebSocketCloseStatus.PolicyViolation, reason, cancel);
        }
    }

    /// <summary>Runs a conversation. The other side going away, or the monitor stopping, ends it quietly.</summary>
    /// <param name="http">The request.</param>
    /// <param name="talk">The conversation.</param>
    /// <param name="pings">Whether the other side must answer pings. A sender shows that it is there by sending.</param>
    public async Task Talk(HttpContext http, Func<WebSocket, CancellationToken, Task> talk, bool pings)
    {
        if (!http.WebSockets.IsWebSocketRequest)
        {
            throw new ArgumentException("this route is a WebSocket");
        }

        try
        {
            if (Interlocked.Increment(ref open) > mostOpen)
            {
                http.Response.Headers.RetryAfter = "5";
                throw new BadHttpRequestException(
                    $"{mostOpen} WebSockets are open already; close a page, or raise the limit{Hints.For(Remedy.MaxSockets)}",
                    StatusCodes.Status429TooManyRequests);
            }

            await Accept(http, talk, pings);
        }
        finally
        {
            Interlocked.Decrement(ref open);
        }
    }

    private async Task Accept(HttpContext http, Func<WebSocket, CancellationToken, Task> talk, bool pings)
    {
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
