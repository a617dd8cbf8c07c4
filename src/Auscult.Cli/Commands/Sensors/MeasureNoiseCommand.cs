using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Measurement;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class MeasureNoiseCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("RECORDING") { Description = "The sensor's channels, recorded in quiet." };
        var sensitivity = Of<double[]>(
            "--sensitivity", "V/PA,V/PA", "For noise floor and SNR, such as 12.5mV/Pa: one for all channels, or one for each.",
            Sensitivities);
        var sensorName =
            new Option<string?>("--sensor") { Description = "Take the sensitivities from this sensor.", HelpName = "NAME|FILE" };
        var fullScale = Number("--full-scale", "VOLTS", "The voltage of a sample of 1 (full scale).", Quantity.Voltage, "1V");
        var gain = Level("--gain", "The amplifier's gain; it is divided out.", "0");
        var band = Band("The band of the RMS.", "20-20000");
        var at = Frequencies("--at", "Where to print the density, as the mean over a third of an octave. Default: each third.");
        var output = Output("--out", "json", "Save --sensor with this noise added.");
        var bench = new BenchInput("The channels, with commas between. Default: all.");
        var command = new Command("noise", "Noise density, RMS, A-weighting, noise floor and SNR. Tables: channels, density.")
        {
            input,
        }
            .With([sensitivity, sensorName, fullScale, gain, band, at, .. bench.All, output]);
        command.SetAction(parsed =>
        {
            Sensor? sensor = parsed.GetValue(sensorName) is { } name ? Sensor.Open(name) : null;
            if (sensor is null && parsed.Has(output))
            {
                throw new ArgumentException("--out needs --sensor, the measured response to add the noise to");
            }

            string path = parsed.GetValue(input)!;
            double voltsPerUnit = fullScale.From(parsed)!.Value / Acoustics.Ratio(gain.From(parsed)!.Value);
            NoiseMeasurement measured = bench.Read(
                parsed, path, recording =>
                    NoiseMeasurement.Read(recording, bench.ChosenNames(parsed), voltsPerUnit, band.From(parsed)));
            int[] channels = [.. measured.ChannelIndices];
            foreach (var (channel, share) in channels.Zip(measured.ClippedShares))
            {
                BenchInput.WarnIfClipped(channels is [0] ? path : $"{path}, channel {channel + 1}", share);
            }

            double[] voltsPerPa = sensitivity.From(parsed) ?? (sensor is null ? [double.NaN] : measured.SensitivitiesOf(sensor));
            if (voltsPerPa.Length != 1 && voltsPerPa.Length != channels.Length)
            {
                throw new ArgumentException(
                    $"--sensitivity lists {voltsPerPa.Length}, but there are {channels.Length} channels; give one, or one each");
            }

            if (measured.Band != band.From(parsed))
            {
                Terminal.Note($"The sample rate limits the band to {measured.Band} Hz, so the RMS lacks the noise above that.");
            }

            bench.Save(parsed, output, () => measured.AddTo(sensor!).ToJson());
            double[] hertz = at.From(parsed) ?? BenchInput.ThirdOctavesIn(measured.Band);
            bench.Finish(parsed, Describe(measured, channels, voltsPerPa, hertz), () => MeasurementPlots.Noise(measured));
        });
        return command;
    }

    private static double[] Sensitivities(string text) => [.. text.Split(',').Select(
        part => Quantity.Sensitivity.Parse(part) is > 0 and var value
            ? value
            : throw new ArgumentException($"'{part}' must be above 0"))];

    private static Findings Describe(NoiseMeasurement measured, int[] channels, double[] voltsPerPa, double[] frequencies)
    {
        var totals = new ResultTable(
            "channel", "rms_uv:0.####", "rms_a_uv:0.####", "sensitivity_mv_per_pa:G5", "noise_floor_db:F2", "noise_floor_dba:F2",
            "snr_db:F2", "snr_dba:F2");
        var density = new ResultTable("channel", "frequency_hz", "noise_nv_per_root_hz:0.###");
        for (int i = 0; i < channels.Length; i++)
        {
            NoiseFigures noise = measured.Figures(i, voltsPerPa[i % voltsPerPa.Length]);
            totals.Add(channels[i] + 1, 1e6 * noise.RmsVolts, 1e6 * noise.AWeightedVolts, 1e3 * noise.VoltsPerPa,
                noise.FloorDb, noise.FloorDba, noise.SnrDb, noise.SnrDba);
            Array.ForEach(frequencies,
                hertz => density.Add(channels[i] + 1, hertz, 1e9 * Math.Sqrt(measured.Spectra[i].MeanAround(hertz))));
        }

        return new Findings().Figure("low_hz", measured.Band.LowHz).Figure("high_hz", measured.Band.HighHz)
            .Table("channels", totals).Table("density", density);
    }
}
