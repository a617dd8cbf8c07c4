using System.Text.Json;
using Auscult.Features;
using Auscult.Signals;
using Auscult.Tests.Signals;

namespace Auscult.Tests.Features;

public class ClassicalFeatureTests
{
    [Fact]
    public void BodyBeatAgreesWithScipyInsideAndAtBothEnds()
    {
        float[] sound =
        [
            .. Enumerable.Range(0, 31 * 256).Select(i => (long)i).Select(n => (float)(
                (0.3 * Math.Sin(n * n * 6e-5) * (1.2 + Math.Sin(n * 0.0041)))
                + (0.2 * ((((n * n * 7919) + (n * 104729)) % 10007 / 10007.0) - 0.5) * (1.1 + Math.Cos(n * 0.0029))))),
        ];
        var features = new BodyBeatFeatures(FrameSamples: 256, WindowSeconds: 0.512, StepSeconds: 0.128, WithMfcc: true);
        float[][] windows = [.. features.Start().Run(sound).Chunk(512)];
        Assert.Equal((8, 512), (windows.Length, features.Names.Distinct().Count()));
        foreach (var (step, expected) in JsonSerializer.Deserialize<Dictionary<int, float[]>>(
            File.ReadAllText(Needs.Fixture("features/bodybeat.json"))))
        {
            Assert.All(
                features.Names.Zip(expected, windows[step]),
                f => Assert.Equal(f.Second, f.Third, 1e-3 * (Math.Abs(f.Second) + 0.1)));
        }
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(0.5, 0.25, 1)]
    [InlineData(0.75, 1, 2)]
    public void BodyBeatIgnoresBlockSize(double overlap, double windowSeconds, int channels) => StageChecks.IgnoresBlockSize(
        new BodyBeatFeatures(FrameSamples: 512, Overlap: overlap, WindowSeconds: windowSeconds, Channels: channels).Start, 21_000,
            channels);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(5, 0.3)]
    public void BandsIgnoreBlockSize(int channels, double memorySeconds) =>
        StageChecks.IgnoresBlockSize(new BandEnergies(MemorySeconds: memorySeconds, Channels: channels).Start, 5000, channels);

    [Theory]
    [InlineData(1)]
    [InlineData(700)]
    [InlineData(9000)]
    public void SilenceOfAnyLengthGivesFiniteFeatures(int samples)
    {
        FrontEnd[] all =
            [new BodyBeatFeatures(WithMfcc: true), new BodyBeatFeatures(Overlap: 0.5), new BandEnergies(Channels: 3)];
        Assert.All(all, frontEnd =>
        {
            float[] values = frontEnd.Start().Run(new float[samples * frontEnd.Channels]);
            Assert.Equal(Math.Ceiling(samples * frontEnd.FrameRateHz / 8000) * frontEnd.Width, values.Length);
            Assert.True(values.All(float.IsFinite));
        });
    }

    [Fact]
    public void AnArraysBandsAreItsChannelsEnergiesWhateverTheirOffset()
    {
        float[] samples = [.. StageChecks.Tone(400, 8000, 0.06).SelectMany(x => new[] { x, (0.1f * x) + 0.5f, 2 * x })];
        float[] frame = [MathF.Log(160), MathF.Log(1.6f), MathF.Log(640)];
        StageChecks.Close([.. frame, .. frame], new BandEnergies(Channels: 3).Start().Run(samples), 1e-4);
    }

    [Theory]
    [InlineData(253, 0)]
    [InlineData(495, 4)]
    [InlineData(717, 7)]
    public void EightFiltersPeakAtThePapersResonances(double hertz, int band)
    {
        float[] frame = new BandEnergies().Start().Run(StageChecks.Tone(hertz, 8000, 0.04));
        Assert.Equal(band, Array.IndexOf(frame, frame.Max()));
    }

    [Fact]
    public void AMemoryTakesTheGainOut()
    {
        var bands = new BandEnergies(MemorySeconds: 0.2);
        float[] noise = StageChecks.Noise(8000);
        StageChecks.Close(bands.Start().Run(noise), bands.Start().Run([.. noise.Select(x => x / 30)]), 1e-3);
    }
}
