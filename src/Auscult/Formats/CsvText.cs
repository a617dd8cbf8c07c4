using System.Buffers;

namespace Auscult.Formats;

/// <summary>Text as one CSV cell.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    /// <summary>Quotes as RFC 4180 asks, and puts an apostrophe before text that a spreadsheet would run as a formula.</summary>
    public static string Cell(string text)
    {
        if (LooksLikeFormula(text))
        {
            text = "'" + text;
        }

        return text.AsSpan().IndexOfAny(NeedQuotes) < 0 ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    public static bool LooksLikeFormula(string text) => text.Length > 1 && text[0] is '=' or '+' or '-' or '@' or '\t' or '\r';
}
