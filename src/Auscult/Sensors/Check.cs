namespace Auscult.Sensors;

/// <summary>Argument checks whose messages a user can act on.</summary>
internal static class Check
{
    public static ArgumentException Wrong(FormattableString message) => new(FormattableString.Invariant(message));

    public static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value) ? value : throw Wrong($"{what} must be above 0, not {value:G6}");

    public static double NotNegative(double value, string what) =>
        value >= 0 && double.IsFinite(value) ? value : throw Wrong($"{what} must be 0 or more, not {value:G6}");

    public static double Within(double value, double least, double most, string what) =>
        value >= least && value <= most ? value : throw Wrong($"{what} must lie between {least} and {most}, not {value:G6}");

    public static Length Positive(Length size, string what) => size.InMetres > 0 ? size : throw Wrong($"{what} must be above 0");

    /// <summary>A copy that the caller cannot change afterwards.</summary>
    public static IReadOnlyList<T> Items<T>(IEnumerable<T> items, int most, string what)
    {
        T[] copy = [.. items];
        return copy.Length >= 1 && copy.Length <= most && copy.All(item => item is not null)
            ? copy.AsReadOnly()
            : throw Wrong($"{what} must hold 1 to {most} entries, none of them null");
    }
}
