using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Measurement;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class MeasureResponseCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("RECORDING")
        {
            Description = "The sensor's channels while a sweep or noise was played.",
        };
        var reference =
            File("--reference", "wav", "The reference microphone's recording, or the signal that was played, at any rate.");
        var referenceChannel = new Option<string?>("--reference-channel")
        {
            Description = "The reference's channel: in RECORDING, unless --reference is given.",
            HelpName = "N|NAME",
        };
        var sensitivity = Number(
            "--reference-sensitivity", "V/PA",
            "The reference microphone's, such as 12.5mV/Pa. Without it, 1000 mV/Pa means equal to the reference.",
            Quantity.Sensitivity, "1V/Pa");
        var gain = Level("--gain", "How much more the sensor was amplified than the reference; it is divided out.", "0");
        var band = Band("The frequencies to keep. Default: where the test signal is strong and the coherence high.");
        var at = Frequencies("--at", "The frequencies to print. Default: thirds of an octave.");
        var drift = Of<double?>(
            "--drift", "PPM",
            "How much faster the sensor's recorder ran than the reference's; 0 for one clock. Default: estimated.",
            text => double.TryParse(text.Replace("ppm", "", StringComparison.OrdinalIgnoreCase), null, out double ppm)
                ? ppm
                : throw new ArgumentException($"'{text}' is not a number of ppm, such as -40"));
        var bench = new BenchInput("The sensor's channels, with commas between. Default: all but the reference.");
        var output = SensorOut();
        var command = new Command("response",
            "Sensitivity, phase, resonances, Q and crosstalk against a reference. Tables: response, resonances, crosstalk.")
        {
            input,
        }.With([reference, referenceChannel, sensitivity, gain, drift, band, at, .. bench.All, output]);
        command.SetAction(parsed =>
        {
            var (file, name) = (parsed.GetValue(reference), parsed.GetValue(referenceChannel));
            if (file is null && name is null)
            {
                throw new ArgumentException("a response needs a reference; give --reference FILE or --reference-channel N");
            }

            BenchRecording recording = bench.Read(parsed, parsed.GetValue(input)!),
                other = file is null ? recording : bench.Read(parsed, file);
            int index = name is null ? other.FirstSounding() : FlagHints.ChannelFrom(referenceChannel, () => other.IndexOf(name));
            int[] channels = bench.Chosen(parsed, recording, except: file is null ? index : -1);
            if (channels is [])
            {
                throw new InputException(
                    recording.Name, "holds only the reference; give the sensor's recording, and this one as --reference");
            }

            var measured = new ResponseMeasurement(
                [.. channels.Select(channel => BenchInput.Signal(recording, channel))], BenchInput.Signal(other, index),
                sensitivity.From(parsed)!.Value, gain.From(parsed)!.Value, band.From(parsed), drift.From(parsed));
            measured.Warnings.ToList().ForEach(Terminal.Warn);
            double[] hertz = at.From(parsed) ?? BenchInput.ThirdOctavesIn(measured.Band);
            if (!hertz.All(measured.Band.Contains))
            {
                Terminal.Warn($"the response is known only over {measured.Band} Hz; other frequencies are left empty");
            }

            bench.Save(parsed, output,
                () => measured.ToSensor(Path.GetFileNameWithoutExtension(parsed.GetValue(output)!)).ToJson());
            bench.Finish(parsed, Describe(measured, channels, hertz), () => MeasurementPlots.Response(measured));
        });
        return command;
    }

    private static Findings Describe(ResponseMeasurement measured, int[] channels, double[] frequencies)
    {
        var response = new ResultTable(
            "channel", "frequency_hz", "sensitivity_mv_per_pa:G5", "sensitivity_db:F2", "phase_deg:F1", "coherence:F3");
        foreach (var (channel, hertz) in Enumerable.Range(0, channels.Length).SelectMany(c => frequencies.Select(f => (c, f))))
        {
            var (gain, coherence) = measured.At(channel, hertz);
            response.Add(
                channels[channel] + 1, hertz, 1e3 * gain.Magnitude, Acoustics.Decibels(gain.Magnitude),
                double.RadiansToDegrees(gain.Phase), coherence);
        }

        var resonances = new ResultTable("channel", "frequency_hz:F2", "q:F2", "sensitivity_mv_per_pa:G5", "coherence:F3");
        foreach (Resonance peak in measured.Resonances)
        {
            var (gain, coherence) = measured.At(peak.Channel, peak.FrequencyHz);
            resonances.Add(channels[peak.Channel] + 1, peak.FrequencyHz, peak.Q, 1e3 * gain.Magnitude, coherence);
        }

        var crosstalk = new ResultTable("from_channel", "to_channel", "level_db:F1", "crosstalk_db:F1");
        foreach (ChannelCoupling pair in measured.Crosstalk())
        {
            crosstalk.Add(channels[pair.From] + 1, channels[pair.To] + 1, pair.LevelDb, pair.CrosstalkDb);
        }

        return new Findings().Figure("low_hz:F1", measured.Band.LowHz).Figure("high_hz:F1", measured.Band.HighHz)
            .Figure("delay_removed_ms:F2", measured.DelaySeconds * 1e3).Figure("drift_removed_ppm:F1", measured.DriftPpm)
            .Table("response", response).Table("resonances", resonances).Table("crosstalk", crosstalk);
    }
}
