using System.Globalization;
using System.Text;
using Auscult.Formats;
using CsCheck;

namespace Auscult.Tests.Formats;

public sealed class TableRecordingTests : IDisposable
{
    private const int Rows = 1500;

    private static readonly double[] Values = [.. Enumerable.Range(0, Rows).Select(i => Math.Round(3 * Math.Sin(i / 9.0), 4))];

    private static readonly int[] RatesHz = [25, 30, 60, 100, 128, 250, 256, 300, 360, 500, 512, 900, 2000];

    private readonly Scratch scratch = new();

    // In a row, {0} is seconds, {1} the value, {2} milliseconds, {3} the index and {4} a clock that passes midnight.
    [Theory]
    [InlineData("time_s,pulse", "{0:F3},{1}")]
    [InlineData("", "{0:F3},{1}")]
    [InlineData("", "{0:E6} {1:E6}")]
    [InlineData("pulse,time_s", "{1},{0:F3}")]
    [InlineData("Time (ms)\tVoltage (V)", "{2}\t{1}")]
    [InlineData("Time (ms)   Pulse wave (V)", "  {2}   {1}")]
    [InlineData("# time_ms pulse", "{2} {1}")]
    [InlineData("timeMs|adc", "{2}|{1}")]
    [InlineData("| time_s | pulse |\n|---|---|", "| {0} | {1} |")]
    [InlineData("sep=;\nWrist, left\n\nDate;2024-03-01\nGain;20\nTime;Pulse\nms;V", "{2};{1};")]
    [InlineData("Time,Pulse\n(ms),(-)", "{2},{1}")]
    [InlineData("\"time_s\",\"pulse\"", "\"{0}\",\"{1}\"")]
    [InlineData("time,pulse", "{2} ms, {1} V")]
    [InlineData("time_s,pulse,note", "{0},{1},ok\n,,\n")]
    [InlineData(",time_s,pulse", "{3},{0},{1}")]
    [InlineData("time_s,pulse", "{0:F2},{1}")]
    [InlineData("time,pulse", "{4:HH:mm:ss.fff},{1}")]
    [InlineData("time,pulse", "{4:HH:mm:ss},{1}")]
    [InlineData("time,pulse", "{4:mm:ss.f},{1}")]
    [InlineData("timestamp,pulse", "{4:yyyy-MM-ddTHH:mm:ss.fff}+01:00,{1}")]
    [InlineData("timestamp,pulse", "{4:d MMM yyyy HH:mm:ss.fff},{1}")]
    [InlineData("When;pulse", "{4:dd.MM.yyyy HH:mm:ss,fff};{1}")]
    [InlineData("Date,Time,pulse", "{4:M/d/yyyy},{4:h:mm:ss.fff tt},{1}")]
    [InlineData("'Elapsed time','PLETH'\n'hh:mm:ss.mmm','NU'", "'[{4:HH:mm:ss.fff}]',{1}")]
    [InlineData("#timebase=200000000000(ps)\n,#voltbase=1000000(uV)\n#size=1500", "{0:E5},{1}")]
    [InlineData("X,CH1,Start,Increment,\nSequence,Volt,-6.0e+00,8.000000e-03", "{3},{1:E4},")]
    [InlineData("Model,MSO2014\nSample Interval,0.008\nRecord Length,1500\nProbe Attenuation,1\nLabel,\nTIME,CH1", "{0:E4},{1}")]
    [InlineData(
        "Record Length,Analog:1500\nSample Interval,CH1:0.008\nHorizontal Scale,1.0\nSource,CH1\nSecond,Volt", "{0:F8},{1}")]
    [InlineData("Record Length,Analog:1500\nSample Rate,125.0\nHorizontal Scale, 0.1\nSecond,Value", "{0:F8},{1}")]
    [InlineData("# Sampling rate: 125 Hz\npulse", "{1}")]
    public void EveryLayoutGivesTheCleanResult(string header, string row) => AssertClean(Read(Table(header, row)));

    [Theory]
    [InlineData("Zeit [s];Puls", "{0:F3};{1}")]
    [InlineData("time_s\tpulse", "{0:F3}\t{1:E5}")]
    [InlineData("", "{0:F3} {1:F4}")]
    [InlineData("time_s,pulse", "\"{0:F3}\",\"{1}\"")]
    [InlineData("time_ms;pulse", "{2:N0};{1}")]
    public void DecimalCommasAreRead(string header, string row) => AssertClean(Read(Table(header, row, decimalComma: true)));

