using System.Buffers;
using System.Numerics;
using Auscult.Formats;
using Auscult.Sensors.Calibration;
using Auscult.Signals;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace Auscult.Tests.Pulse;

public class CalibrationTests
{
    private static readonly MicrophoneCalibration Inverse = MicrophoneCalibration.Electret;
    private static readonly MicrophoneCalibration Polynomial =
        MicrophoneCalibration.Fit(Inverse.Points, CalibrationMethod.Polynomial);

    [Fact]
    public void The_polynomial_is_the_papers_with_its_cubic_term_mended() => Assert.All(
        Polynomial.Polynomial.Zip([4.9001, -3.9478, 1.7692, -0.4274, 0.0576, -0.0041, 0.0001]),
        pair => Assert.Equal(pair.Second, pair.First, 0.00005));

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void The_tones_of_table_2_come_out_within_one_percent(bool polynomial, bool banded)
    {
        double[] after = [.. Inverse.Points.Select(p =>
            p.Amplitude * Gain(polynomial ? Polynomial : Inverse, p.FrequencyHz, banded ? new(0.5, 4.5) : null).Magnitude)];
        Assert.All(after, volts => Assert.Equal(after.Average(), volts, 0.01 * after.Average()));
        Assert.InRange(after.Average(), 2.1, 2.25);
    }

    [Fact]
    public void Harmonics_stay_unless_a_band_is_asked_for()
    {
        Assert.Equal(1, Gain(Inverse, 12).Magnitude, 0.02);
        Assert.Equal(1, Gain(Polynomial, 12).Magnitude, 0.04);
        Assert.InRange(Gain(Inverse, 5.5, PassBand.Parse("0.5-4.5")).Magnitude, 0, 0.01);
        Assert.InRange(Gain(Inverse, 0.1, PassBand.Parse("0,5 – 4,5 Hz")).Magnitude, 0, 0.1);
    }

    [Fact]
    public void Offset_and_drift_do_not_blow_up()
    {
        Assert.All(new Corrector(Inverse, 125).Apply([.. Enumerable.Repeat(1e6, 9000)]), x => Assert.Equal(0, x, 1e-6));
        Assert.All([0.02, 0.05, 0.1, 0.2, 0.3], hertz => Assert.InRange(Gain(Inverse, hertz).Magnitude, 0, 4.6));
        var deaf = MicrophoneCalibration.Fit([new(0.5, 1e-4, null), new(2, 0.5, null), new(5, 1, null)], maxGainDb: 20);
        Assert.Equal(10, deaf.CorrectionAt(0.5).Magnitude, 1e-9);
    }

    [Theory]
    [InlineData("first", false, PhaseSource.Model)]
    [InlineData("second", false, PhaseSource.Model)]
    [InlineData("resonant", false, PhaseSource.Minimum)]
    [InlineData("delayed", true, PhaseSource.Measured)]
    public void Phase_is_measured_else_modelled_else_minimum(string kind, bool withPhase, PhaseSource expected)
    {
        Complex Response(double hertz) => new Complex(0, hertz) is var s && kind is "first" ? s / (s + 2) : kind switch
        {
            "second" => s * s / (s + 0.6) / (s + 1.5),
            "resonant" => s / (s + 1) * ((s * s) + (6 * s) + 16) / ((s * s) + (3 * s) + 16),
            _ => -s / (s + 1) * Complex.Exp(-0.3 * s),
        };
        var calibration =
            MicrophoneCalibration.Fit(Enumerable.Range(0, 41).Select(i => 0.3 * Math.Pow(2, i / 6.0)).Select(hertz =>
            new FrequencyPoint(
                hertz, Response(hertz).Magnitude, withPhase ? double.RadiansToDegrees(Response(hertz).Phase) : null)));
        Assert.Equal(expected, calibration.Phase);
        foreach (double hertz in new[] { 0.6, 1, 2.5, 4, 7 })
        {
            Complex left = Gain(calibration, hertz) * Response(hertz) / calibration.ReferenceAmplitude;
            Assert.Equal(0, double.RadiansToDegrees(left.Phase), 2.0);
            Assert.Equal(1, left.Magnitude, 0.01);
        }
    }

    [Fact]
    public void A_long_stream_has_no_seams_however_it_is_cut()
    {
        double[] tone = [.. Enumerable.Range(0, 60_000).Select(i => Math.Sin(Math.Tau * i / 100))];
        double[] whole = new Corrector(Inverse, 125).Apply(tone);
        Assert.All(Enumerable.Range(1600, 56_000), i => Assert.Equal(whole[i], whole[i + 100], 1e-9));
        Gen.Select(Gen.Int[1, 20_000], Gen.Int[0, 60_000]).Holds((block, length) =>
        {
            var (corrector, output) = (new Corrector(Inverse, 125), new ArrayBufferWriter<double>());
            foreach (double[] chunk in tone[..length].Chunk(block))
            {
                corrector.Push(chunk, output);
            }

            corrector.Finish(output);
            Assert.Equal(length, output.WrittenCount);
            Assert.True(output.WrittenSpan[..Math.Max(0, length - 1500)].ToArray().Zip(whole)
                .All(p => Math.Abs(p.First - p.Second) < 1e-9));
        }, iter: 20);
    }

