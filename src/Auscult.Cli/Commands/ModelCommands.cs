using System.CommandLine;

namespace Auscult.Cli.Commands;

internal static class ModelCommands
{
    public static Command[] All() =>
        [new("model", "Show or export a model.") { ModelShowCommand.Create(), ModelExportCommand.Create() }];
}
