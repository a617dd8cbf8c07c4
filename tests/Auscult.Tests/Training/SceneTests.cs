using System.Numerics.Tensors;
using Auscult.Detection;
using Auscult.Detection.Body.Scenes;
using Auscult.Detection.Training;
using Auscult.Features;
using Auscult.Formats;
using Auscult.Learning;
using Auscult.Learning.Networks;
using Auscult.Signals;
using Auscult.Tests.Signals;
using CsCheck;

namespace Auscult.Tests.Training;

public class SceneTests
{
    private const int RateHz = 8000;

    [Fact]
    public void Each_burst_of_a_counted_sound_is_found_where_it_starts() => Gen.Double[0.3, 0.9].Array[1, 5].Holds(
        gaps =>
        {
            double at = 0;
            double[] starts = [.. gaps.Select(gap => at += gap)];

            Take take = new(Bursts(starts), 0, 6, "cough", SoundShape.Counted);

            Assert.Equal(starts.Length, take.Sounds.Length);
            Assert.All(starts.Zip(take.Sounds), pair => Assert.Equal(pair.First, pair.Second.From * Take.TickSeconds, 0.04));
        }, iter: 20);

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void A_swell_soon_after_a_cough_is_its_end_if_it_is_voiced(bool isVoiced, int coughs)
    {
        Clip clip = isVoiced ? Bursts(1) : Bursts(1, 1.3);
        if (isVoiced)
        {
            Augmentation.Mix(clip.Samples.AsSpan((int)(1.3 * RateHz)), StageChecks.Tone(400, RateHz, 0.1), 1.5);
        }

        Assert.Equal(coughs, new Take(clip, 0, 6, "cough", SoundShape.Counted).Sounds.Length);
    }

    [Fact]
    public void A_sustained_sound_runs_on_over_a_short_pause_only() =>
        Assert.Equal(2, new Take(Bursts(1, 1.35, 3), 0, 6, "laugh", SoundShape.Sustained).Sounds.Length);

    [Fact]
    public void A_scene_has_the_label_where_the_sound_was_mixed_in_and_background_elsewhere()
    {
        var take = new Take(Bursts(0.5), 0, 1.5, "cough", SoundShape.Counted);
        var scene = new Scene(4, RateHz, 1, ["cough", "background"]);

        scene.Add(take, Augmentation.Cut(take.Clip, 0, 1.5, 1), atSeconds: 2, peakDb: -20);

        int[] ticks = [.. Enumerable.Range(0, scene.Answers.Length).Where(t => scene.Answers[t] is { Label: 0, Other: 0 })];
        Assert.Equal(2.5, ticks[0] * Take.TickSeconds, 0.04);
        Assert.InRange(ticks[^1] * Take.TickSeconds, 2.6, 2.85);
        Assert.Equal(2.5, Array.FindIndex(scene.Samples, sample => Math.Abs(sample) > 0.01) / (double)RateHz, 0.01);
    }

    [Fact]
    public void Times_say_what_is_one_cough_whatever_the_loudness_does()
    {
        // Two bursts timed as one cough; two coughs with no pause between their times; and a burst that nobody timed.
        Take take = Assert.Single(
            Takes(Bursts(0.5, 1, 2, 2.3, 4), new(0.48, 1.3, "cough"), new(1.98, 2.29, "cough"), new(2.29, 2.6, "cough")));

        Assert.Equal([0.5, 2, 2.3], take.Sounds.Select(sound => Math.Round(sound.From * Take.TickSeconds, 1)));
        Assert.Equal(Mark.Break, take.Marks[Take.TickAt(2.22)]);
        Assert.Equal(Mark.Other, take.Marks[Take.TickAt(4.05)]);
    }

    [Fact]
    public void A_long_label_on_coughs_is_a_bout_and_is_split_by_loudness() =>
        Assert.Equal(3, Assert.Single(Takes(Bursts(1, 2, 3), new LabelSpan(0.9, 3.5, "cough"))).Sounds.Length);