    [Fact]
    public void A_gap_stays_a_gap_and_spoils_nothing_far_from_it()
    {
        double[] tone = [.. Enumerable.Range(0, 40_000).Select(i => 50 + Math.Sin(Math.Tau * i / 100))];
        double[] whole = new Corrector(Inverse, 125).Apply(tone);
        tone.AsSpan(14_000, 2000).Fill(double.NaN);
        tone[30_000] = double.NaN;
        double[] broken = new Corrector(Inverse, 125).Apply(tone);
        Assert.Equal(tone.Select(double.IsNaN), broken.Select(double.IsNaN));
        Assert.All(Enumerable.Range(0, 40_000).Where(i => i is (< 13_500 or > 16_500) and not 30_000),
            i => Assert.Equal(whole[i], broken[i], 0.03));
    }

    [SkippableFact]
    public void Real_pulses_regain_their_shape_only_with_the_phase()
    {
        static double[] Band(IEnumerable<double> samples)
        {
            double[] filtered = [.. samples];
            var filter = new SectionFilter(Butterworth.BandPass(2, 0.5, 8, 125));
            filter.Settle(filtered[0]);
            filter.Apply<double>(filtered);
            return filtered;
        }

        double Score(MicrophoneCalibration calibration) => Waves.Median(Waves.Public.Select(file => Correlation.Pearson(
            Band(file.Samples.Select(x => (double)x)),
            Band(new Corrector(calibration, 125).Apply([.. Waves.ThroughMicrophone(file.Samples)])))));
        Assert.InRange(Score(Inverse), 0.99, 1);
        Assert.InRange(Score(Polynomial), 0.75, 0.85);
    }

    [Fact]
    public void A_tone_is_measured_through_drift_noise_and_a_part_cycle() =>
        Gen.Select(Gen.Double[0.4, 9], Gen.Double[40, 1000], Gen.Double[-3, 3]).Holds((hertz, rateHz, radians) =>
        {
            var random = new SeededRandom(3);
            Recording Tone(double amplitude, double phase) => Recording.FromSamples(Enumerable.Range(0, (int)(9 * rateHz))
                .Select(i => (float)(5 + (i / rateHz) + (0.005 * random.Gaussian())
                    + (amplitude * Math.Sin((Math.Tau * hertz * i / rateHz) + phase))))
                .ToArray(), rateHz);
            FrequencyPoint alone = TestTone.Measure(Tone(0.7, radians)), ratio = TestTone.Measure(Tone(0.7, radians), Tone(2, 0));
            Assert.Equal(hertz, alone.FrequencyHz, 0.001);
            Assert.Equal(1.4, alone.Amplitude, 0.004);
            Assert.Equal(0.35, ratio.Amplitude, 0.001);
            Assert.Equal(double.RadiansToDegrees(radians), ratio.PhaseDegrees.Value, 0.2);
        }, iter: 25);

    [Theory]
    [InlineData("inverse-v1.json", 7.64, -65.5)]
    [InlineData("polynomial-v1.json", 7.41, 0)]
    public void Version_1_files_still_open(string name, double gainDb, double degrees)
    {
        Complex gain = MicrophoneCalibration.Load(Needs.Fixture($"pulse/{name}")).CorrectionAt(0.5);
        Assert.Equal(gainDb, 20 * Math.Log10(gain.Magnitude), 0.01);
        Assert.Equal(degrees, double.RadiansToDegrees(gain.Phase), 0.1);
    }

    [Fact]
    public void A_damaged_file_gives_a_finite_correction_or_a_clear_error()
    {
        using var scratch = new Scratch();
        string text = File.ReadAllText(Needs.Fixture("pulse/inverse-v1.json"));
        string[] junk = ["", "null", "-", "0", "1e99", "\"", "null,"];
        Assert.Contains("update", Assert.Throws<InputException>(() => MicrophoneCalibration.Load(
            scratch.Write("new.json", text.Replace("\"version\": 1", "\"version\": 2", StringComparison.Ordinal)))).Message);
        Gen.Select(Gen.Int[0, text.Length - 20], Gen.Int[0, 19], Gen.Int[0, 6].Select(i => junk[i])).Holds((at, cut, put) =>
        {
            string path = scratch.Write("damaged.json", text.Remove(at, cut).Insert(at, put));
            Exception failure =
                Record.Exception(() => Assert.True(Complex.IsFinite(MicrophoneCalibration.Load(path).CorrectionAt(1))));
            Assert.True(failure is null or InputException, failure?.ToString());
        }, iter: 500);
    }

    /// <summary>What the running filter does to a tone, measured over whole cycles in the middle.</summary>
    private static Complex Gain(MicrophoneCalibration calibration, double hertz, PassBand band = null)
    {
        const int RateHz = 50;
        double[] output = new Corrector(calibration, RateHz, band).Apply(
            [.. Enumerable.Range(0, 140 * RateHz).Select(i => Math.Cos(Math.Tau * hertz * i / RateHz))]);
        return Enumerable.Range(20 * RateHz, 100 * RateHz).Aggregate(
            Complex.Zero, (sum, i) =>
                sum + Complex.FromPolarCoordinates(output[i] / (50 * RateHz), -Math.Tau * hertz * i / RateHz));
    }
}
