using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class AnalysisCommands
{
    public static Command[] All() => [DemoCommand.Create(), new AnalyzeCommand()];
}
