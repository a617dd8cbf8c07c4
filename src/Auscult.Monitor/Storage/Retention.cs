namespace Auscult.Monitor.Storage;

/// <summary>Deletes what is older, or more, than the settings allow.</summary>
internal static class Retention
{
    /// <summary>Deleting in small steps lets new events be committed in between.</summary>
    private const int RowsPerStep = 2000;

    public static void Apply(Journal journal, DateTimeOffset now, int journalDays, int clipDays, int clipMegabytes)
    {
        DateTimeOffset oldest = now.AddDays(-journalDays);
        DateTimeOffset oldestClip = clipDays == 0 ? Period.Always.To : now.AddDays(-clipDays);
        int deleted = DeleteAll(journal, "events", "SELECT id FROM events WHERE start_ms < $1", oldest)
            + DeleteAll(journal, "alerts", "SELECT rowid FROM alerts WHERE time_ms < $1", oldest)
            + DeleteAll(journal, "clips", "SELECT event FROM clips WHERE start_ms < $1", oldestClip)
            + DeleteAll(
                journal,
                "clips",
                """
                SELECT event FROM (
                    SELECT event, sum(bytes) OVER (ORDER BY reviewed DESC, event DESC) AS total
                    FROM (SELECT event, length(wav) AS bytes FROM clips LIMIT -1) JOIN events ON id = event)
                WHERE total > $1
                """,
                clipMegabytes * 1_000_000L);
        journal.Write(sql =>
        {
            // A span must not outlast its events, or the time would read as heard and healthy.
            deleted += sql.Run("DELETE FROM spans WHERE end_ms <= $1", oldest);
            sql.Run("UPDATE OR REPLACE spans SET start_ms = $1 WHERE start_ms < $1", oldest);
        });
        if (deleted > 0)
        {
            journal.Compact();
        }
    }

    private static int DeleteAll(Journal journal, string table, string rows, object argument)
    {
        int total = 0, step = 0;
        do
        {
            journal.Write(sql => step = sql.Run($"DELETE FROM {table} WHERE rowid IN ({rows} LIMIT {RowsPerStep})", argument));
            total += step;
        }
        while (step == RowsPerStep);
        return total;
    }
}
