using System.CommandLine;
using Auscult.Cli.Commands.Sensors;
using Auscult.Formats;
using Auscult.Reports;
using Auscult.Sensors.Calibration;
using static System.FormattableString;

namespace Auscult.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("TABLE")
        {
            Description = "A table of frequency_hz,amplitude[,phase_deg], a REW or UMIK file, or the preset 'electret'. "
                + "Or recordings of test tones, one tone to a file: several files, or their folder.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string?>("--out") { Description = "Save it, for --calibration.", HelpName = "FILE.json" }
            .Writing("json");
        var method = CommonOptions.Choice(
            "--method", "'inverse' restores amplitude and phase; 'polynomial' (Yudaningtyas et al. 2020), amplitude only.",
            CalibrationMethod.Inverse);
        var maxGain = CommonOptions.Positive(new Option<double>("--max-gain")
        {
            Description = "The most that the correction may amplify any frequency.",
            HelpName = "DB",
            DefaultValueFactory = _ => MicrophoneCalibration.DefaultMaxGainDb,
        });
        var reference = new Option<string?>("--reference")
        {
            Description = "The channel of each tone recording that holds the drive signal. It gives the phase.",
            HelpName = "N|NAME",
        };
        var reading = new RecordingInput();
        var format = CommonOptions.Format();
        var command = new Command("calibrate", "Fit a correction for the low frequencies that a microphone loses of a pulse.")
        {
            inputs, output, method, maxGain, reference, reading.Channel, reading.Rate, format,
        };
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(inputs);
            OutputGuard.RefuseInputs(parsed, output, paths);
            if (parsed.GetValue(maxGain) > 120)
            {
                throw new ArgumentException("--max-gain takes at most 120 dB");
            }

            RecordingOptions options = reading.Read(parsed);
            IReadOnlyList<FrequencyPoint> points = paths switch
            {
                [MicrophoneCalibration.ElectretName] when !File.Exists(paths[0]) => MicrophoneCalibration.Electret.Points,
                [var table] when !Directory.Exists(table) => FrequencyTable.Load(table).Points,
                _ => [.. RecordingFiles.Find(paths).Select(path => MeasureTone(path, options, parsed, reference))],
            };
            MicrophoneCalibration calibration;
            try
            {
                calibration = MicrophoneCalibration.Fit(points, parsed.GetValue(method), parsed.GetValue(maxGain));
            }
            catch (ArgumentException e)
            {
                throw new InputException(paths[0], e.Message, e);
            }

            if (parsed.GetValue(output) is { } path)
            {
                calibration.Save(path);
            }

            Print(calibration, parsed.GetValue(format));
            Terminal.Note(parsed.GetValue(output) is { } saved ? $"Wrote {saved}"
                : "Nothing was saved: add --out FILE.json to keep it.");
        });
        return command;
    }

    private static FrequencyPoint MeasureTone(
        string path, RecordingOptions options, ParseResult parsed, Option<string?> reference)
    {
        string? referenceChannel = parsed.GetValue(reference);
        if (referenceChannel is not null && (options.Channel is null || options.Channel == referenceChannel))
        {
            throw new ArgumentException("with --reference, name the microphone's own channel with --channel");
        }

        using Recording heard = Recording.Open(path, options).Mono();
        using Recording? drive = referenceChannel is null
            ? null
            : FlagHints.ChannelFrom(reference, () => Recording.Open(path, options with { Channel = referenceChannel }));
        FrequencyPoint point = TestTone.Measure(heard, drive);
        Terminal.Warn(path, heard.Warnings);
        return point;
    }

    private static void Print(MicrophoneCalibration calibration, OutputFormat format)
    {
        var rows =
            calibration.Points.Select(p => (p.FrequencyHz, p.Amplitude, Gain: calibration.CorrectionAt(p.FrequencyHz))).ToList();
        double mean = rows.Average(row => row.Amplitude * row.Gain.Magnitude);
        var table = new ResultTable("frequency_hz", "amplitude", "gain_db:F2", "phase_deg:F1", "corrected", "error_percent:F2");
        foreach (var (hertz, amplitude, gain) in rows)
        {
            double corrected = amplitude * gain.Magnitude;
            table.Add(hertz, amplitude, 20 * Math.Log10(gain.Magnitude), double.RadiansToDegrees(gain.Phase), corrected,
                100 * ((corrected / mean) - 1));
        }

        Terminal.Print(table, format);
        Terminal.Out.Flush();
        Terminal.Note(calibration switch
        {
            { Phase: PhaseSource.None } => "The polynomial corrects amplitude only, so the pulse keeps its distorted shape.",
            { Phase: PhaseSource.Measured } => "Phase: as measured.",
            { Phase: PhaseSource.Model, Model: { } m } => $"Phase: from a fitted {(m.Q is null ? "first" : "second")}-order "
                + Invariant($"high-pass with gain {m.Gain:G4} and corner {m.CornerHz:G4} Hz."),
            _ => "Phase: the minimum for these amplitudes, since no simple high-pass fits them.",
        });
        if (rows.Count(row => 20 * Math.Log10(row.Gain.Magnitude) > calibration.MaxGainDb - 1e-6) is > 0 and int limited)
        {
            Terminal.Warn(Invariant(
                $"{limited} of the tones need more than {calibration.MaxGainDb} dB and stay weak; --max-gain allows more"));
        }

        if (calibration.Points[0].FrequencyHz > 1)
        {
            Terminal.Warn(Invariant(
                $"the lowest tone is {calibration.Points[0].FrequencyHz:G4} Hz, so the pulse's band below it is extrapolated"));
        }
    }
}
