namespace Auscult.Cli;

internal static class OutputGuard
{
    /// <summary>Stops a result from replacing a file that it is made from.</summary>
    public static void RefuseInputs(string? output, params string[] inputs)
    {
        if (output is not "-" && File.Exists(output)
            && inputs.Any(input => File.Exists(input) && Target(input) == Target(output)))
        {
            throw new ArgumentException($"--out would overwrite the input {output}; name a new file");
        }
    }

    private static string Target(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
