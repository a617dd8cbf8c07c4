using Auscult.Signals;
using CsCheck;
using static Auscult.Tests.Signals.StageChecks;

namespace Auscult.Tests.Signals;

[Trait("Category", "Kernels")]
public class ResamplerTests
{
    [Theory]
    [InlineData(8000, 4000, 1790)]
    [InlineData(12000, 4000, 1790)]
    [InlineData(32000, 4000, 1200)]
    [InlineData(44100, 4000, 400)]
    [InlineData(44101, 4000, 1700)]
    [InlineData(192000, 4000, 1000)]
    [InlineData(4000, 8000, 1700)]
    [InlineData(2205.5, 8000, 900)]
    public void A_tone_in_the_pass_band_comes_out_as_the_formula_gives_it(double fromHz, double toHz, double hertz)
    {
        float[] output = Resampler.Between(fromHz, toHz).Run(Tone(hertz, fromHz, 2));
        Assert.Equal(2 * toHz, output.Length);
        Close(Tone(hertz, toHz, 2)[400..^400], output[400..^400], 3e-4);
    }

    [Theory]
    [InlineData(8000, 2010)]
    [InlineData(8000, 3600)]
    [InlineData(44100, 4400)]
    [InlineData(47999, 2100)]
    [InlineData(44100, 5400)]
    [InlineData(44100, 7000)]
    [InlineData(16000, 6100)]
    public void A_tone_above_the_new_nyquist_frequency_is_80_dB_down(double fromHz, double hertz) =>
        Assert.InRange(Resampler.Between(fromHz, 4000).Run(Tone(hertz, fromHz, 1))[200..^200].Max(Math.Abs), 0, 1e-4);

    [Fact]
    public void The_output_lasts_as_long_as_the_input() =>
        Gen.Select(Gen.Int[1, 3000], Gen.OneOf(3000, 8000, 22050, 44100, 96000)).Holds((count, fromHz) =>
            Assert.Equal(Math.Ceiling(count * 4000.0 / fromHz), Resampler.Between(fromHz, 4000).Run(new float[count]).Length));

    [Fact]
    public void An_offset_makes_no_click_at_the_ends() =>
        Close([.. Enumerable.Repeat(0.5f, 400)], Resampler.Between(44100, 4000).Run([.. Enumerable.Repeat(0.5f, 4410)]), 1e-5);

    [Fact]
    public void Channels_stay_apart()
    {
        float[] left = Noise(900, 1), right = Noise(900, 2);
        float[] both =
            Resampler.Between(3, 2, channels: 2).Run([.. left.Zip(right).SelectMany(pair => new[] { pair.First, pair.Second })]);
        Assert.Equal(Resampler.Between(3, 2).Run(right), both.Where((_, i) => i % 2 == 1));
    }

    [Theory]
    [InlineData(44100, 4000)]
    [InlineData(44101, 4000)]
    [InlineData(3000, 8000)]
    [InlineData(8000, 4000)]
    [InlineData(16000, 4000)]
    public void Block_size_does_not_matter(double fromHz, double toHz) =>
        IgnoresBlockSize(() => Resampler.Between(fromHz, toHz), 9000);
}
