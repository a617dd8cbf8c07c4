using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class SensorCommands
{
    public static Command[] All() => [];
}
