namespace Auscult.Monitor;

/// <summary>The one rule for names of sources, rules and labels. Beyond it they are any text, and shown as text.</summary>
internal static class Names
{
    public const int MostCharacters = 60;

    /// <exception cref="ArgumentException">The name is empty, too long or more than one line.</exception>
    public static string Checked(string? name, string what)
    {
        string trimmed = name?.Trim() ?? "";
        return trimmed.Length is > 0 and <= MostCharacters && !trimmed.Any(char.IsControl)
            ? trimmed
            : throw new ArgumentException($"{what} takes one line of 1 to {MostCharacters} characters");
    }
}
