using System.Text.Json.Nodes;
using Auscult.Formats;
using static System.FormattableString;

namespace Auscult.Tests.Pulse;

public sealed class PulseCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Correct_keeps_the_time_stamps_and_the_missing_rows_and_cells()
    {
        string table = scratch.Write("table.csv", "frequency_hz,amplitude\n0.5,0.92\n1,1.48\n2,1.94\n4,2.16\n");
        Shell.Auscult("calibrate", table, "--out", scratch["microphone.json"]).Succeeded();
        int[] rows = [.. Enumerable.Range(0, 3000).Where(i => i is < 2000 or > 2100)];
        string[] stamps = [.. rows.Select(i => Invariant($"{Math.Round(100 + (i / 120.0), 3)}"))];
        string input = scratch.Write("in.csv", "time_s,volts\n" + string.Concat(
            rows.Zip(stamps, (i, stamp) => Invariant($"{stamp},{(i == 50 ? "" : 1.48 * Math.Sin(Math.Tau * i / 120))}\n"))));

        Shell.Auscult("correct", input, "--calibration", scratch["microphone.json"], "--out", scratch["out.csv"]).Succeeded();
        string[][] lines = [.. File.ReadLines(scratch["out.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["time_s", .. stamps], lines.Select(cells => cells[0]));
        Assert.Equal(("value", ""), (lines[0][1], lines[51][1]));
        Assert.Equal(2.22, lines[1000..1200].Max(cells => Waves.Number(cells[1])), 0.04);
    }

    [Fact]
    public void Recordings_of_tones_give_the_microphone_and_audio_stays_audio()
    {
        foreach (double hertz in new[] { 0.5, 1, 2, 4 })
        {
            double gain = hertz / Math.Sqrt((hertz * hertz) + 4);
            WavWriter.Save(scratch[Invariant($"tones/{hertz}.wav")], Enumerable.Range(0, 10_000)
                .Select(i => (float)(0.25 * gain * Math.Sin(Math.Tau * hertz * i / 1000))).ToArray(), 1000);
        }

        Shell.Auscult("calibrate", scratch["tones"], "--out", scratch["microphone.json"]).Succeeded();
        Assert.Equal(2, (double)JsonNode.Parse(File.ReadAllText(scratch["microphone.json"]))["model"]["corner_hz"], 0.01);
        Shell.Auscult("correct", scratch["tones/1.wav"], "--calibration", scratch["microphone.json"], "--out",
            scratch["flat.wav"]).Succeeded();
        using var flat = Recording.Open(scratch["flat.wav"]);
        float[] samples = flat.ReadToEnd();
        Assert.Equal((1000, 10_000), (flat.SampleRateHz, samples.Length));
        Assert.Equal(0.25, samples[4500..5500].Max(), 0.005);
    }

    [Fact]
    public void Json_holds_the_rate_over_time_and_the_average_pulse()
    {
        float[] wave = Waves.Train(Waves.Times(30, _ => 0.8), 30);
        WavWriter.Save(scratch["a.wav"], wave.Select(x => -x).ToArray(), 125);
        WavWriter.Save(scratch["flat.wav"], new float[2500], 125);

        var files = JsonNode.Parse(Shell.Auscult("analyze", scratch.Folder, "--mode", "pulse", "--format", "json").Out)["files"];

        JsonNode average = files[0]["average_pulse"];
        Assert.True((bool)files[0]["inverted"]);
        Assert.Equal(Enumerable.Repeat(75.0, 6), files[0]["rate"].AsArray().Select(point => Math.Round((double)point["bpm"])));
        Assert.Equal(1, average["wave"].AsArray().Max(point => (double)point["value"]), 0.05);
        Assert.InRange((double)average["notch"]["time_s"] - (double)average["peak"]["time_s"], 0.14, 0.19);
        Assert.Null(files[1]["average_pulse"]);
    }

    [Fact]
    public void Mistakes_get_one_line_and_lose_nothing()
    {
        string table = scratch.Write("table.csv", "frequency_hz,amplitude\n0.5,0.92\n1,1.48\n");
        Assert.Contains("at least 7", Shell.Auscult("calibrate", table, "--method", "polynomial").FailedWith(1));
        Assert.Contains("overwrite", Shell.Auscult("calibrate", table, "--out", table).FailedWith(2));
        Assert.Contains(
            "electret", Shell.Auscult("correct", table, "--calibration", "none", "--out", scratch["o.csv"]).FailedWith(1));
        Assert.Contains(
            "0.5-4.5", Shell.Auscult("correct", table, "--calibration", "electret", "--band", "4-1", "--out", "-").FailedWith(2));
        Assert.Equal([table], Directory.GetFiles(scratch.Folder));
    }
}