    [Theory]
    [InlineData("", false)]
    [InlineData("pulse", false)]
    [InlineData("", true)]
    [InlineData("Puls", true)]
    public void ABareColumnNeedsARate(string header, bool decimalComma)
    {
        string text = Table(header, "{1}", decimalComma);
        AssertClean(Read(text, new() { RateHz = 125 }));
        Assert.EndsWith("give the rate", Assert.Throws<InputException>(() => Read(text)).Message);
    }

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1201, true, "\n")]
    [InlineData(1200, false, "\r")]
    [InlineData(12000, true, "\n")]
    [InlineData(28591, false, "\r")]
    public void EncodingsAndLineEndsDoNotMatter(int codePage, bool marked, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(codePage);
        string text = Table("time_s,Sensör (µV)", "{0},{1}").ReplaceLineEndings(lineEnd);
        var reading =
            Reading.Of([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)], new() { Channel = "sensör" });
        AssertClean(reading);
        Assert.Equal(["Sensör (µV)"], reading.Names);
    }

    [Fact]
    public void TektronixSettingsBesideTheSamplesAreIgnored()
    {
        string[] settings = ["Record Length,1.5e3,", "Sample Interval,8e-3,", "Trigger Point,750,", ",,", "Source,CH1,"];
        var lines = Table("", "{0},{1},").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        AssertClean(Read(string.Join('\n', lines.Select((line, i) => $"{settings.ElementAtOrDefault(i) ?? ",,"},{line}"))));
    }

    [Fact]
    public void SeveralSignalsNeedAChannel()
    {
        string path = scratch.Write("two.csv", Table("X,CH1,CH2,Start,Increment\nSequence,Volt,Volt,-6,8e-3", "{3},0.5,{1}"));
        Assert.Contains(
            "(CH1, CH2); choose one", Assert.Throws<InputException>(() => Recording.Open(path).Mono()).Message);
        AssertClean(Reading.Of(path, new() { Channel = "ch2" }));
        Assert.Equal(-5.992, Reading.Of(path, new() { Channel = "2" }).Times[1], 9);
        Assert.Contains("CH1, CH2", Assert.Throws<InputException>(() => Recording.Open(path, new() { Channel = "3" })).Message);
    }

    [Fact]
    public void MissingRowsAndCellsAreGapsThatKeepLaterSamplesOnTime()
    {
        var lines = Table("", "{0:F3},{1}").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        (lines[5], lines[6], lines[7]) = ("0.040,", "0.048,#N/A", $",{Values[7].ToString(CultureInfo.InvariantCulture)}");
        var reading = Read(string.Join('\n', lines.Where((_, i) => i is < 300 or >= 700 && i != 900)));
        Assert.Equal(125, reading.RateHz);
        double[] expected = [.. Values.Select((value, i) => i is 5 or 6 or (>= 300 and < 700) ? double.NaN : value)];
        expected[900] = (Values[899] + Values[901]) / 2;
        Assert.Equal(expected, reading.Samples);
        Assert.Equal([2.392, double.NaN, 5.6], [reading.Times[299], reading.Times[300], reading.Times[700]]);
    }

    [Theory]
    [InlineData(1, "0.008,about 3", "line 3: 'about 3' in column pulse")]
    [InlineData(0, "approx. 0.000,0", "line 2: 'approx. 0.000' in column time_s")]
    [InlineData(1499, "Total,12.5", "line 1501: 'Total' in column time_s")]
    public void TextAmongTheNumbersIsReported(int row, string line, string expected)
    {
        var lines = Table("time_s,pulse", "{0:F3},{1}").Split('\n');
        lines[row + 1] = line;
        Assert.StartsWith(expected, Assert.Single(Read(string.Join('\n', lines)).Warnings));
    }

    [Fact]
    public void ATimeWithoutAUnitIsGuessedAloudOrRefused()
    {
        var reading = Read(Table("time,pulse", "{2},{1}"));
        Assert.Equal(125, reading.RateHz);
        Assert.Contains("milliseconds", Assert.Single(reading.Warnings));
        Assert.Contains("give the rate", Assert.Throws<InputException>(() => Read(Table("time,pulse", "{3},{1}"))).Message);
        Assert.Equal(Values, Read(Table("time,pulse", "{3},{1}"), new() { RateHz = 125 }).Samples);
    }

    [Fact]
    public void PairsOfWholeNumbersAreTwoColumns() =>
        Assert.Equal([512, 7, 530, 512], Read("0,512\n8,7\n16,530\n24,512\n").Samples);

    [Theory]
    [InlineData("0.000,1", "line 1502: time runs backwards")]
    [InlineData("9e9,1", "line 1502: time jumps")]
    public void BrokenTimeIsRefused(string lastRow, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(Table("time_s,pulse", "{0},{1}") + lastRow)).Message);

    [Fact]
    public void ALargeOffsetKeepsItsDigits() =>
        Assert.Equal([1000000000.001, 1000000000.002], Read("time_s,v\n0,1000000000.001\n0.01,1000000000.002").Samples);

    [Fact]
    public void RoundedAndJitteryStampsGiveTheRateAndInventNoGaps() =>
        Gen.Select(Gen.Int[0, RatesHz.Length - 1].Select(i => RatesHz[i]), Gen.Int[1, 6], Gen.Bool, Gen.Int[0, 999])
            .Holds((rateHz, decimals, jitters, seed) =>
            {
                var random = new Random(seed);
                double Stamp(int i) => 1.7e9 + (seed / 1000.0) + ((i + (jitters ? 0.8 * random.NextDouble() : 0)) / rateHz);
                var rows = Enumerable.Range(0, Math.Max(3000, 5 * rateHz))
                    .Select(i => FormattableString.Invariant($"{Math.Round(Stamp(i), decimals)},{i % 7}"));
                var reading = Read("time_s,v\n" + string.Join('\n', rows));
                Assert.InRange(reading.RateHz / rateHz, 0.9999, 1.0001);
                Assert.Equal(rows.Count(), reading.Samples.Length);
            }, iter: 60);

    [Fact]
    public void APipeGivesTheSame() =>
        AssertClean(Reading.Of(Recording.Open(new Pipe(Encoding.UTF8.GetBytes(Table("t,v", "{0},{1}"))), "-")));

    public void Dispose() => scratch.Dispose();

    private static string Table(string header, string row, bool decimalComma = false)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = decimalComma
            ? (",", ".")
            : (".", ",");
        var start = new DateTime(2024, 2, 29, 23, 59, 55, 400);
        return header + "\n" + string.Concat(Values.Select((value, i) =>
            string.Format(culture, row, i / 125.0, value, 8 * i, i, start.AddMilliseconds(8 * i)) + "\n"));
    }

    private static void AssertClean(Reading reading)
    {
        Assert.Equal(125, reading.RateHz);
        Assert.Equal(Values, reading.Samples);
        Assert.Empty(reading.Warnings);
    }

    private Reading Read(string text, RecordingOptions options = null) => Reading.Of(scratch.Write("table.csv", text), options);
}
