using Auscult.Detection;
using Microsoft.Data.Sqlite;

namespace Auscult.Monitor.Storage;

/// <summary>Which events to read: those that start in the period and match every filter that is set.</summary>
internal sealed record EventFilter(Period Period, string? Source = null, string? Label = null, bool Beats = true);

internal static class EventTable
{
    private const string Select = """
        SELECT id, source, mode, start_ms, end_ms, offset_ms, label, confidence, detected, reviewed, pitch_hz, interval_s,
            EXISTS (SELECT 1 FROM clips WHERE event = id)
        FROM events
        """;

    /// <returns>False if the journal already has this sound, as when a recording is replayed with the same start time.</returns>
    public static bool AddEvent(this Sql sql, JournalEvent e) => sql.Run(
        """
        INSERT OR IGNORE INTO events
            (id, source, mode, start_ms, end_ms, offset_ms, detected, label, confidence, pitch_hz, interval_s)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $7, $8, $9, $10)
        """,
        e.Id, e.Source, e.Mode, e.Start, e.End, (long)Math.Round(e.StartS * 1000),
        e.Label, e.Confidence, e.PitchHz, e.IntervalS) > 0;

    public static JournalEvent? Event(this Sql sql, long id) => sql.Rows(Read, $"{Select} WHERE id = $1", id).FirstOrDefault();

    /// <summary>The latest events that match, in time order; with <paramref name="before"/>, the latest before it.</summary>
    public static List<JournalEvent> LatestEvents(this Sql sql, EventFilter filter, int limit, JournalEvent? before = null)
    {
        DateTimeOffset last = filter.Period.To.AddMilliseconds(-1);
        var (to, beforeId) = before is not null && before.Start <= last ? (before.Start, before.Id) : (last, long.MaxValue);
        List<JournalEvent> found = sql.Rows(
            Read,
            $"{Select} WHERE {Conditions(filter)} AND (start_ms < $2 OR id < $5) ORDER BY start_ms DESC, id DESC LIMIT $6",
            filter.Period.From, to, filter.Source, filter.Label, beforeId, limit);
        found.Reverse();
        return found;
    }

    /// <summary>Every event that matches, in time order, read a page at a time so that no read stays open.</summary>
    public static IEnumerable<JournalEvent> AllEvents(this Journal journal, EventFilter filter)
    {
        const int PageRows = 5000;
        string text =
            $"{Select} WHERE {Conditions(filter)} AND (start_ms > $1 OR id > $5) ORDER BY start_ms, id LIMIT {PageRows}";
        var (from, afterId, last) = (filter.Period.From, 0L, filter.Period.To.AddMilliseconds(-1));
        while (journal.Read(sql => sql.Rows(Read, text, from, last, filter.Source, filter.Label, afterId)) is [.., var end] page)
        {
            foreach (JournalEvent e in page)
            {
                yield return e;
            }

            (from, afterId) = (end.Start, end.Id);
        }
    }

    /// <summary>The events of the body model that the user has confirmed or corrected and that still have their clip.</summary>
    public static List<JournalEvent> ReviewedEvents(this Sql sql) =>
        sql.Rows(Read, $"{Select} WHERE id IN (SELECT event FROM clips) AND reviewed AND mode = $1 ORDER BY id", SoundMode.Body);

    public static void Review(this Sql sql, long id, string label) =>
        sql.Run("UPDATE events SET label = $2, reviewed = 1 WHERE id = $1", id, label);

    /// <summary>Beats a minute, over the clean intervals that end in the period.</summary>
    public static double? PulsePerMinute(this Sql sql, string source, Period period) => sql.Rows(
        row => row.NumberOrNull(0),
        "SELECT 60 / avg(interval_s) FROM events WHERE source = $1 AND start_ms >= $2 AND start_ms < $3 AND label = 'beat'",
        source, period.From, period.To)[0];

    // The literal 'beat' lets SQLite use the index that leaves beats out.
    private static string Conditions(EventFilter filter) =>
        "start_ms BETWEEN $1 AND $2 AND ($3 IS NULL OR source = $3) AND ($4 IS NULL OR label = $4)"
        + (filter.Beats && filter.Label is null or SoundLabels.Beat ? "" : " AND label <> 'beat'");

    private static JournalEvent Read(SqliteDataReader row) => new(
        row.GetInt64(0), row.GetString(1), Enum.Parse<SoundMode>(row.GetString(2)), row.Time(3), row.Time(4),
        row.GetInt64(5) / 1000.0, row.GetString(6), row.GetDouble(7))
    {
        Detected = row.GetString(8),
        Reviewed = row.GetBoolean(9),
        PitchHz = row.NumberOrNull(10),
        IntervalS = row.NumberOrNull(11),
        HasClip = row.GetBoolean(12),
    };
}