    [Fact]
    public void No_cough_rules_out_a_cough_and_nothing_else()
    {
        string[] labels = ["cough", "speech", "background"];
        Take take = Takes(Bursts(1), new(null, null, "no_cough"), new(5, 5.5, "cough"))[0];
        var scene = new Scene(2, RateHz, 1, labels);

        scene.Add(take, Augmentation.Cut(take.Clip, 0, 2, 1), atSeconds: 0, peakDb: -20);

        Assert.Equal([false, true, true], labels.Select((_, label) => scene.Answers[Take.TickAt(1.05)].Allows(label)));
        Assert.Equal([false, false, true], labels.Select((_, label) => scene.Answers[Take.TickAt(0.5)].Allows(label)));
    }

    [Fact]
    public void Reviewed_time_between_labels_is_background_and_other_time_is_not_used()
    {
        Clip clip = Bursts(1);
        clip = clip with { Labels = clip.Labels with { Spans = [new(1, 1.5, "laugh")], Reviewed = [new(0, 3, "reviewed")] } };

        var takes = new TakeCutter(new([clip]), new()).Takes();

        Assert.Equal(
            [("laugh", 0.5), ("background", 0.8), ("background", 1.3)],
            takes.Select(take => (take.Label, Math.Round(take.Clip.Seconds, 2))));
    }

    [Fact]
    public void Coughs_that_nobody_reviewed_are_not_taught_as_something_else()
    {
        Clip clip = Bursts(1, 1.6, 2.2, 2.8, 3.4);
        LabelSpan[] coughs = [new(1.6, 1.9, "cough"), new(2.8, 3.1, "cough"), new(3.4, 3.7, "cough")];
        LabelSpan[] reviewed = [new(1.5, 2.1, "reviewed"), new(2.7, 4, "reviewed")];
        clip = clip with { Labels = clip.Labels with { Spans = coughs, Reviewed = reviewed } };

        Take[] takes = [.. new TakeCutter(new([clip]), new()).Takes()];

        Assert.Equal([(1, 0.6), (2, 1.3)], takes.Select(take => (take.Sounds.Length, Math.Round(take.Clip.Seconds, 2))));
        Assert.DoesNotContain(Mark.Other, takes.SelectMany(take => take.Marks));
    }

    [Fact]
    public void An_opus_copy_keeps_the_timing_and_level_and_changes_the_samples()
    {
        float[] chord = [.. StageChecks.Tone(310, RateHz, 1).Zip(StageChecks.Tone(730, RateHz, 1), (a, b) => 0.001f * (a + b))];

        float[] copy = OpusCopy.Of(new(new("", "", "", []), chord, RateHz, 1)).Samples;

        Assert.InRange(TensorPrimitives.CosineSimilarity(chord, copy), 0.85, 0.9999);
        Assert.Equal(1, Augmentation.Rms(copy) / Augmentation.Rms(chord), 0.15);
    }

    [Fact]
    public void A_tap_filter_is_the_sum_of_its_delayed_copies() =>
        Gen.Select(Gen.Int[1, 200], Gen.Int[-80, 80].Array[1, 6]).Holds(
        drawn =>
        {
            var (length, delays) = drawn;
            float[] input = StageChecks.Noise(length), output = [.. input];

            new TapFilter([.. delays.Select(delay => (delay, delay / 50f))]).Apply(output);

            float Expected(int i) => delays.Sum(delay => delay / 50f * input[Math.Clamp(i - delay, 0, length - 1)]);
            Assert.All(Enumerable.Range(0, length), i => Assert.Equal(Expected(i), output[i], 1e-4));
        });

    [Theory]
    [InlineData("contact")]
    [InlineData("coupler-2.5mm")]
    public void A_worn_sensor_filters_with_the_response_of_its_preset(string name)
    {
        double Measured(double hertz)
        {
            float[] tone = StageChecks.Tone(hertz, RateHz, 0.5);
            BodyPath.Sensor(name, RateHz).Apply(tone);
            return Augmentation.Rms(tone.AsSpan(500, 3000));
        }

        double Designed(double hertz) => Auscult.Sensors.Sensor.Open(name).ResponseAt(hertz)[0].Magnitude;

        Assert.Equal(20 * Math.Log10(Designed(1000) / Designed(400)), 20 * Math.Log10(Measured(1000) / Measured(400)), 1.5);
    }

