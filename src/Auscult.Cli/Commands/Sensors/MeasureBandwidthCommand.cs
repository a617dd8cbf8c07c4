using System.CommandLine;
using Auscult.Detection;
using Auscult.Reports;
using Auscult.Sensors.Measurement;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class MeasureBandwidthCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("RECORDING")
        {
            Description = "Lung sound through each coupler. The others are compared with the first.",
            Arity = ArgumentArity.OneOrMore,
        };
        var flowChannel =
            new Option<string?>("--flow-channel") { Description = "The channel that holds the airflow.", HelpName = "N|NAME" };
        var flowScale = new Option<double>("--flow-scale")
        {
            Description = "L/s for a sample of 1 (full scale); negative if breathing in reads negative.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var flow = Of("--flow", "LOW-HIGH", "The flows that count as lung sound, in L/s.", ParseFlows, "1.5-2.5");
        var rest = new Option<double>("--rest")
        {
            Description = "The most flow that counts as a pause, in L/s.",
            HelpName = "N",
            DefaultValueFactory = _ => 0.1,
        };
        var inhalation = new Option<bool>("--inhalation")
        {
            Description = "With no airflow channel, count only the inhalations that the breath model finds.",
        };
        var background = File("--background", "wav", "A recording with the breath held, in place of the flow's pauses.");
        var band = Band("The band to measure.", "100-2000");
        var margin = Level("--margin", "The bandwidth ends where the sound is this near the background.", "3");
        var at = Frequencies("--at", "The frequencies to print. Default: thirds of an octave.");
        var bench = new BenchInput();
        var command = new Command("bandwidth",
            "Up to which frequency lung sound stands above the background (Wodicka et al. 1994). Tables: recordings, spectra.")
        {
            inputs,
        }.With([flowChannel, flowScale, flow, rest, inhalation, background, band, margin, at, .. bench.All]);
        command.SetAction(parsed =>
        {
            bool detects = parsed.GetValue(inhalation);
            if (detects && parsed.GetValue(flowChannel) is not null)
            {
                throw new ArgumentException("give --flow-channel or --inhalation, not both; the airflow is the surer gate");
            }

            var (least, most) = flow.From(parsed);
            var gate = new FlowGate(least, most, parsed.GetValue(rest));
            int FlowIndex(BenchRecording recording) =>
                parsed.GetValue(flowChannel) is { } name ? FlagHints.ChannelFrom(flowChannel, () => recording.IndexOf(name)) : -1;
            BenchSignal? quiet = parsed.GetValue(background) is { } path && bench.Read(parsed, path) is var held
                ? bench.One(parsed, held, except: held.Channels > 1 ? FlowIndex(held) : -1)
                : null;
            BandwidthMeasurement[] measured = [.. parsed.GetValue(inputs)!.Select(file =>
            {
                BenchRecording recording = bench.Read(parsed, file);
                int index = FlowIndex(recording);
                float scale = (float)parsed.GetValue(flowScale);
                float[]? litres = index < 0 ? null : [.. recording.Samples(index).Select(sample => sample * scale)];
                BenchSignal sound = bench.One(parsed, recording, except: index);
                return detects
                    ? BandwidthMeasurement.OfInhalations(sound, heard => Model.Breath.Detect(heard), quiet, band.From(parsed))
                    : new BandwidthMeasurement(sound, litres, quiet, gate, band.From(parsed));
            })];
            if (detects && Model.Breath.Card.Experimental.Contains(SoundLabels.Inhale))
            {
                Terminal.Note("Detected inhalation is experimental, and its flow unknown: breathe alike each time.");
            }

            double marginDb = margin.From(parsed)!.Value;
            Findings findings = Describe(measured, marginDb, at.From(parsed) ?? BenchInput.ThirdOctavesIn(measured[0].Band));
            bench.Finish(parsed, findings, () => MeasurementPlots.Bandwidth(measured, marginDb));
        });
        return command;
    }

    private static (double Least, double Most) ParseFlows(string text) =>
        text.Split('-') is [var low, var high] && double.TryParse(low, null, out double least)
            && double.TryParse(high, null, out double most)
            ? (least, most)
            : throw new ArgumentException($"'{text}' is not a range of flows; write it like 1.5-2.5");

    private static Findings Describe(BandwidthMeasurement[] measured, double marginDb, double[] frequencies)
    {
        var totals = new ResultTable("file", "segments", "background_segments", "meets_background_hz:F0", "six_db_down_hz:F0");
        var spectra = new ResultTable("file", "frequency_hz", "sound_db:F2", "background_db:F2", "relative_db:F2");
        foreach (BandwidthMeasurement one in measured)
        {
            double? meets = one.MeetsBackgroundHz(marginDb);
            totals.Add(one.Name, one.Sound.Segments, one.Background?.Segments ?? 0, meets,
                one.SixDbDownHz(measured[0], marginDb));
            Array.ForEach(frequencies,
                f => spectra.Add(one.Name, f, one.SoundDb(f), one.BackgroundDb(f), one.RelativeDb(measured[0], f, marginDb)));
            if (meets is null)
            {
                Terminal.Warn(one.Background is null
                    ? $"{one.Name}: has no background to meet; give --background, or a --flow-channel with pauses of 0.2 s"
                    : $"{one.Name}: stays above the background up to {one.Band.HighHz} Hz");
            }
        }

        return new Findings().Table("recordings", totals).Table("spectra", spectra);
    }
}
