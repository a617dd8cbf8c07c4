using System.CommandLine;
using Auscult.Studies;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>Sound in the room, for a simulation or a study.</summary>
internal sealed class RoomOptions
{
    private readonly Option<string?> recording =
        new("--outside") { Description = "A recording to play in the room. Default: quiet.", HelpName = "FILE" };

    private readonly Typed<double?> level = SensorOptions.Level("--outside-spl", "Its RMS level, in dB SPL.", "60");

    public Option[] All => [recording, level];

    /// <summary>Null for a quiet room.</summary>
    public RoomSound? Read(ParseResult parsed)
    {
        if (parsed.GetValue(recording) is { } path)
        {
            return new(path, level.From(parsed)!.Value);
        }

        return parsed.Has(level) ? throw new ArgumentException("--outside and --outside-spl go together; give both") : null;
    }
}
