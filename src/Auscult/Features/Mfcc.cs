using System.Numerics.Tensors;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// The orthonormal DCT-II of <see cref="LogMel"/>, from coefficient <paramref name="First"/>. Only 0 depends on gain.
/// </summary>
internal sealed record Mfcc(
    double SampleRateHz = 8000, int WindowSamples = 512, int HopSamples = 128, int Bands = 40,
    double LowHz = 50, double HighHz = 3600, int Coefficients = 13, int First = 0, int Channels = 1)
    : FrontEnd(SampleRateHz, Channels)
{
    internal override double FrameRateHz => SampleRateHz / HopSamples;

    internal override int Width => Coefficients * Channels;

    internal override int Rows => Coefficients;

    internal override IEnumerable<string> Names => NamesOf(Enumerable.Range(First, Coefficients).Select(k => $"{k}"), "mfcc");

    /// <summary>A row of <paramref name="bands"/> weights for each coefficient.</summary>
    internal static float[][] Basis(int bands, int first, int count) =>
    [
        .. Enumerable.Range(first, count).Select(k => Enumerable.Range(0, bands)
            .Select(b => (float)(Math.Sqrt((k == 0 ? 1.0 : 2.0) / bands) * Math.Cos(Math.PI * k * (b + 0.5) / bands))).ToArray()),
    ];

    internal override IStage Start()
    {
        Require(First >= 0 && Coefficients >= 1 && First + Coefficients <= Bands, "there are only as many coefficients as bands");
        var mel = new LogMel(SampleRateHz, WindowSamples, HopSamples, Bands, LowHz, HighHz, Channels);
        FilterBank bank = mel.Bank();
        var transform = new Cosines(Basis(Bands, First, Coefficients));
        return Stages.PerChannel(
            Channels, () => Stages.Chain(new Spectrogram(bank, WindowSamples, HopSamples, LogMel.Floor), transform));
    }

    private sealed class Cosines(float[][] basis) : IStage
    {
        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            int bands = basis[0].Length;
            Span<float> target = output.Extend(input.Length / bands * basis.Length);
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = TensorPrimitives.Dot(input.Slice(i / basis.Length * bands, bands), basis[i % basis.Length]);
            }
        }

        public void Finish(FloatQueue output)
        {
        }
    }
}
