using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class LiveCommands
{
    public static Command[] All() => [new MonitorCommand()];
}
