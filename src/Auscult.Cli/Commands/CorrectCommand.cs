using System.CommandLine;
using Auscult.Formats;
using Auscult.Sensors.Calibration;

namespace Auscult.Cli.Commands;

internal static class CorrectCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("IN") { Description = "The recording, or '-' for standard input." };
        var calibration = new Option<string>("--calibration")
        {
            Description = "A file from 'auscult calibrate', a table that it takes, or the preset 'electret'.",
            HelpName = "FILE",
            Required = true,
        };
        var output = new Option<string>("--out")
        {
            Description = "A .csv file (time_s,value), '-' for the same on standard output, or a .wav file.",
            HelpName = "OUT",
            Required = true,
        };
        var band = new Option<string?>("--band")
        {
            Description = "Keep only these frequencies, such as 0.5-4.5 for a pulse. Default: all but drift.",
            HelpName = "HZ-HZ",
        };
        var reading = new RecordingInput();
        var command = new Command("correct", "Undo a microphone's loss of low frequencies in a recording.")
        {
            input, calibration, output, band, reading.Channel, reading.Rate,
        };
        command.SetAction(parsed =>
        {
            (string from, string to) = (parsed.GetRequiredValue(input), parsed.GetRequiredValue(output));
            OutputGuard.RefuseInputs(parsed, output, from, parsed.GetRequiredValue(calibration));
            PassBand? kept = parsed.GetValue(band) is { } text ? PassBand.Parse(text) : null;
            var microphone = MicrophoneCalibration.Load(parsed.GetRequiredValue(calibration));
            RecordingOptions options = reading.Read(parsed);
            using Recording recording = RecordingInput.Open(from, options).Mono();
            if (kept?.LowHz >= recording.SampleRateHz / 2)
            {
                throw new ArgumentException($"--band lies above all that {from} holds, which is half its sample rate");
            }

            Write(recording, microphone, kept, to);
            Terminal.Warn(from, recording.Warnings);
        });
        return command;
    }

    private static void Write(Recording recording, MicrophoneCalibration microphone, PassBand? band, string path)
    {
        if (path == "-")
        {
            CorrectedFile.WriteCsv(recording, microphone, band, Terminal.Out);
            return;
        }

        if (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            AtomicFile.WriteText(path, writer => CorrectedFile.WriteCsv(recording, microphone, band, writer));
            return;
        }

        AtomicFile.Write(path, stream => CorrectedFile.WriteWav(recording, microphone, band, stream));
        if (!path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase))
        {
            Terminal.Warn($"{path}: holds WAV audio, whatever its name says; end the name in .csv for a table");
        }

        if (Math.Abs((Math.Round(recording.SampleRateHz) / recording.SampleRateHz) - 1) > 1e-5)
        {
            Terminal.Warn(
                $"{path}: WAV holds only whole rates, so {recording.SampleRateHz:G7} Hz was rounded; CSV keeps the times");
        }
    }
}
