namespace Auscult.Monitor.Storage;

/// <summary>The journal's tables. SQLite's user_version counts the steps that a file has been through.</summary>
internal static class JournalSchema
{
    /// <summary>"Ausc" in ASCII.</summary>
    private const int ApplicationId = 0x41757363;

    /// <summary>Never edit a step that has been released: add one.</summary>
    private static readonly string[] Steps =
    [
        """
        CREATE TABLE events (
            id INTEGER PRIMARY KEY, source TEXT NOT NULL, mode TEXT NOT NULL,
            start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL, offset_ms INTEGER NOT NULL,
            detected TEXT NOT NULL, label TEXT NOT NULL, reviewed INTEGER NOT NULL DEFAULT 0,
            confidence REAL NOT NULL, pitch_hz REAL, interval_s REAL,
            UNIQUE (source, start_ms, detected));
        CREATE INDEX events_by_time ON events (start_ms);
        CREATE INDEX sounds_by_time ON events (start_ms) WHERE label <> 'beat';
        CREATE TABLE clips (
            event INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
            start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL, wav BLOB NOT NULL);
        CREATE INDEX clips_by_time ON clips (start_ms);
        CREATE TABLE spans (
            source TEXT NOT NULL, mode TEXT NOT NULL, start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL,
            PRIMARY KEY (source, start_ms)) WITHOUT ROWID;
        CREATE TABLE alerts (
            id TEXT PRIMARY KEY, rule TEXT NOT NULL, kind TEXT NOT NULL, source TEXT NOT NULL, time_ms INTEGER NOT NULL,
            text TEXT NOT NULL, acknowledged_ms INTEGER, delivery TEXT NOT NULL);
        CREATE INDEX alerts_by_time ON alerts (time_ms);
        CREATE TABLE takes (
            id INTEGER PRIMARY KEY AUTOINCREMENT, label TEXT NOT NULL, time_ms INTEGER NOT NULL, wav BLOB NOT NULL);
        CREATE TABLE documents (name TEXT PRIMARY KEY, json TEXT NOT NULL);
        """,

        // Version 1 did not note runs, nor when a thing was stored. A pause of five minutes parts two runs, and all counts as
        // stored when it was heard, so it expires when it would have.
        """
        CREATE TABLE runs (
            id INTEGER PRIMARY KEY, source TEXT NOT NULL, start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL,
            stored_ms INTEGER NOT NULL, fingerprint TEXT);
        CREATE INDEX runs_by_source ON runs (source, start_ms);
        INSERT INTO runs (source, start_ms, end_ms, stored_ms)
        SELECT source, min(start_ms), max(end_ms), max(end_ms) FROM (
            SELECT *, sum(begins) OVER (PARTITION BY source ORDER BY start_ms) AS number FROM (
                SELECT *, coalesce(start_ms > 300000 + max(end_ms) OVER earlier, 1) AS begins FROM spans
                WINDOW earlier AS (PARTITION BY source ORDER BY start_ms ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)))
        GROUP BY source, number ORDER BY 2;

        CREATE TABLE new_spans (
            source TEXT NOT NULL, mode TEXT NOT NULL, start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL,
            id INTEGER PRIMARY KEY, run INTEGER NOT NULL, stored_ms INTEGER NOT NULL, dead INTEGER NOT NULL);
        INSERT INTO new_spans SELECT *, NULL,
            (SELECT id FROM runs WHERE source = s.source AND start_ms <= s.start_ms ORDER BY start_ms DESC LIMIT 1), end_ms, 0
        FROM spans AS s;
        DROP TABLE spans;
        ALTER TABLE new_spans RENAME TO spans;
        CREATE INDEX spans_by_source ON spans (source, mode, start_ms);
        CREATE INDEX spans_by_run ON spans (run);

        CREATE TABLE new_events (
            id INTEGER PRIMARY KEY, source TEXT NOT NULL, mode TEXT NOT NULL,
            start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL, offset_ms INTEGER NOT NULL,
            detected TEXT NOT NULL, label TEXT NOT NULL, reviewed INTEGER NOT NULL DEFAULT 0,
            confidence REAL NOT NULL, pitch_hz REAL, interval_s REAL,
            run INTEGER NOT NULL, stored_ms INTEGER NOT NULL, rhythm INTEGER NOT NULL);
        INSERT INTO new_events SELECT *,
            coalesce(
                (SELECT id FROM runs WHERE source = e.source AND start_ms <= e.end_ms ORDER BY start_ms DESC LIMIT 1), 0),
            start_ms, label = 'beat'
        FROM events AS e;
        DROP TABLE events;
        ALTER TABLE new_events RENAME TO events;
        CREATE INDEX events_by_time ON events (start_ms);
        CREATE INDEX events_by_age ON events (stored_ms);
        CREATE INDEX events_by_run ON events (run, start_ms);
        CREATE INDEX sounds_by_time ON events (start_ms) WHERE NOT rhythm;
        CREATE INDEX sounds_by_id ON events (id) WHERE NOT rhythm;

        ALTER TABLE alerts ADD COLUMN rule_id TEXT NOT NULL DEFAULT '';
        ALTER TABLE alerts ADD COLUMN run INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE alerts ADD COLUMN stored_ms INTEGER NOT NULL DEFAULT 0;
        UPDATE alerts SET rule_id = rule, stored_ms = time_ms, run = coalesce(
            (SELECT id FROM runs WHERE source = alerts.source AND start_ms <= time_ms ORDER BY start_ms DESC LIMIT 1), 0);
        ALTER TABLE takes ADD COLUMN source TEXT;
        """,
    ];

    /// <exception cref="InputException">The file is another program's, or a newer version's. It is left as it is.</exception>
    public static void Prepare(Sql sql, string path)
    {
        long version = sql.Number("PRAGMA user_version");
        if (sql.Number("PRAGMA application_id") != ApplicationId && sql.Number("SELECT count(*) FROM sqlite_schema") > 0)
        {
            throw new InputException(path, $"is another program's database; choose another folder{Hints.For(Remedy.DataFolder)}");
        }

        if (version > Steps.Length)
        {
            throw new InputException(
                path, $"is a journal of version {version}, and this Auscult reads up to {Steps.Length}; update it");
        }

        if (version == 0)
        {
            sql.Run("PRAGMA auto_vacuum = INCREMENTAL");
        }

        // FULL makes a commit survive a power cut too, on macOS only with fullfsync. secure_delete overwrites a deleted clip.
        sql.Run("PRAGMA fullfsync = ON; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON");

        // With foreign keys on, rebuilding the events would delete their clips.
        sql.Run("PRAGMA foreign_keys = OFF");
        for (long step = version; step < Steps.Length; step++)
        {
            string script = $"{Steps[step]} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {step + 1};";
            sql.Atomically(change => change.Run(script));
        }

        sql.Run("PRAGMA foreign_keys = ON");
    }
}
