using System.Numerics;
using Auscult.Formats;
using Auscult.Sensors;
using Auscult.Sensors.Measurement;
using CsCheck;

namespace Auscult.Tests.Sensors;

public class SimulatorTests
{
    private const int Rate = 8000;

    public static TheoryData<string> Presets => [.. Sensor.PresetNames];

    [Theory]
    [MemberData(nameof(Presets))]
    public void Tones_come_out_with_the_sensors_gain_and_phase(string name) =>
        AssertTones(Sensor.Open(name), Rate, 20, 230, 429, 717, 1500, 3700);

    [Theory]
    [InlineData("coupler-2.5mm", 8000, 0.5)]
    [InlineData("coupler-diaphragm", 4000, 0.5)]
    [InlineData("coupler-2.5mm", 48_000, 1.5)]
    public void A_sealed_coupler_holds_its_slowest_tone_and_says_so(string name, int rate, double hertz)
    {
        const int Seconds = 24, SettledAt = 16, Measured = 4;
        Sensor sensor = Sensor.Open(name);
        var simulator = new SensorSimulator(sensor, rate);
        float[] volts = simulator.PlayPressure(
            Enumerable.Range(0, Seconds * rate).Select(i => (float)double.CosPi(2 * hertz * i / rate)).ToArray(), seed: null);

        Complex heard = Enumerable.Range(SettledAt * rate, Measured * rate).Aggregate(
            Complex.Zero, (sum, i) => sum + Complex.FromPolarCoordinates(volts[i], -2 * Math.PI * hertz * i / rate));
        Assert.InRange(((2 * heard / (Measured * rate) / sensor.ResponseAt(hertz)[0]) - 1).Magnitude, 0, 0.01);
        Assert.InRange(simulator.ResponseErrorDb, 0, 0.1);
    }

    [Fact]
    public void A_resonance_that_outlasts_the_longest_filter_is_owned_up_to() => Assert.True(
        new SensorSimulator(new("bell", [new ResonatorArray([new(100.01, 20_000, 100, new(10))])]), 1000).ResponseErrorDb > 1);

