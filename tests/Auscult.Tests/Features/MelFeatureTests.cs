using Auscult.Features;
using Auscult.Signals;
using static Auscult.Tests.Signals.StageChecks;

namespace Auscult.Tests.Features;

[Trait("Category", "Kernels")]
public class MelFeatureTests
{
    [Theory]
    [InlineData(512, 128)]
    [InlineData(200, 80)]
    public void Log_mel_matches_scipy(int window, int hop) =>
        Close(Scipy[$"logmel_{window}_{hop}"], new LogMel(8000, window, hop, Bands: 24).Start().Run(Scipy["samples"]), 2e-4);

    [Fact]
    public void Mfcc_match_scipy() => Close(Scipy["mfcc_512_128"], new Mfcc(Bands: 24).Start().Run(Scipy["samples"]), 2e-4);

    [Fact]
    public void Block_size_does_not_matter()
    {
        IgnoresBlockSize(new LogMel(8000, 200, 80).Start, 4000);
        IgnoresBlockSize(new Mfcc(Channels: 2).Start, 4000, width: 2);
        IgnoresBlockSize(new ContrastPlanes().Start, 20_000);
        IgnoresBlockSize(new ContrastPlanes(Channels: 3).Start, 3000, width: 3);
    }

    [Fact]
    public void Every_length_gives_a_finite_frame_for_each_hop_begun()
    {
        var planes = new ContrastPlanes();
        foreach (int length in Enumerable.Range(0, 330))
        {
            float[] frames = planes.Start().Run(Noise(length));
            Assert.Equal((length + 63) / 64 * planes.Width, frames.Length);
            Assert.True(frames.All(float.IsFinite));
        }
    }

    [Fact]
    public void Planes_do_not_depend_on_gain()
    {
        float[] samples = Noise(8000);
        Close(new ContrastPlanes().Start().Run(samples), new ContrastPlanes().Start().Run([.. samples.Select(x => x * 1e-4f)]),
            2e-3);
    }

    [Fact]
    public void A_tone_shows_in_the_ridge_plane_and_a_click_in_the_click_plane()
    {
        var planes = new ContrastPlanes();
        float[] samples = Noise(16_000), tone = Tone(500, 4000, 0.3);
        System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(tone, 3, samples.AsSpan(8000, tone.Length), samples.AsSpan(8000));
        samples[12_000] += 40;
        var cells = planes.Start().Run(samples)
            .Select((value, i) => (Value: value, Seconds: i / planes.Width / 62.5, Name: i % planes.Width)).ToList();
        string[] names = [.. planes.Names];

        var ridge = cells.Where(cell => names[cell.Name].StartsWith("ridge", StringComparison.Ordinal)).MaxBy(cell => cell.Value);
        Assert.InRange(ridge.Seconds, 2, 2.3);
        Assert.InRange(double.Parse(names[ridge.Name][6..^2], System.Globalization.CultureInfo.InvariantCulture), 475, 525);
        Assert.InRange(cells.Where(cell => names[cell.Name].StartsWith("click", StringComparison.Ordinal))
            .MaxBy(cell => cell.Value).Seconds, 2.97, 3.01);
    }
}
