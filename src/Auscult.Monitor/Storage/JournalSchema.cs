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
    ];

    /// <exception cref="InputException">The file is another program's, or a newer version's. It is left as it is.</exception>
    public static void Prepare(Sql sql, string path)
    {
        long version = sql.Number("PRAGMA user_version");
        if (sql.Number("PRAGMA application_id") != ApplicationId && sql.Number("SELECT count(*) FROM sqlite_schema") > 0)
        {
            throw new InputException(path, "is another program's database; choose another folder with --data");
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

        // FULL makes a commit survive a power cut too; secure_delete overwrites the sound of a deleted clip.
        sql.Run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON");
        for (long step = version; step < Steps.Length; step++)
        {
            string script = $"{Steps[step]} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {step + 1};";
            sql.Atomically(change => change.Run(script));
        }
    }
}
