using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using Auscult.Monitor;
using Auscult.Monitor.Sources;
using Auscult.Monitor.Web;

namespace Auscult.Tests.Monitoring;

public sealed class RequestGuardTests : IAsyncLifetime
{
    public const string Token = "0123456789abcdef0123456789abcdef";

    private Rig rig;

    /// <summary>A self-signed certificate for monitor.test and loopback, read back from PEM files.</summary>
    internal static X509Certificate2 Certificate(Scratch files)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=monitor.test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("monitor.test");
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 made =
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return Credentials.LoadCertificate(
            files.Write("cert.pem", made.ExportCertificatePem()), files.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));
    }

    public async Task InitializeAsync() => rig = await new Rig().Start();

    public Task DisposeAsync() => rig.DisposeAsync().AsTask();

    [Theory]
    [InlineData("Host", "localhost:9000", 200)]
    [InlineData("Host", "[::1]", 200)]
    [InlineData("Host", "other.example", 403)]
    [InlineData("Host", "localhost.other.example", 403)]
    [InlineData("Origin", "http://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    public async Task Host_and_origin_are_checked(string header, string value, int status)
    {
        rig.Http.DefaultRequestHeaders.Add(header, value);
        Assert.Equal(status, (int)(await rig.Try("GET", "events")).StatusCode);
    }

    [Theory]
    [InlineData("live")]
    [InlineData("microphone?rate=8000")]
    public async Task A_web_socket_opens_only_from_the_page_itself(string route)
    {
        Uri address = rig.Server.Address;
        using var own = await Rig.Socket(address, route, $"http://{address.Authority}");
        var refusal = await Assert.ThrowsAsync<WebSocketException>(() => Rig.Socket(address, route, "http://other.example"));
        Assert.Contains("403", refusal.Message);
    }

    [Theory]
    [InlineData("GET", "events?from=14/03/2026", "", 400, "from takes a time")]
    [InlineData("GET", "events?limit=0", "", 400, "limit takes")]
    [InlineData("GET", "events/7", "", 404, "no such event")]
    [InlineData("GET", "history?from=1990-01-01", "", 400, "up to 1000")]
    [InlineData("GET", "history?zone=Atlantis", "", 400, "zone takes")]
    [InlineData("GET", "export.html", "", 404, "nothing was heard")]
    [InlineData("GET", "nothing", "", 404, "no such route")]
    [InlineData("PUT", "mode", "{", 400, "the body")]
    [InlineData("PUT", "mode", """{"source":null,"mode":"lung"}""", 400, "source")]
    [InlineData("PUT", "settings", """{"journal_days":0,"clip_days":1,"clip_megabytes":1,"rules":[]}""", 400, "journal_days")]
    [InlineData(
        "PUT", "settings", """{"journal_days":1,"clip_days":1,"clip_megabytes":1,"rules":[{"name":"a","kind":"pulse"}]}""",
        400, "'a'")]
    [InlineData(
        "PUT", "settings", """{"journal_days":1,"clip_days":1,"clip_megabytes":99999999999,"rules":[]}""",
        400, "clip_megabytes cannot take that value: it is too large")]
    [InlineData("PUT", "settings", """{"journal_days":1,"clip_days":1,"rules":[]}""", 400, "lacks 'clip_megabytes'")]
    [InlineData("PUT", "mode", """{"source":"a","mode":"lung","colour":1}""", 400, "colour, which this route does not know")]
    [InlineData("PUT", "mode", """{"source":"a","mode":"lung,liver"}""", 400, "not 'liver'")]
    [InlineData("DELETE", "data?source=chest", "", 400, "deletes everything")]
    [InlineData("DELETE", "sources?source=chest", "", 404, "no such source")]
    [InlineData("POST", "teaching/train", "{}", 409, "record 3 takes")]
    public async Task A_wrong_request_is_told_what_is_wrong(string method, string route, string body, int status, string cause)
    {
        var content = body == "" ? null : new StringContent(body, Encoding.UTF8, "application/json");
        using HttpResponseMessage response = await rig.Http.SendAsync(new(new(method), $"api/{route}") { Content = content });
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(cause, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["error"]);
    }

    [Fact]
    public async Task Size_and_rate_are_limited()
    {
        var large = new { source = new string('x', RequestGuard.MostBodyBytes), mode = "lung" };
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await rig.Try("PUT", "mode", large)).StatusCode);

        int answered = 0;
        while (answered < 20_000 && (await rig.Try("POST", "session")).StatusCode != HttpStatusCode.TooManyRequests)
        {
            answered++;
        }

        Assert.InRange(answered, RequestGuard.RequestBurst - 1, 19_999);
    }

    [Theory]
    [InlineData(Sockets.MostMessageBytes + 4, 1, "up to 65536 bytes")]
    [InlineData(6, 1, "32-bit float")]
    [InlineData(64_000, 500, "faster than real time")]
    public async Task A_microphone_that_breaks_the_limits_is_told_so(int bytes, int messages, string cause)
    {
        using var socket = await Rig.Socket(rig.Server.Address, "microphone?rate=8000");
        Task<WebSocketReceiveResult> answer = socket.ReceiveAsync(new ArraySegment<byte>(new byte[1]), default);
        for (int i = 0; i < messages && !answer.IsCompleted; i++)
        {
            await socket.SendAsync(new byte[bytes], WebSocketMessageType.Binary, true, default);
            await Task.WhenAny(answer, Task.Delay(10));
        }

        Assert.Contains(cause, (await answer).CloseStatusDescription);
    }

    [Fact]
    public async Task Sockets_and_microphones_past_their_limits_are_told_so_and_closed_ones_do_not_count()
    {
        await rig.Start(rig.Options with { MaxMicrophones = 1, MaxSockets = 2 });
        SourceSet sources = rig.Server.Sources;
        using var first = await Rig.Socket(rig.Server.Address, "microphone?rate=8000&name=a");
        await Rig.Until(() => sources.Find("a") is not null, "the first microphone");
        using var page = await Rig.Socket(rig.Server.Address, "live");
        var refusal = await Assert.ThrowsAsync<WebSocketException>(() => Rig.Socket(rig.Server.Address, "live"));
        Assert.Contains("429", refusal.Message);
        Assert.Contains("raise the limit", Assert.Throws<ConflictException>(() => sources.Connect("b", null)).Message);

        await first.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default);
        sources.Connect("b", null);
        Assert.Equal("b", Assert.Single(sources.All).Name);
    }

    [Fact]
    public async Task Settings_that_were_read_before_another_change_are_refused()
    {
        using HttpResponseMessage read = await rig.Try("GET", "settings");
        await rig.SetLimits(clipDays: 0);
        rig.Http.DefaultRequestHeaders.IfMatch.Add(read.Headers.ETag);
        JsonNode stale = JsonNode.Parse(await read.Content.ReadAsStringAsync());
        Assert.Equal(HttpStatusCode.PreconditionFailed, (await rig.Try("PUT", "settings", stale)).StatusCode);
        Assert.Equal(0, (int)(await rig.Get("settings"))["clip_days"]);
    }

    [Fact]
    public void Listening_elsewhere_needs_both_https_and_a_token()
    {
        var open = new MonitorOptions { Address = IPAddress.Any };
        using X509Certificate2 certificate = Certificate(rig.Files);
        Assert.All(
            [
                open, open with { Token = Token }, open with { Certificate = certificate },
                open with { Certificate = certificate, Token = "short" },
            ],
            options => Assert.Throws<ArgumentException>(options.Check));
        (open with { Certificate = certificate, Token = Token }).Check();
    }

    [Fact]
    public async Task Over_https_the_token_or_its_cookie_opens_the_routes_under_the_certificates_name()
    {
        using X509Certificate2 certificate = Certificate(rig.Files);
        await rig.Start(rig.Options with { Certificate = certificate, Token = Token });
        var pinned = new SocketsHttpHandler { UseProxy = false };
        pinned.SslOptions.RemoteCertificateValidationCallback =
            (_, shown, _, _) => shown.GetCertHashString() == certificate.Thumbprint;
        using var https = new HttpClient(pinned) { BaseAddress = rig.Server.Address };
        https.DefaultRequestHeaders.Host = "monitor.test";
        async Task<int> Status(string method, string path, string token = null) =>
            (int)(await https.SendAsync(
                new(new(method), path) { Headers = { Authorization = token is null ? null : new("Bearer", token) } })).StatusCode;

        Assert.Equal("https", rig.Server.Address.Scheme);
        Assert.Equal(200, await Status("GET", "/"));
        foreach (string path in (string[])["api/events", "API/events", "api/live", "api/export.csv"])
        {
            Assert.Equal(401, await Status("GET", path));
        }

        Assert.Equal(401, await Status("POST", "api/session", Token[..^1]));
        Assert.Equal(200, await Status("GET", "api/events", Token));
        Assert.Equal(204, await Status("POST", "api/session", Token));
        Assert.Equal(200, await Status("GET", "api/events"));
        Assert.Equal(204, await Status("DELETE", "api/session"));
        Assert.Equal(401, await Status("GET", "api/events"));
    }
}
