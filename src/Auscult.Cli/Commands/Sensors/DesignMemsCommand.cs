using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class DesignMemsCommand
{
    public static Command Create()
    {
        var microphone = new MicrophoneOptions();
        var at = Frequencies("--at", "The frequencies to print.", "20,100,400,1000,4000");
        var format = CommonOptions.Format();
        Option<string?> plot = Plot(), spice = Spice(), output = SensorOut();
        var command = new Command("mems", "A MEMS microphone in open air, from its data sheet. Needs --sensitivity and --snr.")
            .With([.. microphone.All, at, format, plot, spice, output]);
        command.SetAction(parsed =>
        {
            Sensor sensor = microphone.Mems(parsed).ToSensor(Path.GetFileNameWithoutExtension(parsed.GetValue(output)) ?? "mems");
            ResultTable response = DesignShowCommand.Response(sensor, at.From(parsed)!);
            parsed.Save(output, sensor.ToJson);
            parsed.Save(spice, () => NetlistOf(sensor));
            parsed.Save(plot, () => SensorPlots.Response(sensor, FrequencyBand.Audio));
            Terminal.Note(sensor.Note!);
            Terminal.Print(response, parsed.GetValue(format));
        });
        return command;
    }
}
