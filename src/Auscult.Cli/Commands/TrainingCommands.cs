using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class TrainingCommands
{
    public static Command[] All() => [TrainCommand.Create(), EvaluateCommand.Create(), FeaturesCommand.Create()];
}
