using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Measurement;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class MeasureSweepCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out")
        {
            Description = "The WAV file to write.",
            HelpName = "FILE.wav",
            Required = true,
        };
        var band = Band("From the first frequency to the last. Default: 20 Hz to 16 kHz, or to 45% of the rate.");
        var duration = Number("--duration", "SECONDS", "How long it sounds.", Quantity.Time, "20s");
        var rate = Number("--rate", "HZ", "The sample rate.", Quantity.Frequency, "48000");
        var level = Level("--level", "Its peak, in dB re full scale.", "-6");
        var (format, plot) = (CommonOptions.Format(), Plot());
        var command = new Command("sweep", "Write the test signal for 'measure response'.")
        {
            output, band, duration, rate, level, format, plot,
        };
        command.SetAction(parsed =>
        {
            double rateHz = rate.From(parsed)!.Value;
            var sweep = new Sweep(
                band.From(parsed) ?? new(20, Math.Clamp(0.45 * rateHz, 40, 16_000)), duration.From(parsed)!.Value, rateHz,
                level.From(parsed)!.Value);
            sweep.Save(WavPath(parsed.GetValue(output)!));
            parsed.Save(plot, () => MeasurementPlots.Sweep(sweep));
            new Findings().Figure("low_hz", sweep.Band.LowHz).Figure("high_hz", sweep.Band.HighHz)
                .Figure("sweep_s", sweep.Seconds)
                .Figure("pause_s", Sweep.PauseSeconds).Figure("rate_hz:F0", rateHz).Figure("peak_dbfs", sweep.PeakDbfs)
                .Print(parsed.GetValue(format));
        });
        return command;
    }
}
