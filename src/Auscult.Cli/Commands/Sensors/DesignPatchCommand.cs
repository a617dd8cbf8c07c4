using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Export;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class DesignPatchCommand
{
    public static Command Create()
    {
        var usual = new ChestPatch();
        var length = Size("--board-length", "The circuit board's length.", $"{usual.BoardLength}");
        var width = Size("--board-width", "Its width.", $"{usual.BoardWidth}");
        var thickness = Size("--board-thickness", "Its thickness.", $"{usual.BoardThickness}");
        var headroom = Size("--headroom", "The height for parts above it.", $"{usual.Headroom}");
        var depth = Size("--depth", "The depth of the cavity on the skin.", $"{usual.Depth}");
        var diameter = Size("--diameter", "The cavity's diameter.", $"{usual.Diameter}");
        var bore = Size("--bore", "The diameter of the hole from the cavity to the board.", $"{usual.Bore}");
        var wall = Size("--wall", "The thickness of walls, floor and lid.", $"{usual.Wall}");
        var flange = Size("--flange", "The width of the rim that takes the tape.", $"{usual.Flange}");
        var cable = SizeOrZero("--cable", "The width of the hole for a cable; 0 for none.", $"{usual.Cable}");
        var at = Frequencies("--at", "The frequencies to print.", "100,200,400,800,1500");
        var microphone = new MicrophoneOptions();
        var format = CommonOptions.Format();
        var stl = Output("--stl", "stl", "Write the housing and its lid to print.");
        Option<string?> plot = Plot(), spice = Spice(), output = SensorOut();
        var command = new Command("patch", "A chest housing with a cavity, and a seat for a board with a MEMS microphone.")
            .With([length, width, thickness, headroom, depth, diameter, bore, wall, flange, cable, stl])
            .With([.. microphone.All, at, format, plot, spice, output]);
        command.SetAction(parsed =>
        {
            Length Given(Typed<Length?> option) => option.From(parsed)!.Value;
            var patch = new ChestPatch
            {
                BoardLength = Given(length),
                BoardWidth = Given(width),
                BoardThickness = Given(thickness),
                Headroom = Given(headroom),
                Depth = Given(depth),
                Diameter = Given(diameter),
                Bore = Given(bore),
                Wall = Given(wall),
                Flange = Given(flange),
                Cable = Given(cable),
            };
            byte[] solid = patch.ToStl();

            // The cavity's gain needs only the microphone's port, but its voltage needs the data sheet.
            var throughBoard = new AirPassage(patch.BoardThickness, Length.Millimetres(0.8));
            MemsMicrophone mems = microphone.All.Concat([plot, spice, output]).Any(parsed.Has)
                ? microphone.Mems(parsed, throughBoard)
                : new(SnrDba: 65, SensitivityDbv: -38, Port: throughBoard);
            AirCoupler coupler = patch.ToCoupler();
            Sensor sensor = DesignCouplerCommand.Behind(coupler, mems.ToSensor(), parsed.GetValue(output));
            ResultTable gains = DesignCouplerCommand.Gains([coupler], sensor, at.From(parsed)!);
            parsed.Save(stl, () => solid);
            parsed.Save(output, sensor.ToJson);
            parsed.Save(spice, () => NetlistOf(sensor));
            parsed.Save(plot, () => SensorPlots.Response(sensor));
            Terminal.Note(parsed.Has(stl)
                ? "Two parts: housing and lid. Seal the board to the floor around the port, or the low frequencies leak."
                : "Add --stl FILE.stl to print it.");
            new Findings()
                .Figure("length_mm:F1", patch.Size.Length.InMillimetres)
                .Figure("width_mm:F1", patch.Size.Width.InMillimetres)
                .Figure("height_mm:F1", patch.Size.Height.InMillimetres)
                .Table("gains", gains)
                .Print(parsed.GetValue(format));
        });
        return command;
    }
}
