using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class StudyCommands
{
    public static Command[] All() => [CompareCommand.Create()];
}
