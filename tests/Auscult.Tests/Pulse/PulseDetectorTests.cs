using Auscult.Detection.Pulse;
using Auscult.Formats;
using Auscult.Sensors.Calibration;
using CsCheck;
using static Auscult.Tests.Pulse.Waves;

namespace Auscult.Tests.Pulse;

public class PulseDetectorTests
{
    [SkippableTheory]
    [InlineData(false, false, 0.995, 0.99)]
    [InlineData(true, true, 0.995, 0.99)]
    [InlineData(true, false, 0.99, 0.985)]
    public void Finds_the_beats_of_real_people(bool microphone, bool calibrated, double median, double mean)
    {
        double[] f1 = [.. Public.Select(file =>
        {
            float[] samples = microphone ? ThroughMicrophone(file.Samples) : file.Samples;
            double[] found = Detect(samples, 125, calibrated ? MicrophoneCalibration.Electret : null).Events.Beats();
            return 2.0 * Enumerable.Range(-50, 101)
                .Max(lag => Matches(file.Beats, found, 0.15, lag / 50.0)) / (file.Beats.Length + found.Length);
        })];
        Assert.InRange(Median(f1), median, 1);
        Assert.InRange(f1.Average(), mean, 1);
    }

    [Fact]
    public void Finds_each_peak_once_at_any_rate_polarity_offset_and_unit() =>
        Gen.Select(
            Gen.Double[30, 220], Gen.Double[25, 500], Gen.Double[0, 0.65], Gen.Int[-12, 12], Gen.Double[-1000, 1000], Gen.Bool)
            .Holds(drawn =>
            {
                var (bpm, rateHz, dicrotic, power, offset, inverted) = drawn;
                double[] peaks = Times(30, i => 60 / bpm * (1 + (0.02 * Math.Sin(i))));
                float[] samples = [.. Train(peaks, 30, rateHz, dicrotic)
                    .Select(x => (float)((offset + (inverted ? -x : x)) * Math.Pow(10, power)))];
                var (events, summary) = Detect(samples, rateHz);
                Assert.Equal(peaks.Length, events.Count);
                Assert.Equal(peaks.Length, Matches(peaks, events.Beats(), 0.025));
                Assert.Equal(inverted, summary.IsInverted);
                Assert.Equal(bpm, summary.MeanRateBpm.Value, 0.01 * bpm);
            }, iter: 150);

    [Theory]
    [InlineData(30, 25)]
    [InlineData(220, 25)]
    [InlineData(72, 44100)]
    [InlineData(220, 48000)]
    public void Works_at_the_ends_of_its_ranges(double bpm, double rateHz)
    {
        double[] peaks = Times(15, _ => 60 / bpm);
        List<SoundEvent> events = Detect(Train(peaks, 15, rateHz), rateHz).Events;
        Assert.Equal((peaks.Length, peaks.Length), (events.Count, Matches(peaks, events.Beats(), 0.025)));
    }

    [Fact]
    public void An_offset_beyond_a_float_loses_no_beat()
    {
        using var scratch = new Scratch();
        double[] peaks = Times(15, _ => 0.8);
        var rows = Train(peaks, 15).Select((x, i) => FormattableString.Invariant($"{i / 125.0},{1e9 + x}"));
        using var recording = Recording.Open(scratch.Write("pulse.csv", "time_s,pulse\n" + string.Join('\n', rows)));
        Assert.Equal(peaks.Length, Matches(peaks, new PulseDetector(125).Detect(recording).Beats(), 0.02));
    }

    [Fact]
    public void Events_do_not_depend_on_the_blocks_and_keep_the_promise_of_settled()
    {
        float[] samples = Train(Times(80, i => 0.8 + (0.05 * Math.Sin(i))), 80, 200);
        samples.AsSpan(4000, 7000).Fill(float.NaN);
        List<SoundEvent> whole = Detect(samples, 200).Events;
        Gen.Int[1, 3000].Holds(block =>
        {
            var (detector, events) = (new PulseDetector(200), new List<SoundEvent>());
            foreach (float[] chunk in samples.Chunk(block))
            {
                detector.Push(chunk, events);
                Assert.InRange(whole.Count(e => e.Start < detector.Settled), 0, events.Count);
            }

            detector.Finish(events);
            Assert.Equal(whole, events);
        }, iter: 10);
    }

    [Theory]
    [InlineData(25)]
    [InlineData(8000)]
    public void A_live_stream_gets_its_beats_and_its_rate_within_seconds(int rateHz)
    {
        var (detector, events, second) = (new PulseDetector(rateHz), new List<SoundEvent>(), 0);
        foreach (float[] chunk in Train(Times(30, _ => 0.8), 45, rateHz).Chunk(rateHz))
        {
            detector.Push(chunk, events);
            if (++second is >= 14 and <= 30)
            {
                Assert.InRange(second - events[^1].Start.TotalSeconds, 0, 8);
                Assert.Equal(75, detector.CurrentRateBpm.Value, 2.0);
            }
        }

        Assert.Null(detector.CurrentRateBpm);
    }

