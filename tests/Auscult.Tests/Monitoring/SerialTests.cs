using System.Diagnostics;
using System.Numerics;
using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Detection.Training;
using Auscult.Device;
using Auscult.Formats;
using Auscult.Monitor.Sources;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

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

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Spectra_are_classified_by_the_given_model_and_without_it_are_no_healthy_silence(bool given)
    {
        await using var rig = new Rig(realModels: true);
        Model model = given ? RecipeSettings.Load("bodybeat").Train(LabelSet.Load(ToyLabels.Body(rig.Files))) : null;
        await rig.Start(rig.Options with { Model = model, Mode = SoundMode.Body });
        Source source = rig.Server.Sources.Connect("neck", null);
        using (var device = new DeviceInput(rig.Server.Services, source))
        {
            device.Take(new StatusMessage(TimeSpan.Zero, 8000, 0.5, "bodybeat"));
            var random = SeededRandom.For(1);
            for (int first = 0; first < 12 * 1024; first += 1024)
            {
                // The toy set's whistle: 700 Hz in noise.
                double[] frame = [.. Enumerable.Range(first, 1024).Select(n =>
                    0.05 * (random.Gaussian() + Math.Sin(2 * Math.PI * 700 * n / 8000)))];
                Complex[] bins = [.. frame.Zip(Window.HannPeriodic(1024), (sample, weight) => new Complex(sample * weight, 0))];
                Fourier.Forward(bins, FourierOptions.NoScaling);
                float[] power = [.. bins[..513].Select(bin => (float)Math.Pow(bin.Magnitude, 2))];
                int crossings = frame.Zip(frame[1..]).Count(two => two.First * two.Second < 0);
                device.Take(new SpectrumMessage(first, 8000, power, crossings));
            }

            device.Take(new StatusMessage(TimeSpan.FromSeconds(2), 8000, 0.5, "bodybeat"));
        }

        rig.Server.Services.Writer.Flush();
        Assert.Equal(given ? ["whistle"] : [], (await rig.List("events")).Column<string>("label"));
        Assert.Equal(!given, source.Status.State == SourceState.Failed);
        Assert.Equal(given ? 0 : 1, rig.Warnings.Count(warning => warning.Contains("give the model")));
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
