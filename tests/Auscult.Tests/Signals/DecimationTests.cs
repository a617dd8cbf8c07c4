using Auscult.Signals;
using CsCheck;
using static Auscult.Tests.Signals.StageChecks;

namespace Auscult.Tests.Signals;

[Trait("Category", "Kernels")]
public class DecimationTests
{
    [Fact]
    public void It_gives_the_sum_of_its_formula() =>
        Gen.Select(Gen.Int[1, 5], Gen.Int[1, 70], Gen.Int[1, 1200]).Holds((factor, taps, count) =>
        {
            float[] samples = Noise(((count - 1) * factor) + taps, 1), weights = Noise(taps, 2), output = new float[count];
            float Sum(int n) => (float)weights.Select((weight, k) => (double)weight * samples[(n * factor) + k]).Sum();

            Decimation.Run(samples, weights, factor, output);

            Close([.. Enumerable.Range(0, count).Select(Sum)], output, 1e-4);
        });

    [Fact]
    public void A_missing_sample_spoils_only_the_outputs_that_reach_it_and_no_later_call()
    {
        float[] samples = Noise(200), output = new float[98];
        samples[100] = float.NaN;
        Decimation.Run(samples, [1, 1, 1, 1, 1], 2, output);
        Assert.Equal([48, 49, 50], Enumerable.Range(0, output.Length).Where(n => float.IsNaN(output[n])));

        Decimation.Run(samples.AsSpan(0, 99), [1, 1, 1, 1, 1], 2, output.AsSpan(0, 48));
        Assert.All(output[..48], value => Assert.True(float.IsFinite(value)));
    }
}
