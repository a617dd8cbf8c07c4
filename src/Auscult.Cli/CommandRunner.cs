using System.CommandLine;
using System.CommandLine.Help;
using System.Text.RegularExpressions;

namespace Auscult.Cli;

/// <summary>Parses and runs a command, and turns every failure into one line and an exit status.</summary>
internal static partial class CommandRunner
{
    public static int Run(Command root, string[] args)
    {
        ParseResult parsed = Parse(root, args is [] ? ["--help"] : args);
        FlagHints.Use(parsed.CommandResult.Command);
        try
        {
            parsed = Wildcards.Expand(parsed, args) is { } expanded ? Parse(root, expanded) : parsed;
            if (UsageError(parsed, args) is { } error)
            {
                Terminal.Error($"{error.TrimEnd('.')}. See '{PathOf(parsed.CommandResult.Command)} --help'.");
                return ExitStatus.WrongUsage;
            }

            try
            {
                using var stopping = new Stopping(parsed);
                return parsed.Action is HelpAction ? Help(parsed) : parsed.Invoke(
                    new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            }
            finally
            {
                Terminal.Out.Flush();
            }
        }
        catch (Exception e) when (Environment.GetEnvironmentVariable("AUSCULT_TRACE") is null)
        {
            return Report(e);
        }
    }

    // A file name may start with @, so it must not be taken for a response file.
    private static ParseResult Parse(Command root, string[] args) =>
        root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    /// <summary>The parser prints a choice's default as C# spells it, unlike the choices beside it.</summary>
    private static int Help(ParseResult parsed)
    {
        using var text = new StringWriter();
        int status = parsed.Invoke(new InvocationConfiguration { Output = text });
        Terminal.Out.Write(CapitalisedDefault().Replace(text.ToString(), match => match.Value.ToLowerInvariant()).TrimEnd());
        Terminal.Out.WriteLine();
        HelpNotes.Write(PathOf(parsed.CommandResult.Command), Terminal.Out);
        return status;
    }

    [GeneratedRegex(@"\[default:\s+[A-Z][a-z]+\]")]
    private static partial Regex CapitalisedDefault();

    private static string? UsageError(ParseResult parsed, string[] args)
    {
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return null;
        }

        if (parsed.CommandResult.Command.Subcommands is [_, ..] commands && parsed.Errors.Count > 0)
        {
            return (parsed.UnmatchedTokens is [var word, ..] ? $"There is no command '{word}'; give" : "Give")
                + $" one of {string.Join(", ", commands.Select(command => command.Name))}";
        }

        // A mistyped option would otherwise be swallowed as a path.
        string? unknown = parsed.Tokens
            .Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument && !args.Contains("--"))
            .Select(token => token.Value)
            .FirstOrDefault(
                value => value.StartsWith("--", StringComparison.Ordinal) && !value.Contains('=', StringComparison.Ordinal));
        return unknown is not null ? $"Unknown option '{unknown}'" : parsed.Errors is [var first, ..] ? first.Message : null;
    }

    private static int Report(Exception failure)
    {
        switch (failure)
        {
            case AggregateException { InnerException: { } inner }:
                return Report(inner);
            case OperationCanceledException when Stopping.HasBegun:
                // The thread that began to stop ends the process, with the right status.
                Thread.Sleep(Timeout.Infinite);
                return ExitStatus.InputFailed;
            case OutOfMemoryException or { InnerException: OutOfMemoryException }:
                Terminal.Error(
                    "out of memory; use fewer --threads, give start and end times to the labels of long recordings, "
                    + "or use fewer recordings");
                return ExitStatus.InputFailed;
            case ArgumentException wrong:
                Terminal.Error(wrong.Message.Split(" (Parameter '")[0]);
                return ExitStatus.WrongUsage;
            case InputException or IOException or UnauthorizedAccessException:
                Terminal.Error(failure.Message);
                return ExitStatus.InputFailed;
            default:
                Terminal.Error($"internal error: {failure.Message} (set AUSCULT_TRACE=1 to see where)");
                return ExitStatus.InputFailed;
        }
    }

    private static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : command.Name;
}
