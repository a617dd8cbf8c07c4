using System.CommandLine;
using Auscult.Cli;

namespace Auscult.Tests.Support;

internal static class ToolCommands
{
    /// <summary>Every command of the tool that does work, made anew.</summary>
    public static Command[] All() =>
    [
        .. from type in typeof(CommandRunner).Assembly.GetTypes()
           where type.Name.EndsWith("Command", StringComparison.Ordinal)
           select (Command)(type.GetMethod("Create")?.Invoke(null, null) ?? Activator.CreateInstance(type)),
    ];
}
