using System.CommandLine;
using Auscult.Sensors;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>Stages to add to a sensor for one run.</summary>
internal sealed class ChainOptions
{
    private readonly Typed<double?> backVolume = BackVolume();
    private readonly Typed<double?> leakage = Level("--leakage", "Let the room's sound in with this gain, such as -30.");
    private readonly Typed<double?> crosstalk =
        Level("--crosstalk", "Add each channel to the others at this level, such as -40.");
    private readonly Typed<double?> gain = Level("--gain", "Add an amplifier of this gain.");
    private readonly Typed<double?> clip =
        Number("--clip", "VOLTS", "Clip at ± this, such as 1.5V. With --bits the default is 1V.", Quantity.Voltage);
    private readonly Option<int?> bits =
        new("--bits") { Description = "Round as a converter of this many bits does.", HelpName = "N" };

    public static string SensorHelp => $"A sensor file, or one of {string.Join(", ", Sensor.PresetNames)}.";

    public Option[] All => [backVolume, leakage, crosstalk, gain, clip, bits];

    public Sensor Apply(Sensor sensor, ParseResult parsed)
    {
        var old = sensor.Stages[^1] as Digitiser;
        SensorStage?[] added =
        [
            leakage.From(parsed) is { } leak ? new Leakage(leak) : null,
            crosstalk.From(parsed) is { } across ? new Crosstalk(across) : null,
            gain.From(parsed) is { } db ? new Gain(db) : null,
            parsed.Has(clip) || parsed.Has(bits)
                ? new Digitiser(clip.From(parsed) ?? old?.ClipVolts ?? 1, parsed.GetValue(bits) ?? old?.Bits)
                : null,
        ];
        sensor = backVolume.From(parsed) is { } volume ? sensor.WithBackVolume(volume) : sensor;
        WarnOf(sensor);
        return added.OfType<SensorStage>().Aggregate(sensor, (chain, stage) => chain.With(stage));
    }
}
