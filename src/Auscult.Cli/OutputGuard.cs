using System.CommandLine;

namespace Auscult.Cli;

/// <summary>Finds fault with an output before any work is done.</summary>
internal static class OutputGuard
{
    /// <summary>Stops a result from replacing a file that it is made from.</summary>
    public static void RefuseInputs(ParseResult parsed, Option flag, params string?[] inputs)
    {
        if (PathOf(parsed, flag) is not "-" and var output && File.Exists(output)
            && inputs.Any(input => File.Exists(input) && FilePaths.AreSame(input, output)))
        {
            throw new ArgumentException($"{flag.Name} would overwrite the input {output}; name a new file");
        }
    }

    /// <summary>Begins to write the file and gives up, which leaves whatever stands there as it is.</summary>
    public static void RequireWritable(ParseResult parsed, Option flag)
    {
        if (PathOf(parsed, flag) is not { } output)
        {
            return;
        }

        try
        {
            AtomicFile.Write(output, _ => throw new OperationCanceledException());
        }
        catch (OperationCanceledException)
        {
            // The write began, so the place is good.
        }
    }

    private static string? PathOf(ParseResult parsed, Option flag) => parsed.GetResult(flag)?.GetValueOrDefault<string>();
}
