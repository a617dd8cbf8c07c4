using System.Numerics;

namespace Auscult.Sensors;

/// <summary>A microphone that is flat, or flat above a first-order corner as an electret is.</summary>
/// <param name="SensitivityMvPerPa">The sensitivity where it is flat.</param>
/// <param name="Noise">Its own noise, at the output.</param>
/// <param name="LowCornerHz">Where it is 3 dB down; 0 for none.</param>
public sealed record Microphone(double SensitivityMvPerPa, NoiseSpectrum? Noise = null, double LowCornerHz = 0) : SensorStage
{
    private static readonly double AWeightedRootBandwidth = Acoustics.Rms(_ => 1).AWeighted;

    /// <summary>The sensitivity where it is flat.</summary>
    public double SensitivityMvPerPa { get; } = Check.Positive(SensitivityMvPerPa, "a sensitivity");

    /// <summary>Its own noise, at the output.</summary>
    public NoiseSpectrum? Noise { get; } = Noise;

    /// <summary>Where it is 3 dB down; 0 for none.</summary>
    public double LowCornerHz { get; } = Check.NotNegative(LowCornerHz, "a low corner");

    internal override bool IsTransducer => true;

    /// <summary>A microphone from its data sheet, taking its noise to be white.</summary>
    /// <param name="sensitivityMvPerPa">The sensitivity.</param>
    /// <param name="noiseFloorDba">The equivalent noise level: 94 dB less the SNR.</param>
    /// <param name="lowCornerHz">Where it is 3 dB down; 0 for none.</param>
    public static Microphone FromDataSheet(double sensitivityMvPerPa, double noiseFloorDba, double lowCornerHz = 0)
    {
        double nanovolts = Acoustics.Pascals(noiseFloorDba) * Check.Positive(sensitivityMvPerPa, "a sensitivity") * 1e6;
        return new(sensitivityMvPerPa, new(Math.Round(nanovolts / AWeightedRootBandwidth, 4)), lowCornerHz);
    }

    internal static Complex HighPass(double hertz, double cornerHz) =>
        cornerHz == 0 ? Complex.One : new Complex(0, hertz) / new Complex(cornerHz, hertz);

    internal override void Apply(double hertz, ChainState state) =>
        state.PassAll(SensitivityMvPerPa * 1e-3 * HighPass(hertz, LowCornerHz), Noise?.DensityAt(hertz) ?? 0);
}