    [Fact]
    public void Tones_do_so_at_other_rates_and_channel_counts()
    {
        AssertTones(Sensor.Open("electret"), 125, 1, 2, 4, 50);
        AssertTones(Sensor.Open("array"), 44_100, 230, 630, 15_000);
        AssertTones(Sensor.FromResonances(Enumerable.Range(0, 19).Select(i => 200.0 + (30 * i))).With(new Crosstalk(-30)), 2000,
            200, 740);
        AssertTones(new("table", [new MeasuredResponse([50, 300, 900], [new([-40, -20, -50], [30, -170, 100])])]), Rate, 20, 100,
            300, 2000);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void Silence_comes_out_with_the_sensors_noise_density(string name)
    {
        Sensor sensor = Sensor.Open(name);
        float[] volts = new SensorSimulator(sensor, 4000).PlayPressure(new float[4000 * 120]);
        var recording = new BenchRecording(Recording.FromSamples(volts, 4000, sensor.Channels));
        PowerSpectrum measured = new NoiseMeasurement([recording.Signal(sensor.Channels - 1)]).Spectra[0];
        foreach (double hertz in new[] { 30, 100, 300, 717, 1700 })
        {
            double low = hertz * 0.9, high = hertz * 1.1;
            double expected =
                Enumerable.Range(0, 100).Average(i => Math.Pow(sensor.NoiseAt(double.Lerp(low, high, (i + 0.5) / 100))[^1], 2));
            Assert.Equal(0, 10 * Math.Log10(measured.PowerIn(low, high) / (high - low) / expected), 0.5);
        }
    }

    [Fact]
    public void The_seed_alone_decides_the_noise_and_channels_do_not_share_it()
    {
        var simulator = new SensorSimulator(Sensor.FromResonances([300, 300]), Rate);
        float[] silence = new float[5 * Rate], first = simulator.PlayPressure(silence, 7);
        Assert.NotEqual(first, simulator.PlayPressure(silence, 8));
        Assert.Equal(first, simulator.PlayPressure(silence, 7));
        Assert.Equal(0, first.Chunk(2).Sum(frame => (double)frame[0] * frame[1]) / first.Chunk(2)
            .Sum(frame => (double)frame[0] * frame[0]), 0.2);
    }

    [Fact]
    public void A_flat_microphone_returns_any_sound_at_its_level_in_step_and_whole()
    {
        var simulator = new SensorSimulator(Sensor.Open("reference"), Rate);
        Gen.Select(Gen.Int[2, 5000], Gen.Double[0, 120]).Holds((length, spl) =>
        {
            float[] sound = new float[length];
            new SeededRandom((ulong)length).FillNoise(sound);
            double mean = sound.Average(), rms = Math.Sqrt(sound.Average(x => Math.Pow(x - mean, 2)));
            double volts = 0.0125 * 20e-6 * Math.Pow(10, spl / 20);
            float[] played = simulator.Play(sound, spl, seed: null);
            Assert.Equal(length, played.Length);
            Assert.InRange(sound.Zip(played).Max(pair => Math.Abs(((pair.First - mean) / rms) - (pair.Second / volts))), 0, 1e-4);
        }, iter: 40);
    }

    [Fact]
    public void A_stream_gives_the_same_samples_as_memory()
    {
        float[] sound = Tone(333, Rate, 7), streamed = [];
        var simulator = new SensorSimulator(Sensor.Open("array"), Rate);
        using var source = new SoundSource(() => Recording.FromSamples(sound, Rate), 60);
        simulator.Play(source, block => streamed = [.. streamed, .. block], seed: 3);
        Assert.Equal(simulator.Play(sound, 60, seed: 3), streamed);
    }

    [Fact]
    public void Outside_noise_is_resampled_repeated_and_let_in_at_its_leakage()
    {
        var simulator = new SensorSimulator(Sensor.Open("reference").With(new Leakage(-30)), Rate);
        using var body = SoundSource.Silence(4, Rate);
        using var room = new SoundSource(() => Recording.FromSamples(Tone(500, 22_050, 1), 22_050), 80);
        float[] volts = [];
        simulator.Play(body, block => volts = [.. volts, .. block], room, seed: null);
        Assert.Equal(50, Acoustics.Decibels(Phasor(volts, 0, 1, 500, Rate).Magnitude / Math.Sqrt(2) / 0.0125 / 20e-6), 0.02);
    }

    [Fact]
    public void The_converter_clips_and_leaves_only_its_own_levels()
    {
        Sensor sensor = Sensor.Open("reference").With(new Digitiser(1, Bits: 3)).With(new Gain(40));
        float[] volts = new SensorSimulator(sensor, Rate).Play(Tone(10, Rate, 1), 94);
        Assert.Equal([-1, -0.75f, -0.5f, -0.25f, 0, 0.25f, 0.5f, 0.75f], volts.Distinct().Order());
    }

    [Fact]
    public void A_silent_input_and_a_rate_below_the_band_are_refused()
    {
        Sensor array = Sensor.Open("array");
        Assert.Contains("silent",
            Assert.Throws<InputException>(() => new SensorSimulator(array, Rate).Play(new[] { 0.3f, 0.3f }, 60)).Message);
        Assert.Contains("too low", Assert.Throws<InputException>(() => new SensorSimulator(array, 1000)).Message);
    }

    internal static float[] Tone(double hertz, int rate, int seconds) =>
        [.. Enumerable.Range(0, rate * seconds).Select(i => (float)double.CosPi(2 * hertz * i / rate))];

    private static void AssertTones(Sensor sensor, int rate, params double[] frequencies)
    {
        var simulator = new SensorSimulator(sensor, rate);
        foreach (double hertz in frequencies)
        {
            float[] volts = simulator.PlayPressure(Tone(hertz, rate, 4), seed: null);
            foreach (int channel in new[] { 0, sensor.Channels - 1 }.Distinct())
            {
                // Within 1% of the complex gain is within 0.09 dB and 0.6°.
                Complex ratio = Phasor(volts, channel, sensor.Channels, hertz, rate) / sensor.ResponseAt(hertz)[channel];
                Assert.True((ratio - 1).Magnitude < 0.01, $"{sensor.Name}, channel {channel}, {hertz} Hz: {ratio}");
            }
        }
    }

    /// <summary>The complex amplitude of a tone in the third second.</summary>
    private static Complex Phasor(float[] samples, int channel, int channels, double hertz, int rate) =>
        Enumerable.Range(2 * rate, rate)
        .Aggregate(Complex.Zero, (sum, i) =>
            sum + Complex.FromPolarCoordinates(2.0 * samples[(i * channels) + channel] / rate, -2 * Math.PI * hertz * i / rate));
}
