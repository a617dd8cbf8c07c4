using System.ComponentModel;

namespace Auscult;

/// <summary>
/// Lets a program add its own words to the advice in a message, as the tool adds its flags: "choose one (--channel)".
/// They go in as the message is made, so they reach errors, warnings, tables and pages alike.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Hints
{
    /// <summary>
    /// For the whole process: given the name of a remedy, such as <c>Channel</c>, how the user gets at it, or null if there is
    /// no way. Without it, messages are complete and have no hints.
    /// </summary>
    public static Func<string, string?>? Source { get; set; }

    /// <summary>The hints in brackets, after a space; empty if there are none.</summary>
    internal static string For(params Remedy[] remedies)
    {
        string[] hints = [.. remedies.Select(remedy => Source?.Invoke(remedy.ToString())).OfType<string>()];
        return hints is [] ? "" : $" ({string.Join(", ", hints)})";
    }
}
