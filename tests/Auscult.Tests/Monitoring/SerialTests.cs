using System.Diagnostics;
using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Device;
using Auscult.Monitor.Sources;

namespace Auscult.Tests.Monitoring;

public class SerialTests
{
    [SkippableFact]
    public async Task A_port_that_is_unplugged_is_a_gap_and_reconnects_by_itself()
    {
        string socat = Needs.Program("socat");
        await using var rig = new Rig();
        string port = rig.Files["port"];
        await rig.Start(rig.Options with { Sources = [SourceSpec.Parse($"vest=serial:{port}", SoundMode.Lung)] });
        await rig.UntilState("gap");

        using (var device = await Wearable.PlugIn(socat, port, rig))
        {
            device.Send(new EventMessage(new(TimeSpan.FromSeconds(0.2), TimeSpan.FromSeconds(0.7), "cough", 1)));
            await Rig.Until(async () => (await rig.List("events")).Count == 1, "the device's own event");
        }

        await Rig.Until(async () => (string)(await rig.Source())["detail"] == "the port is not there", "the gap");
        using (var device = await Wearable.PlugIn(socat, port, rig))
        {
            float[] scene = LoudnessDetectors.Scene(".x...x..");
            for (int at = 0; at < scene.Length; at += 160)
            {
                device.Send(new AudioMessage(at, 8000, scene.AsMemory(at, 160)), lose: at == 3 * 8000);
            }

            await Rig.Until(async () => (await rig.List("events")).Count == 3, "the events in its sound");
        }

        JsonArray events = await rig.List("events");
        Assert.All(events, e => Assert.Equal(("vest", "cough"), ((string)e["source"], (string)e["label"])));
        Assert.Equal([0.0, 1, 5], events.Column<double>("start_s").Select(seconds => Math.Round(seconds)).Order());
        Assert.True((int)(await rig.Source())["lost_packets"] >= 1);
    }

    /// <summary>A pseudo-terminal that stands in for a port, and goes away when disposed.</summary>
    private sealed class Wearable(Process socat, string port) : IDisposable
    {
        private readonly LinkEncoder encoder = new();

        public static async Task<Wearable> PlugIn(string socat, string port, Rig rig)
        {
            var start = new ProcessStartInfo(socat, ["-u", "STDIN", $"PTY,link={port},raw,echo=0"])
                { RedirectStandardInput = true };
            var device = new Wearable(Process.Start(start), port);
            await Rig.Until(
                async () =>
                {
                    device.Send(new StatusMessage(TimeSpan.Zero, 8000, 0.5, "body"));
                    return (string)(await rig.Source())["state"] == "live";
                },
                "the port to be opened");
            return device;
        }

        public void Send(LinkMessage message, bool lose = false)
        {
            byte[] bytes = encoder.Encode(message);
            socat.StandardInput.BaseStream.Write(lose ? [] : bytes);
            socat.StandardInput.BaseStream.Flush();
        }

        public void Dispose()
        {
            socat.Kill();
            socat.WaitForExit();
            socat.Dispose();
            File.Delete(port);
        }
    }
}
