using System.CommandLine;
using Auscult.Formats;
using Auscult.Reports;
using Auscult.Sensors.Measurement;

namespace Auscult.Cli.Commands.Sensors;

internal static class MeasurePositionCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("PATH")
        {
            Description =
                "Files or folders, named as throat/cough.wav or throat_cough.wav. A number at the end marks another take.",
            Arity = ArgumentArity.OneOrMore,
        };
        var bench = new BenchInput();
        var command = new Command(
            "position", "Which place on the body gives each sound most strongly. Table: places.") { inputs }.With(bench.All);
        command.SetAction(parsed =>
        {
            string[] files = [.. RecordingFiles.Find(parsed.GetValue(inputs)!)];
            var names = PositionComparison.NamesOf(files).ToList();
            if (names.DistinctBy(name => name.Place).Count() < 2)
            {
                throw new ArgumentException(
                    "there are not two places to compare; name files like throat_cough.wav and jaw_cough.wav");
            }

            var rows = PositionComparison.Compare(
                files.Zip(names, (file, n) => (n.Place, n.Sound, bench.One(parsed, bench.Read(parsed, file)))));
            var table = new ResultTable("sound", "place", "takes", "power_db:F2", "relative_db:F2");
            rows.ToList().ForEach(row => table.Add(row.Sound, row.Place, row.Takes, row.PowerDb, row.RelativeDb));
            bench.Finish(parsed, new Findings().Table("places", table), () => MeasurementPlots.Position(rows));
        });
        return command;
    }
}
