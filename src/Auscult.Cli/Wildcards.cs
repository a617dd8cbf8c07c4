using System.CommandLine;
using System.CommandLine.Parsing;

namespace Auscult.Cli;

/// <summary>Expands <c>*</c> and <c>?</c> in paths, which the shells of Windows leave to the program.</summary>
internal static class Wildcards
{
    private static readonly EnumerationOptions Readable = new() { AttributesToSkip = 0 };

    /// <summary>The arguments with what fits in place of each pattern, or null without any. Options stay as they are.</summary>
    public static string[]? Expand(ParseResult parsed, string[] args)
    {
        if (!Array.Exists(args, HasWildcard))
        {
            return null;
        }

        var patterns = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).Where(path => HasWildcard(path) && !Path.Exists(path)).ToHashSet();
        return patterns.Count == 0
            ? null
            : [.. args.SelectMany(word => patterns.Contains(word) ? Fitting(word).DefaultIfEmpty(word) : [word])];
    }

    private static bool HasWildcard(string path) => path.AsSpan().ContainsAny('*', '?');

    /// <summary>As a POSIX shell gives them: in order, and without hidden names unless the pattern begins with a dot.</summary>
    private static IEnumerable<string> Fitting(string pattern)
    {
        if (!HasWildcard(pattern) || Path.GetDirectoryName(pattern) is not { } parent)
        {
            return Path.Exists(pattern) ? [pattern] : [];
        }

        string name = Path.GetFileName(pattern);
        IEnumerable<string> folders = parent is "" ? [""] : Fitting(parent).Where(Directory.Exists);
        return name is "" ? folders : folders.SelectMany(folder =>
            from entry in Directory.EnumerateFileSystemEntries(folder is "" ? "." : folder, name, Readable)
            let found = Path.GetFileName(entry)
            where name.StartsWith('.') || !found.StartsWith('.')
            select Path.Join(folder, found)).Order(StringComparer.Ordinal);
    }
}
