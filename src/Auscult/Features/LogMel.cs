using System.Globalization;
using System.Numerics;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>ln(Σ triangle × |X[k]|² + 10⁻¹⁶) in HTK mel bands, from Hann frames padded to a power of two.</summary>
internal sealed record LogMel(
    double SampleRateHz = 8000, int WindowSamples = 512, int HopSamples = 128, int Bands = 40,
    double LowHz = 50, double HighHz = 3600, int Channels = 1) : FrontEnd(SampleRateHz, Channels)
{
    /// <summary>Far below the noise of 24-bit samples, so that gain only shifts the result.</summary>
    public const float Floor = 1e-16f;

    internal override double FrameRateHz => SampleRateHz / HopSamples;

    internal override int Width => Bands * Channels;

    internal override int Rows => Bands;

    internal override IEnumerable<string> Names => NamesOf(BandNames, "logmel");

    internal IEnumerable<string> BandNames =>
        MelScale.Edges(Bands, LowHz, HighHz)[1..^1].Select(hertz => hertz.ToString("0.#", CultureInfo.InvariantCulture) + "hz");

    internal FilterBank Bank()
    {
        Require(SampleRateHz is >= 100 and <= 384_000, "the sample rate must be from 100 to 384000 Hz");
        Require(WindowSamples is >= 8 and <= 65_536, "a window holds from 8 to 65536 samples");
        Require(Bands is >= 1 and <= 1024 && Channels is >= 1 and <= 64, "from 1 to 1024 bands, and from 1 to 64 channels");
        Require(
            LowHz >= 0 && LowHz < HighHz && HighHz <= SampleRateHz / 2, "the band must rise, and end by half the sample rate");
        return FilterBank.Mel((int)BitOperations.RoundUpToPowerOf2((uint)WindowSamples), SampleRateHz, Bands, LowHz, HighHz);
    }

    internal override IStage Start()
    {
        FilterBank bank = Bank();
        return Stages.PerChannel(Channels, () => new Spectrogram(bank, WindowSamples, HopSamples, Floor));
    }
}
