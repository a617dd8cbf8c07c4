using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class BatchCommands
{
    public static Command[] All() => [new BatchCommand()];
}
