using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Export;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class DesignContactCommand
{
    public static Command Create()
    {
        var usual = new ContactMicrophone();
        var diameter = Size("--diameter", "The diameter of the piezoelectric disc.", $"{usual.DiscDiameter}");
        var brass = Size("--brass", "The thickness of its brass.", $"{usual.BrassThickness}");
        var ceramic = Size("--ceramic", "The thickness of its ceramic.", $"{usual.CeramicThickness}");
        var backing = Size("--backing", "The thickness of the silicone behind it.", $"{usual.BackingThickness}");
        var diaphragm = Size("--diaphragm", "The thickness of the silicone film in front.", $"{usual.DiaphragmThickness}");
        var wall = Size("--wall", "The thickness of the capsule's wall and floor.", $"{usual.Wall}");
        var shore = new Option<double>("--shore")
        {
            Description = "The silicone's Shore A hardness.",
            HelpName = "N",
            DefaultValueFactory = _ => usual.BackingShoreA,
        };
        var isolation = Level("--isolation", "What the outer coat takes off the room's sound.", $"{usual.IsolationDb}");
        var at = Frequencies("--at", "The frequencies to print.", "20,50,100,200,400,800,1300");
        var stl = Output("--stl", "stl", "Write the capsule to print.");
        var (amplifier, format, plot, output) =
            (new AmplifierOptions(usual.Amplifier), CommonOptions.Format(), Plot(), SensorOut());
        var command = new Command("contact", "A throat microphone: a piezoelectric disc on silicone, as in BodyBeat.")
            .With([diameter, brass, ceramic, backing, diaphragm, wall, shore, isolation, .. amplifier.All, at, format, plot, stl,
                output]);
        command.SetAction(parsed =>
        {
            Length Given(Typed<Length?> option) => option.From(parsed)!.Value;
            var microphone = new ContactMicrophone(
                Given(diameter), Given(brass), Given(ceramic), Given(backing), Given(diaphragm), Given(wall),
                parsed.GetValue(shore),
                isolation.From(parsed)!.Value, amplifier.From(parsed));
            Sensor sensor = microphone.ToSensor();
            ResultTable response = DesignShowCommand.Response(sensor, at.From(parsed)!);
            parsed.Save(stl, () => PrintedParts.Capsule(microphone));
            parsed.Save(output, sensor.ToJson);
            parsed.Save(plot, () => SensorPlots.Response(sensor));
            Terminal.Note(
                "This model rests on assumptions that no measurement has checked: brass and PZT-5A on its rim, throat like "
                + "chest wall, a free capsule. A response from 'auscult measure response' is better.");
            new Findings().Figure("capacitance_nf:F2", microphone.Capacitance() * 1e9).Table("response", response)
                .Print(parsed.GetValue(format));
        });
        return command;
    }
}
