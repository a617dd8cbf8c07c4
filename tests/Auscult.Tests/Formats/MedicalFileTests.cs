using System.Text;
using Auscult.Formats;

namespace Auscult.Tests.Formats;

public sealed class MedicalFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>
    /// Two signals of four samples a record, stored 0 to 3 plus ten times the record's onset, and ten times that in µV.
    /// </summary>
    public static byte[] Edf(string kind, params int[] onsetsSeconds)
    {
        static string Fields(int width, params object[] values) =>
            string.Concat(values.Select(value => $"{value}".PadRight(width)));
        string header = Fields(8, 0) + Fields(80, "X", "X") + "01.01.2400.00.00" + Fields(8, 1024) + Fields(44, kind)
            + Fields(8, onsetsSeconds.Length, 1) + Fields(4, 3) + Fields(16, "Pleth", "ECG", "EDF Annotations")
            + Fields(80, "", "", "")
            + Fields(8, "uV", "uV", "", -1000, 1000, -1, 1000, -1000, 1, -100, -100, -32768, 100, 100, 32767)
            + Fields(80, "", "", "")
            + Fields(8, 4, 4, 8) + Fields(32, "", "", "");
        return [.. Encoding.ASCII.GetBytes(header), .. onsetsSeconds.SelectMany(onset =>
            Enumerable.Range(0, 8).SelectMany(i => BitConverter.GetBytes((short)((10 * onset) + (i % 4))))
                .Concat(Encoding.ASCII.GetBytes($"+{onset}\u0014\u0014".PadRight(16, '\0'))))];
    }

    [Fact]
    public void ADiscontinuousEdfHasGaps()
    {
        var reading = Reading.Of(Edf("EDF+D", 0, 2), new() { Channel = "pleth" });
        Assert.Equal([0, 10, 20, 30, double.NaN, double.NaN, double.NaN, double.NaN, 200, 210, 220, 230], reading.Samples);
        Assert.Equal([0, 0, 10, -10], Reading.Of(Edf("EDF+C", 0, 1)).Samples[..4]);
    }

    [Fact]
    public void ACutEdfGivesItsWholeRecords()
    {
        var reading = Reading.Of(Edf("", 0, 1)[..^3], new() { Channel = "2" });
        Assert.Equal([0, -10, -20, -30], reading.Samples);
        Assert.Contains("cut short", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void AnEdfWithAStaleCountIsReadWhole()
    {
        byte[] file = Edf("EDF+C", 0, 1, 2);
        file[236] = (byte)'1';
        var reading = Reading.Of(file, new() { Channel = "Pleth" });
        Assert.Equal(12, reading.Samples.Length);
        Assert.Contains("holds 3 data records where its header counts 1", Assert.Single(reading.Warnings));
    }

    // The offsets are those of the second signal's physical minimum and digital maximum.
    [Theory]
    [InlineData(576, "        ")]
    [InlineData(648, "-100    ")]
    public void AnIllFormedSignalBlocksNoOther(int at, string field)
    {
        byte[] file = Edf("EDF+C", 0);
        Encoding.ASCII.GetBytes(field).CopyTo(file, at);
        Assert.Empty(Reading.Of(file, new() { Channel = "Pleth" }).Warnings);
        var unasked = Reading.Of(file);
        Assert.Equal([0, 10, 20, 30], unasked.Samples);
        Assert.Contains("'ECG' has an empty range", Assert.Single(unasked.Warnings));
        Assert.Contains("empty range", Assert.Throws<InputException>(() => Reading.Of(file, new() { Channel = "2" })).Message);
    }

    [Fact]
    public void AnIllFormedWfdbSignalBlocksNoOther()
    {
        scratch.Write("r.dat", [.. new short[] { 1, 10, 2, 20, 3, 30 }.SelectMany(BitConverter.GetBytes)]);
        string header = scratch.Write("r.hea", "r 3 1 1\nr.dat 16 ?/mV\nr.dat 16 10 16 0 10 0 0 B\n~ 0\n");
        var reading = Reading.Of(header, new() { Channel = "B" });
        Assert.Equal([1], reading.Samples);
        Assert.Contains("holds 2 s more", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void AWfdbHeaderAndTheWavThatItNamesAreOneRecording()
    {
        string wav = scratch.Write("a.wav", Sounds.Wav(Sounds.Glide(2000, 1), 2000));
        string header = scratch.Write(
            "a.hea", "a 2 2000 2000 22:30:00 03/04/2024\na.wav 16+44 1 16 0 0 0 0 PCG\na.dat 16 1000 16 0 0 0 0 ECG\n");
        scratch.Write("a.dat", new byte[4000]);
        scratch.Write("a.tsv", string.Concat(Enumerable.Range(0, 40).Select(i => $"{i}.5\t{i + 1}.5\t{i % 5}\n")));
        Assert.Equal([wav], RecordingFiles.Find(scratch.Folder));
        Assert.Equal([wav], RecordingFiles.Find(header, wav));
        Assert.Equal(Reading.Of(wav).Samples, Reading.Of(header).Samples);
        Assert.Equal(new double[2000], Reading.Of(wav, new() { Channel = "ECG" }).Samples);
        using var recording = Recording.Open(wav, new() { Channel = "PCG" });
        Assert.Equal(("2024-04-03T22:30:00", "PCG"), (recording.Info.Start.Time.ToString(), recording.Info.Channel.Name));
    }

    [SkippableFact]
    public void TheGeneratorsBdfHoldsItsSine()
    {
        string path = Needs.Shared("data/formats/edf/test_generator.bdf");
        var sine = Reading.Of(path, new() { Channel = "sine 5Hz" });
        Assert.Equal((1000, 30000), (sine.RateHz, sine.Samples.Length));
        Assert.All(Enumerable.Range(0, 30000),
            i => Assert.Equal(1000 * Math.Sin(2 * Math.PI * 5 * (i + 1) / 1000), sine.Samples[i], 0.001));
        Assert.Equal(999, Reading.Of(path, new() { Channel = "white noise" }).RateHz);
        Assert.EndsWith("choose one", Assert.Throws<InputException>(() => Recording.Open(path)).Message);
    }

    [SkippableTheory]
    [InlineData("test_subsecond.edf")]
    [InlineData("test_utf8.edf")]
    public void AnnotationsAreNoSignal(string name)
    {
        var reading = Reading.Of(Needs.Shared($"data/formats/edf/{name}"));
        Assert.Equal(("Fp1", 128, 698 * 128), (Assert.Single(reading.Names), reading.RateHz, reading.Samples.Length));
        Assert.Equal(8711 - ((32768 - 24) * 2 * 8711 / 65535.0), reading.Samples[0], 1e-9);
    }

    // The first value and the checksum of every signal stand in the header; a wrong checksum would be a warning.
    [SkippableTheory]
    [InlineData("03700181.hea", "MCL1", 500, 300000, 67 / 2963.77)]
    [InlineData("03700181.dat", "abp", 125, 75000, (-943 + 1605) / 12.84)]
    [InlineData("a103l.hea", "PLETH", 250, 82500, 6042 / 1.253e4)]
    [InlineData("a103l.mat", "1", 250, 82500, -171 / 7247.0)]
    [InlineData("v102s.hea", "PLETH", 250, 75000, -46 / 1250.0)]
    [InlineData("v102s.hea", "RESP", 250, 75000, 339 / 38880.0)]
    public void WfdbSignalsMatchTheirHeaders(string name, string channel, double rateHz, int count, double first)
    {
        var reading = Reading.Of(Needs.Shared($"data/formats/wfdb/{name}"), new() { Channel = channel });
        Assert.Equal((rateHz, count), (reading.RateHz, reading.Samples.Length));
        Assert.Equal(first, reading.Samples[0], 1e-12);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void WfdbSkewInvalidSamplesAndChecksumsAreHonoured()
    {
        scratch.Write("r.dat", [.. new short[] { 1, 10, short.MinValue, 20, 3, 30 }.SelectMany(BitConverter.GetBytes)]);
        string header = scratch.Write(
            "r.hea", "# note\r\nr 2 100 3\r\nr.dat 16 2(1)/mV 16 0 1 0 0 left arm\r\nr.dat 16:1 10 16 0 10 61 0 B\r\n");
        Assert.Equal([0, double.NaN, 1], Reading.Of(header, new() { Channel = "left arm" }).Samples);
        var skewed = Reading.Of(header, new() { Channel = "B" });
        Assert.Equal([2, 3, double.NaN], skewed.Samples);
        Assert.Contains("checksum", Assert.Single(skewed.Warnings));
        File.Delete(scratch["r.dat"]);
        Assert.Contains("r.dat, which is missing", Assert.Throws<InputException>(() => Recording.Open(header)).Message);
    }

    public void Dispose() => scratch.Dispose();
}
