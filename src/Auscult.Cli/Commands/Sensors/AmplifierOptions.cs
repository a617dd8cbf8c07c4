using System.CommandLine;
using Auscult.Sensors;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>The amplifier that a piezoelectric sensor drives.</summary>
internal sealed class AmplifierOptions(Amplifier usual)
{
    private readonly Typed<double?> bias = SensorOptions.Number(
        "--bias", "OHMS", "The amplifier's resistor to ground.", Quantity.Resistance, $"{usual.BiasOhms / 1e6}Mohm");

    private readonly Typed<double?> input = SensorOptions.Number(
        "--input-capacitance", "FARADS", "The amplifier's capacitance, with the wiring's.", Quantity.Capacitance,
        $"{usual.InputPf}pF");

    private readonly Typed<double?> noise = SensorOptions.Number(
        "--amplifier-noise", "VOLTS", "The amplifier's noise per √Hz.", Quantity.NoiseDensity, $"{usual.NoiseNvPerRootHz}nV");

    private readonly Typed<double?> corner = SensorOptions.Number(
        "--flicker-corner", "HZ", "Where its 1/f noise equals its white noise.", Quantity.Frequency, $"{usual.FlickerCornerHz}");

    public Option[] All => [bias, input, noise, corner];

    public Amplifier From(ParseResult parsed) => new(
        bias.From(parsed)!.Value, Math.Round(input.From(parsed)!.Value * 1e12, 9), Math.Round(noise.From(parsed)!.Value * 1e9, 9),
        corner.From(parsed)!.Value);
}
