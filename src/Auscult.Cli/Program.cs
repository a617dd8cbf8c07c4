using System.CommandLine;
using System.CommandLine.Help;
using Auscult.Cli;
using Auscult.Cli.Commands;
using Auscult.Cli.Commands.Sensors;

WarmUp.StartFor(args);
const string Purpose =
    "Finds wheezes, crackles, coughs, throat sounds, breaths, heart sounds and pulse beats in recordings. "
    + "A research tool, not a medical device.";
var root = new Command("auscult", Purpose) { new HelpOption(), new VersionOption() };

// Building the other commands would add to the start of every analysis.
foreach (Command command in args is ["analyze", ..] ? [new AnalyzeCommand()] : AllCommands())
{
    root.Add(command);
}

return CommandRunner.Run(root, DetectorOptions.Expand(args));

static Command[] AllCommands() =>
[
    DemoCommand.Create(),
    new AnalyzeCommand(),
    new BatchCommand(),
    new SummarizeCommand(),
    new MonitorCommand(),
    new ReviewCommand(),
    TrainCommand.Create(),
    EvaluateCommand.Create(),
    FeaturesCommand.Create(),
    new Command("model", "Show or export a model.") { ModelShowCommand.Create(), ModelExportCommand.Create() },
    CalibrateCommand.Create(),
    CorrectCommand.Create(),
    new Command("design", "Predict what a sensor will do, and write the files to build it from.")
    {
        DesignCouplerCommand.Create(), DesignCantileverCommand.Create(), DesignArrayCommand.Create(), DesignFitCommand.Create(),
        DesignMemsCommand.Create(), DesignContactCommand.Create(), DesignNeckbandCommand.Create(), DesignPatchCommand.Create(),
        DesignShowCommand.Create(),
    },
    new Command("measure", "Turn bench recordings into a sensor's figures.")
    {
        MeasureSweepCommand.Create(), MeasureResponseCommand.Create(), MeasureNoiseCommand.Create(),
        MeasureRejectionCommand.Create(), MeasureBandwidthCommand.Create(), MeasurePositionCommand.Create(),
    },
    SimulateCommand.Create(),
    CompareCommand.Create(),
];