    [Fact]
    public void The_search_for_false_alarms_finds_the_moment_that_a_model_calls()
    {
        Clip clip = new(new("", "", "", []), [.. new float[3 * RateHz], .. Bursts(1).Samples], RateHz, 1);
        ModelParts body = Model.Body.Parts;
        Network eager = ((NetworkClassifier)body.Classifier).Network;
        eager = new NetworkLearner([], new(), new(), Favour: new() { ["cough"] = 100 }).Favoured(eager, body.Labels);
        WeightedSampler<Take> Hard(Predicate<string> mayHold) => HardNegatives.Find(
            [new Take(clip, 0, 9, "background", SoundShape.Sustained) { MayHold = mayHold }],
            eager, body.FrontEnd, body.Labels, new(), new() { Threads = 1 });

        Assert.Contains(Hard(null).Items, take => take.Sounds[0].From < Take.TickAt(4.2) && Take.TickAt(4) < take.Sounds[0].To);
        Assert.Empty(Hard(_ => true).Items);
    }

    [Fact]
    public void The_gradient_of_the_loss_matches_finite_differences()
    {
        // Sure background is left out: its weight grows with its error, and that weight is meant as a constant.
        var loss = SceneLoss.Of(
            [new(0, 0, 1), new(1, 2, 0.5f), new(0, 0, 1) { Unmarked = [false, true, false] }], labels: 3, background: 2);
        float[] logits = StageChecks.Noise(9), gradient = new float[9];
        double Moved(int i, float by) => loss([.. logits.Select((logit, j) => j == i ? logit + by : logit)], new float[9]);

        loss(logits, gradient);

        Assert.All(Enumerable.Range(0, 9), i => Assert.Equal((Moved(i, 0.01f) - Moved(i, -0.01f)) / 0.02, gradient[i], 1e-3));
    }

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(1, 6)]
    [InlineData(3, 0.7)]
    public void Clips_of_any_length_and_channels_give_finite_examples(int channels, double seconds)
    {
        Clip Labelled(string label) => new(
            new(label, label, "", [new(null, null, label)]),
            StageChecks.Noise((int)(seconds * RateHz) * channels), RateHz, channels);
        string[] labels = ["cough", "speech", "background"];
        var mixing = new Mixing(Seconds: 2, SnoreShare: 0.1, BodyShare: 0.3, CodedShare: 0.5);
        var store = new TakeStore(new([.. labels.Select(Labelled)]), new([Labelled("normal")]), mixing, 1);
        var mixer = new SceneMixer(store, mixing, Recipe.Load("body").Parts.FrontEnd with { Channels = channels }, 4, labels);

        Assert.All(Enumerable.Range(0, 100), seed =>
        {
            float[] frames = mixer.Draw(SeededRandom.For(seed)).Frames.ToArray();
            Assert.True(frames.Length > 0 && Array.TrueForAll(frames, float.IsFinite));
        });
    }

    [Fact]
    public void The_waveform_loses_its_offset_and_gain_and_keeps_the_ratio_of_its_channels()
    {
        float[] tone = StageChecks.Tone(200, 4000, 1);

        float[] frames = new Waveform(Channels: 2).Start().Run([.. tone.SelectMany(x => new[] { 5 + (0.3f * x), 0.4f * x })]);

        // Amplitudes of 0.3 and 0.4 have an RMS of 0.25 together.
        StageChecks.Close([.. tone[^500..].SelectMany(x => new[] { 1.2f * x, 1.6f * x })], frames[^1000..], 0.02);
        StageChecks.IgnoresBlockSize(new Waveform(Channels: 2).Start, 500, 2);
    }

    /// <summary>The takes of a clip with these labels, in a set that also has labelled background.</summary>
    private static Take[] Takes(Clip clip, params LabelSpan[] spans)
    {
        Clip silence = new(new("", "", "", [new(null, null, "background")]), new float[RateHz], RateHz, 1);
        return [.. new TakeCutter(new([clip with { Labels = clip.Labels with { Spans = spans } }, silence]), new()).Takes()];
    }

    /// <summary>Noise that starts at once and falls by 20 dB in 0.2 s, over a floor 60 dB down.</summary>
    private static Clip Bursts(params double[] starts)
    {
        double Level(double time) => 0.001 + starts.Where(start => time >= start).Sum(start => Math.Pow(10, -5 * (time - start)));
        float[] samples = [.. StageChecks.Noise(6 * RateHz).Select((x, i) => (float)(x * Level((double)i / RateHz)))];
        return new(new("", "", "", []), samples, RateHz, 1);
    }
}
