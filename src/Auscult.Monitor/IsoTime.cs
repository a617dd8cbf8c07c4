using System.Globalization;

namespace Auscult.Monitor;

/// <summary>Times as ISO 8601, the only form in which day and month cannot be mistaken for each other.</summary>
public static class IsoTime
{
    /// <summary>A time to show in messages.</summary>
    public const string Example = "2026-03-14T22:30:00Z";

    private static readonly string[] Forms =
    [
        "yyyy-MM-ddK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
    ];

    /// <summary>The time, local unless it names an offset; null if the text is none, or lies outside 1970 to 8999.</summary>
    public static DateTimeOffset? Parse(string text) =>
        DateTimeOffset.TryParseExact(text, Forms, CultureInfo.InvariantCulture, DateTimeStyles.AssumeLocal, out var time)
        && Storage.Period.Always.Holds(time) ? time : null;

    internal static string Format(DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd'T'HH:mm:ss.fffK", CultureInfo.InvariantCulture);
}
