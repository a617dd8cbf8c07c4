using CsCheck;

namespace Auscult.Tests.Signals;

[Trait("Category", "Kernels")]
public class SeededRandomTests
{
    [Fact]
    public void The_bits_are_those_of_SplitMix64()
    {
        // As Java's SplittableRandom gives them.
        var random = new SeededRandom(0);
        Assert.Equal([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4], new[] { random.NextBits(), random.NextBits() });
    }

    [Fact]
    public void Noise_is_the_same_in_one_block_as_sample_by_sample() =>
        Gen.Select(Gen.ULong, Gen.Int[0, 100]).Holds((seed, length) =>
        {
            var (blocks, singles) = (new SeededRandom(seed), new SeededRandom(seed));
            var (atOnce, oneByOne) = (new float[length], new float[length]);
            blocks.FillNoise(atOnce);
            for (int i = 0; i < length; i++)
            {
                singles.FillNoise(oneByOne.AsSpan(i, 1));
            }

            Assert.Equal(oneByOne, atOnce);
            Assert.Equal(singles.NextBits(), blocks.NextBits());
        });
}
