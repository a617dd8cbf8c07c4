namespace Auscult.Sensors;

/// <summary>Electrical noise, whose power density is white² · (1 + pink / f + brown² / (f² + shelf²)).</summary>
/// <param name="WhiteNvPerRootHz">The density at high frequencies.</param>
/// <param name="PinkCornerHz">Below this, an amplifier's flicker noise is the larger. It levels off near 5 Hz.</param>
/// <param name="BrownCornerHz">Below this, the noise of a bias resistor across a capacitance is the larger.</param>
/// <param name="ShelfHz">Below this, the bias resistor's noise levels off.</param>
public sealed record NoiseSpectrum(double WhiteNvPerRootHz, double PinkCornerHz = 0, double BrownCornerHz = 0, double ShelfHz = 5)
{
    private const double FlickerShelfHz = 5;

    /// <summary>The density at high frequencies.</summary>
    public double WhiteNvPerRootHz { get; } = Check.NotNegative(WhiteNvPerRootHz, "a noise density");

    /// <summary>Where flicker noise equals the white noise.</summary>
    public double PinkCornerHz { get; } = Check.NotNegative(PinkCornerHz, "a noise corner");

    /// <summary>Where the bias resistor's noise equals the white noise.</summary>
    public double BrownCornerHz { get; } = Check.NotNegative(BrownCornerHz, "a noise corner");

    /// <summary>Where the bias resistor's noise levels off.</summary>
    public double ShelfHz { get; } = Check.Positive(ShelfHz, "a noise shelf");

    /// <summary>The density in V/√Hz.</summary>
    public double DensityAt(double hertz) => 1e-9 * WhiteNvPerRootHz * Math.Sqrt(1
        + (PinkCornerHz / Math.Sqrt((hertz * hertz) + (FlickerShelfHz * FlickerShelfHz)))
        + (BrownCornerHz * BrownCornerHz / ((hertz * hertz) + (ShelfHz * ShelfHz))));
}
