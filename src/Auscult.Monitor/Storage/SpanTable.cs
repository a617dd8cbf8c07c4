using Auscult.Detection;

namespace Auscult.Monitor.Storage;

/// <summary>A stretch in which a source gave samples. The time between two spans is a gap, of which nothing is known.</summary>
internal sealed record HeardSpan(string Source, SoundMode Mode, DateTimeOffset Start, DateTimeOffset End);

internal static class SpanTable
{
    public static bool ExtendSpan(this Sql sql, HeardSpan span) => sql.Run(
        "INSERT INTO spans VALUES ($1, $2, $3, $4) ON CONFLICT DO UPDATE SET end_ms = max(end_ms, $4)",
        span.Source, span.Mode, span.Start, span.End) > 0;

    public static List<HeardSpan> Spans(this Sql sql, Period period, string? source) => sql.Rows(
        row => new HeardSpan(row.GetString(0), Enum.Parse<SoundMode>(row.GetString(1)), row.Time(2), row.Time(3)),
        """
        SELECT source, mode, start_ms, end_ms FROM spans
        WHERE end_ms > $1 AND start_ms < $2 AND ($3 IS NULL OR source = $3) ORDER BY start_ms
        """,
        period.From, period.To, source);

    public static List<string> SourceNames(this Sql sql) =>
        sql.Rows(row => row.GetString(0), "SELECT source FROM spans GROUP BY source ORDER BY max(end_ms) DESC");
}
