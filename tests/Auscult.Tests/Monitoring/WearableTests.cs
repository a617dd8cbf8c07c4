using System.Net;
using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Device;
using Auscult.Harness;
using Auscult.Monitor;
using Auscult.Tests.Device;

namespace Auscult.Tests.Monitoring;

public class WearableTests
{
    /// <summary>Stands in for the radio and the port. <c>radio.send</c> gives bytes; <c>radio.drop</c> loses the link.</summary>
    private const string StandIn = """
        const radio = (window.radio = { connections: 0 });
        const tx = Object.assign(new EventTarget(), {
            async startNotifications() {
                radio.connections++;
                radio.drop = () => device.dispatchEvent(new Event("gattserverdisconnected"));
                radio.send = (bytes) => {
                    tx.value = new DataView(bytes.buffer);
                    tx.dispatchEvent(new Event("characteristicvaluechanged"));
                };
            },
        });
        const only = (uuid, found) => async (asked) => (asked === uuid ? found : Promise.reject(new Error(asked)));
        const service = { getCharacteristic: only("6e400003-b5a3-f393-e0a9-e50e24dcca9e", tx) };
        const server = { getPrimaryService: only("6e400001-b5a3-f393-e0a9-e50e24dcca9e", service) };
        const gatt = { connect: async () => server, disconnect: () => radio.drop() };
        const device = Object.assign(new EventTarget(), { gatt });
        const port = {
            getInfo: () => ({}),
            close: async () => {},
            async open() {
                radio.connections++;
                port.readable = new ReadableStream({ start(stream) {
                    radio.send = (bytes) => stream.enqueue(bytes);
                    radio.drop = () => stream.error(new Error("The device has been lost."));
                } });
            },
        };
        Object.defineProperty(navigator, "bluetooth", { value: { requestDevice: async () => device } });
        Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port, getPorts: async () => [port] } });
        """;

    private static readonly Lazy<byte[]> Sent = new(() =>
    {
        using var image = new ChipImage(FirmwareLibrary.ForModels([Model.Lung, Model.Body]), Machine.CortexM4);
        float[] talk = PublicSounds.Body(SoundLabels.Speech).First();
        return image.Play(Pcm16.From([.. PublicSounds.Wheezing(), .. talk, .. PublicSounds.Wheezing(), .. talk])).Uart;
    });

    [SkippableTheory]
    [InlineData("bluetooth", 20, 23)]
    [InlineData("bluetooth", 244, 4)]
    [InlineData("serial", 244, 4)]
    public async Task A_recording_goes_through_the_chip_a_lossy_radio_and_the_page_to_the_journal(
        string transport, int pieceBytes, int loseEvery)
    {
        ChipPaths.NeedCompiler(Machine.CortexM4);
        byte[][] pieces = [.. Sent.Value.Chunk(pieceBytes).Where((_, i) => i % loseEvery != 2)];
        byte[][][] connections = [pieces[..(pieces.Length / 2)], pieces[(pieces.Length / 2)..]];
        await using var rig = new Rig();
        await rig.Start();
        using Browser browser = PageWith(StandIn, rig.Server.Address.ToString());
        browser.Click($"#wearable-{transport}");
        List<SoundEvent> arrived = [];

        foreach ((int before, byte[][] connection) in connections.Index())
        {
            List<LinkMessage> messages = [];
            new LinkDecoder().Push([.. connection.SelectMany(piece => piece)], messages);
            arrived.AddRange(messages.OfType<EventMessage>().Select(message => message.Event));
            browser.WaitUntil(() => (long)browser.Evaluate("radio.connections") > before, "a connection");
            browser.Driver.ExecuteScript(
                "for (const piece of arguments[0].split(' ')) radio.send(Uint8Array.from(atob(piece), (c) => c.charCodeAt(0)));",
                string.Join(' ', connection.Select(piece => Convert.ToBase64String(piece))));
            await Rig.Until(async () => (await rig.List("events?limit=1000")).Count >= arrived.Count, "the events");
            browser.Evaluate("radio.drop()");
            await Rig.Until(async () => (string)(await rig.Source())["detail"] == "the link to the wearable is lost", "a gap");
        }

        JsonArray journal = await rig.List("events?limit=1000");
        Assert.Equal(
            arrived.Select(e => (Math.Round(e.Start.TotalSeconds, 3), e.Mode, e.Label, e.PitchHz)).Order(),
            journal.Select(e => ((double)e["start_s"], (string)e["mode"], (string)e["label"], (double?)e["pitch_hz"])).Order());
        Assert.Contains(arrived, e => e is { Mode: "lung", Label: SoundLabels.Wheeze, PitchHz: > 0 });
        Assert.Contains(arrived, e => e.Mode == "body");
        Assert.InRange((long)(await rig.Source())["lost_packets"], 1, 100);
        browser.Find("[data-state=gap]");
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public async Task The_phones_link_signs_in_and_a_browser_with_no_radio_or_port_is_told_so()
    {
        await using var rig = new Rig();
        MonitorOptions options = PhoneAccess.Secure(rig.Options);
        await rig.Start(options);

        using Browser browser = PageWith(
            "delete Navigator.prototype.bluetooth; delete Navigator.prototype.serial;",
            PhoneAccess.SignInAddress(rig.Server.Address, options.Token),
            $"--ignore-certificate-errors-spki-list={Convert.ToBase64String(
                System.Security.Cryptography.SHA256.HashData(options.Certificate.PublicKey.ExportSubjectPublicKeyInfo()))}");

        browser.UntilShown("#wearable-unsupported");
        Assert.False(browser.All("#wearable-controls").Single().Displayed);
        Assert.DoesNotContain(options.Token, browser.Driver.Url, StringComparison.Ordinal);
    }

    [Fact]
    public void The_certificate_and_token_are_kept_private_and_a_new_address_gets_a_new_certificate()
    {
        using var scratch = new Scratch();
        var options = new MonitorOptions { DataFolder = scratch["data"] };

        MonitorOptions first = PhoneAccess.Secure(options), again = PhoneAccess.Secure(options);
        MonitorOptions moved = PhoneAccess.Secure(options with { Address = IPAddress.IPv6Loopback });

        Assert.Equal((first.Token, first.Certificate.Thumbprint), (again.Token, again.Certificate.Thumbprint));
        Assert.Equal(first.Token, moved.Token);
        Assert.True(moved.Certificate.MatchesHostname("::1"));
        Assert.NotEqual(first.Token, PhoneAccess.Secure(options with { DataFolder = scratch["other"] }).Token);
        Assert.All(Directory.GetFiles(scratch["data/phone"]), file =>
            Assert.True(OperatingSystem.IsWindows()
                || File.GetUnixFileMode(file) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)));
    }

    private static Browser PageWith(string script, string address, params string[] switches)
    {
        var browser = new Browser(switches);
        browser.DevTools("Page.addScriptToEvaluateOnNewDocument", new() { ["source"] = $"{{{script}}}" });
        return browser.Open(address);
    }
}
