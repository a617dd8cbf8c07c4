using System.Numerics;

namespace Auscult.Sensors;

/// <summary>
/// The input of a voltage amplifier, as a piezoelectric source sees it. Its gain is divided out of all figures.
/// </summary>
/// <param name="BiasOhms">The resistor to ground.</param>
/// <param name="InputPf">The input's capacitance, with the wiring's.</param>
/// <param name="NoiseNvPerRootHz">The voltage noise at high frequencies.</param>
/// <param name="FlickerCornerHz">Where its flicker noise is as large.</param>
public sealed record Amplifier(double BiasOhms, double InputPf, double NoiseNvPerRootHz, double FlickerCornerHz)
{
    /// <summary>The 1 GΩ and 2.1 pF of Liu et al. (2023), with an assumed 8 nV/√Hz and a corner at 200 Hz.</summary>
    public static Amplifier Cantilever { get; } = new(1e9, 2.1, 8, 200);

    /// <summary>An assumed buffer for a disc: 10 MΩ, 100 pF of cable, 8 nV/√Hz and a corner at 200 Hz.</summary>
    public static Amplifier Contact { get; } = new(1e7, 100, 8, 200);

    /// <summary>The resistor to ground.</summary>
    public double BiasOhms { get; } = Check.Positive(BiasOhms, "the amplifier's bias resistance");

    /// <summary>The input's capacitance.</summary>
    public double InputPf { get; } = Check.NotNegative(InputPf, "the amplifier's capacitance");

    /// <summary>The voltage noise at high frequencies.</summary>
    public double NoiseNvPerRootHz { get; } = Check.Positive(NoiseNvPerRootHz, "the amplifier's noise");

    /// <summary>Where its flicker noise is as large.</summary>
    public double FlickerCornerHz { get; } = Check.NotNegative(FlickerCornerHz, "the amplifier's flicker corner");

    /// <summary>The part of a source's voltage that the two capacitances leave.</summary>
    internal double Divider(double farads) => farads / (farads + (InputPf * 1e-12));

    internal double CornerHz(double farads) => 1 / (2 * Math.PI * BiasOhms * (farads + (InputPf * 1e-12)));

    internal Complex LoadingAt(double hertz, double farads) => Divider(farads) * Microphone.HighPass(hertz, CornerHz(farads));

    /// <summary>Its own noise, and the bias resistor's thermal noise as the capacitances shunt it.</summary>
    internal NoiseSpectrum NoiseWith(double farads)
    {
        double corner = CornerHz(farads), resistorNv = 1e9 * Math.Sqrt(Acoustics.ThermalNoise * BiasOhms);
        return new(NoiseNvPerRootHz, FlickerCornerHz, corner * resistorNv / NoiseNvPerRootHz, corner);
    }
}
