using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class PulseCommands
{
    public static Command[] All() => [CalibrateCommand.Create(), CorrectCommand.Create()];
}
