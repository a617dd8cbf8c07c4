using System.CommandLine;
using Auscult.Cli;
using Auscult.Cli.Commands;

WarmUp.StartFor(args);
var root = new Command("auscult", "Finds wheezes, crackles, coughs, throat sounds and pulse beats in recordings. A research tool, not a medical device.")
{
    new System.CommandLine.Help.HelpOption(),
    new VersionOption(),
};
Command[] commands =
[
    .. AnalysisCommands.All(), .. TrainingCommands.All(), .. ModelCommands.All(), .. SensorCommands.All(),
    .. PulseCommands.All(), .. StudyCommands.All(), .. LiveCommands.All(), .. BatchCommands.All(),
];
foreach (Command command in commands)
{
    root.Add(command);
}

return CommandRunner.Run(root, args);
