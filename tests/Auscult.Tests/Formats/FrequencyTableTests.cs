using Auscult.Formats;

namespace Auscult.Tests.Formats;

public sealed class FrequencyTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("frequency_hz,amplitude\n0.5,0.1\n20,1\n1000,10", false)]
    [InlineData("0.5,0.1\n20,1\n1000,10", false)]
    [InlineData("frequency_hz,amplitude,phase_deg\n1000,10,0\n20,1,45\n7,,\n0.5,0.1,90\n", true)]
    [InlineData("Mikrofon 3\n\nPhase;Amplitude;Frequenz\nrad;V;Hz\n1,5707963268;0,1;0,5\n0,7853981634;1;20\n0;10;1.000", true)]
    [InlineData("Frequency (kHz)\tGain (dB)\n0.0005\t-20\n0.02\t0\n1\t20", false)]
    [InlineData("f,level\n0.5 Hz,100 mV\n20 Hz,1 V\n1 kHz,10 V", false)]
    [InlineData("| Frequency | Amplitude before | Amplitude after |\n|---|---|---|\n| (Hz) | processing (V) | processing (V) |\n"
        + "| 0.5 | 0.1 | 2 |\n| 20 | 1 | 2 |\n| 1000 | 10 | 2 |", false)]
    [InlineData(
        "\"Sens Factor =-1.2dB, SERNO: 7000000\"\r\n\"Auto-generated 90-degree file\r\n0.5\t-20\r\n20\t0\r\n1000\t20\r\n", false)]
    [InlineData("* Measurement data measured by REW V5.20\n* Dated: 1 Mar 2024 12:00:00\n*\n* Freq(Hz) SPL(dB) Phase(degrees)\n"
        + "0.5 -20 90\n20 0 45\n1000 20 0", true)]
    [InlineData("* Freq(Hz), SPL(dB), Phase(degrees)\n0, -99, 0\n0.5, -20, 90\n20, 0, 45\n1000, 20, 0", true)]
    [InlineData("*1000Hz\t-38.5\n\n0.5\t-20\t0\n20\t0\t0\n1000\t20\t0", false)]
    public void EveryLayoutGivesTheSamePoints(string text, bool hasPhase)
    {
        var points = Load(text);
        Assert.Equal([0.5, 20, 1000], points.Select(point => Math.Round(point.FrequencyHz, 9)));
        Assert.Equal([0.1, 1, 10], points.Select(point => Math.Round(point.Amplitude, 9)));
        double?[] phases = hasPhase ? [90, 45, 0] : [null, null, null];
        Assert.Equal(phases, points.Select(point => point.PhaseDegrees is { } phase ? Math.Round(phase, 6) : (double?)null));
    }

    [Fact]
    public void AMicrophoneFileIsInDecibelsEvenIfAllArePositive() =>
        Assert.Equal([10, 100], Load("\"Sens Factor =1dB\"\n20 20\n40 40").Select(point => point.Amplitude));

    [Theory]
    [InlineData("frequency_hz,amplitude\n1,2\n2,high\n3,4\n4,5", "line 3: 'high' in column amplitude")]
    [InlineData("frequency_hz,amplitude\n1,2\n2,-3\n3,4", "line 3: the amplitude is zero, negative")]
    [InlineData("frequency_hz,amplitude\n1,2\n1,3\n3,4", "also on line 2")]
    [InlineData("frequency_hz,amplitude\n1,2\n,3\n3,4\n4,5", "line 3: '' in column frequency_hz is no frequency")]
    [InlineData("frequency_hz,amplitude\n", "no rows")]
    [InlineData("time_s,pulse\n0,1\n0.1,2", "is a recording")]
    [InlineData("#timebase=1(ps)\n0.1,-1\n0.2,2\n0.3,1", "is a recording")]
    [InlineData("fLaC and so on", "is a recording")]
    [InlineData("", "is empty")]
    public void FaultsNameTheLine(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Load(text)).Message);

    public void Dispose() => scratch.Dispose();

    private IReadOnlyList<FrequencyPoint> Load(string text) => FrequencyTable.Load(scratch.Write("table.txt", text)).Points;
}
