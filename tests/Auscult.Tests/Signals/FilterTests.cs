using Auscult.Signals;
using static Auscult.Tests.Signals.StageChecks;

namespace Auscult.Tests.Signals;

[Trait("Category", "Kernels")]
public class FilterTests
{
    [Theory]
    [InlineData("lowpass")]
    [InlineData("highpass")]
    [InlineData("bandpass")]
    public void Butterworth_filters_match_scipy(string kind)
    {
        float[] samples = Scipy["samples"][..200];
        new SectionFilter(kind switch
        {
            "lowpass" => Butterworth.LowPass(5, 700, 8000),
            "highpass" => Butterworth.HighPass(4, 150, 8000),
            _ => Butterworth.BandPass(3, 100, 900, 8000),
        }).Apply<float>(samples);
        Close(Scipy[kind], samples, 2e-6);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(64)]
    [InlineData(1024)]
    public void The_spectrum_is_the_definition_of_the_fourier_transform(int size)
    {
        float[] samples = Noise(size), power = new Spectrogram(FilterBank.Bins(size), size, size).Run(samples);
        float[] expected =
        [
            .. Enumerable.Range(0, (size / 2) + 1).Select(k => (float)Math.Pow(samples
                .Select((x, n) => System.Numerics.Complex.FromPolarCoordinates(
                    x * Math.Pow(Math.Sin(Math.PI * n / size), 2), -2 * Math.PI * k * n / size))
                .Aggregate((a, b) => a + b).Magnitude, 2)),
        ];
        Close(expected, power, size * 1e-5);
    }
}