    public static TheoryData<string, int> NoPulse { get; } = new()
    {
        { "flat", 125 }, { "missing", 125 }, { "white", 25 }, { "white", 1000 }, { "brown", 125 }, { "drift", 125 },
        { "steps", 125 }, { "breathing", 125 }, { "50", 30 }, { "60", 25 }, { "60", 125 }, { "50.03", 125 }, { "59.95", 8000 },
    };

    [Theory]
    [MemberData(nameof(NoPulse))]
    public void What_is_no_pulse_is_poor_quality_throughout(string kind, int rateHz)
    {
        var (random, walk) = (new SeededRandom(1), 0.0);
        float[] samples = [.. Enumerable.Range(0, 70 * rateHz).Select(i => i / (double)rateHz).Select(s => (float)(kind switch
        {
            "flat" => 2.5,
            "missing" => double.NaN,
            "white" => random.Gaussian(),
            "brown" => walk += random.Gaussian(),
            "drift" => s,
            "steps" => Math.Round(1.1 * s),
            "breathing" => Math.Sin(1.6 * s),
            _ => Math.Round(Math.Sin(Math.Tau * Number(kind) * s) + (0.3 * Math.Sin(2 * Math.Tau * Number(kind) * s)), 4),
        }))];
        var (events, summary) = Detect(samples, rateHz);
        Assert.All(events, e => Assert.Equal(SoundLabels.PoorQuality, e.Label));
        Assert.Equal(70, events.Sum(e => e.Duration.TotalSeconds), 0.01);
        Assert.Null(summary.MeanRateBpm);
    }

    [Theory]
    [InlineData("missing", 1)]
    [InlineData("missing", 40)]
    [InlineData("zero", 2)]
    [InlineData("zero", 5)]
    [InlineData("noise", 20)]
    public void A_gap_is_poor_quality_and_adds_no_interval(string kind, int seconds)
    {
        double[] peaks = Times(80, _ => 0.8);
        float[] samples = [.. Train(peaks, 80).Select(x => x + 20)];
        var random = new SeededRandom(2);
        foreach (ref float sample in samples.AsSpan(20 * 125, seconds * 125))
        {
            sample = kind switch { "missing" => float.NaN, "zero" => 0, _ => 20 + (float)random.Gaussian() };
        }

        var (events, summary) = Detect(samples);
        Assert.DoesNotContain(events.Beats(), s => s > 20 && s < 20 + seconds);
        Assert.All(peaks.Where(s => s < 18 || s > 22 + seconds), s => Assert.Equal(1, Matches([s], events.Beats(), 0.02)));
        SoundEvent[] poor = [.. events.Where(e => e.Label == SoundLabels.PoorQuality)];

        // A dropout is not marked as missing samples are, so it shows only half a period after the last beat.
        Assert.InRange(poor[0].Start.TotalSeconds, 18, kind == "zero" ? 20.4 : 20.3);
        Assert.InRange(poor[^1].End.TotalSeconds, 19.7 + seconds, 23 + seconds);
        Assert.Equal(75, summary.MeanRateBpm.Value, 0.1);
        Assert.InRange(summary.SdnnMs.Value, 0, 2);
    }

    [Fact]
    public void Any_samples_give_ordered_events_within_the_recording() =>
        Gen.Select(Gen.OneOf(Gen.Float, Gen.Float[-1, 1]).Array[0, 60], Gen.Int[0, 2500],
            Gen.Int[15, 300].Select(hz => (double)hz)).Holds((odd, length, rateHz) =>
        {
            float[] samples = Train(Times(10, _ => 0.7), (length / rateHz) + 1, rateHz)[..length];
            for (int i = 0; i < odd.Length && length > 0; i++)
            {
                samples[i * 7919 % length] = odd[i];
            }

            var (events, summary) = Detect(samples, rateHz);
            Assert.All(events.Zip(events.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));
            Assert.All(events, e => Assert.InRange(e.End.TotalSeconds, e.Start.TotalSeconds, (length / rateHz) + 1e-6));
            Assert.All(events, e => Assert.InRange(e.Confidence, 0, 1));
            Assert.All(summary.Figures(), figure => Assert.True(double.IsFinite(figure.Value ?? 0)));
        }, iter: 150);

    [Fact]
    public void A_beat_of_another_shape_has_less_confidence()
    {
        float[] samples = Train(Times(20, _ => 1), 20);
        for (int i = 0; i < 40; i++)
        {
            samples[1335 + i] += 0.35f * MathF.Sin(i * MathF.Tau / 20);
        }

        List<SoundEvent> events = Detect(samples).Events;
        Assert.InRange(events[10].Confidence, 0.5, 0.92);
        Assert.All(events.Where((_, i) => i != 10), e => Assert.InRange(e.Confidence, 0.98, 1));
    }
}
