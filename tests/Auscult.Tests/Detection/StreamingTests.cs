using Auscult.Detection;
using Auscult.Signals;
using CsCheck;

namespace Auscult.Tests.Detection;

[Trait("Category", "Kernels")]
public class StreamingTests
{
    [Fact]
    public void Block_size_does_not_change_the_events()
    {
        float[] samples = Chest.Samples[..(8 * Chest.RateHz)];
        SoundEvent[] whole = Chest.Detect(samples);
        Assert.NotEmpty(whole);
        Gen.Int[1, 5000].Array[1, 6].Holds(sizes =>
        {
            IDetector detector = Model.Lung.CreateDetector(Chest.RateHz);
            var found = new List<SoundEvent>();
            for (int at = 0, i = 0, size; at < samples.Length; at += size)
            {
                size = Math.Min(sizes[i++ % sizes.Length], samples.Length - at);
                detector.Push(samples.AsSpan(at, size), found);
            }

            detector.Finish(found);
            Assert.Equal(whole, found.OrderBy(e => e.Start).ThenBy(e => e.Label));
        }, iter: 8);
    }

    [Fact]
    public void Two_threads_give_the_events_of_one()
    {
        float[] samples = [.. Enumerable.Range(1, 4).SelectMany(seed => new SyntheticBreathing(seed).Samples.ToArray())];
        Assert.Equal(Chest.Detect(samples), Chest.Detect(samples, threads: 2));
    }

    [Theory]
    [InlineData(4000)]
    [InlineData(8000)]
    [InlineData(44_100)]
    public void Each_moment_is_judged_within_a_second(int rateHz)
    {
        float[] samples = Resampler.Between(Chest.RateHz, rateHz).Run(Chest.Samples.AsSpan(0, 4 * Chest.RateHz));
        var detector = new ModelDetector(Model.Lung.Parts, rateHz) { Trace = new() };
        for (int at = 0, block = rateHz / 100; at + block <= samples.Length; at += block)
        {
            detector.Push(samples.AsSpan(at, block), new List<SoundEvent>());
            double judged = detector.Trace.Count / Model.Lung.Labels.Count * Model.Lung.Parts.StepSeconds;
            Assert.InRange(((double)(at + block) / rateHz) - judged, 0, 1);
        }
    }

    [Fact]
    public void A_gap_in_the_samples_does_not_deafen_it()
    {
        float[] samples = Chest.Samples;
        samples.AsSpan(100, 50).Fill(float.NaN);
        samples[400] = float.PositiveInfinity;
        Assert.InRange(Chest.Agreement(Chest.Detect(Chest.Samples), Chest.Detect(samples)), 0.9, 1.0001);
    }

    [Fact]
    public void A_fifth_of_a_second_is_judged_and_less_is_refused()
    {
        int wheeze = (int)((Chest.Breathing.Added[0].Start.TotalSeconds + 0.3) * Chest.RateHz);
        Assert.All(Chest.Detect(Chest.Samples[wheeze..(wheeze + 1600)]), e => Assert.InRange(e.End.TotalSeconds, 0, 0.2));
        Assert.Contains("too short", Assert.Throws<InputException>(() => Chest.Detect(new float[1599])).Message);
    }
}
