using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors.Measurement;

namespace Auscult.Cli.Commands.Sensors;

internal static class MeasureRejectionCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("RECORDING")
        {
            Description = "What each microphone picked up while noise was played in the room.",
            Arity = ArgumentArity.OneOrMore,
        };
        var speakers = new Option<string[]>("--speaker", "--reference")
        {
            Description = "What was played. Give it once for all recordings, or once for each.",
            HelpName = "FILE",
            Required = true,
        };
        var bench = new BenchInput();
        var command = new Command("rejection",
            "How much of the room's noise a microphone picks up: lower is better. Tables: recordings, octaves.") { inputs }
            .With([speakers, .. bench.All]);
        command.SetAction(parsed =>
        {
            string[] heard = parsed.GetValue(inputs)!, played = parsed.GetValue(speakers)!;
            if (played.Length != 1 && played.Length != heard.Length)
            {
                throw new ArgumentException(
                    $"there are {heard.Length} recordings and {played.Length} of --speaker; give one, or one for each");
            }

            BenchSignal[] sources =
                [.. played.Select(path => bench.Read(parsed, path)).Select(r => BenchInput.Signal(r, r.FirstSounding()))];
            RejectionMeasurement[] measured =
                [.. heard.Select((path, i) =>
                    new RejectionMeasurement(bench.One(parsed, bench.Read(parsed, path)), sources[i % sources.Length]))];
            var totals = new ResultTable("file", "speaker", "susceptibility_db:F2");
            var octaves = new ResultTable("file", "frequency_hz", "susceptibility_db:F2");
            foreach (RejectionMeasurement one in measured)
            {
                totals.Add(one.Name, one.SpeakerName, one.SusceptibilityDb);
                one.OctavesHz.ToList().ForEach(hertz => octaves.Add(one.Name, hertz, one.OctaveDb(hertz)));
            }

            bench.Finish(parsed, new Findings().Table("recordings", totals).Table("octaves", octaves),
                () => MeasurementPlots.Rejection(measured));
        });
        return command;
    }
}
