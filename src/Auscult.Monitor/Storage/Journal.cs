using Microsoft.Data.Sqlite;

namespace Auscult.Monitor.Storage;

/// <summary>The SQLite file of one monitor: one writer at a time, and readers that never wait for it.</summary>
internal sealed class Journal : IDisposable
{
    public const string FileName = "journal.sqlite";

    private const long RoomBytes = 1 << 20;

    private readonly Lock writing = new();
    private readonly ReaderWriterLockSlim erasing = new();
    private readonly FileStream claim;
    private Sql? writer;
    private long lastEventId;
    private long lastSpanId;
    private long lastRunId;

    /// <exception cref="InputException">The folder cannot be used, or another monitor is using it.</exception>
    public Journal(string folder)
    {
        Path = System.IO.Path.Combine(folder, FileName);
        claim = Claim(folder);
        try
        {
            lastEventId = Writer.Number("SELECT max(id) FROM events");
            lastSpanId = Writer.Number("SELECT max(id) FROM spans");
            lastRunId = Writer.Number("SELECT max(id) FROM runs");
        }
        catch (Exception e)
        {
            Dispose();
            if (e is SqliteException failure)
            {
                throw new InputException(
                    Path, $"{Explain(failure)}; mend that, or choose another folder{Hints.For(Remedy.DataFolder)}", e);
            }

            throw;
        }
    }

    public string Path { get; }

    private Sql Writer => writer ??= OpenWriter();

    public static string Explain(SqliteException failure) => failure.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_FULL => "the disk is full",
        SQLitePCL.raw.SQLITE_IOERR => "the disk is full or failing",
        SQLitePCL.raw.SQLITE_BUSY => "another program has locked the journal",
        SQLitePCL.raw.SQLITE_NOTADB or SQLitePCL.raw.SQLITE_CORRUPT => "the file is damaged or is not a journal",
        _ => failure.Message.TrimEnd('.'),
    };

    /// <summary>Events are numbered before they are written, so that writing one again cannot make a second.</summary>
    public long NextEventId() => Interlocked.Increment(ref lastEventId);

    public long NextSpanId() => Interlocked.Increment(ref lastSpanId);

    public long NextRunId() => Interlocked.Increment(ref lastRunId);

    /// <summary>Makes a change whole or not at all. It is on disk when this returns.</summary>
    public void Write(Action<Sql> change)
    {
        lock (writing)
        {
            Writer.Atomically(change);
        }
    }

    /// <exception cref="OperationCanceledException">Nobody waits for the answer any more.</exception>
    public T Read<T>(Func<Sql, T> query, CancellationToken cancel = default)
    {
        cancel.ThrowIfCancellationRequested();
        erasing.EnterReadLock();
        try
        {
            using var reader = new Sql(Path, SqliteOpenMode.ReadOnly);
            using CancellationTokenRegistration interrupting = cancel.Register(reader.Interrupt);
            return query(reader);
        }
        catch (SqliteException) when (cancel.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancel);
        }
        finally
        {
            erasing.ExitReadLock();
        }
    }

    /// <summary>Whether the disk has room for more than the odd event, which may still fit into a half-full page.</summary>
    public bool HasRoom()
    {
        try
        {
            string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;
            return new DriveInfo(folder).AvailableFreeSpace > RoomBytes;
        }
        catch (Exception e) when (e is IOException or ArgumentException or UnauthorizedAccessException)
        {
            // A network share may not tell.
            return true;
        }
    }

    /// <summary>Gives freed pages back to the disk, and empties the log, which still holds copies of what was deleted.</summary>
    public void Compact()
    {
        lock (writing)
        {
            Writer.Rows(_ => 0, "PRAGMA incremental_vacuum");
            Writer.Run("PRAGMA wal_checkpoint(TRUNCATE)");
        }
    }

    /// <summary>Starts again with a new file. Unlike DELETE, that needs no free space and leaves no page behind.</summary>
    public void Erase()
    {
        lock (writing)
        {
            erasing.EnterWriteLock();
            try
            {
                writer?.Dispose();
                writer = null;
                foreach (string suffix in (string[])["-wal", "-shm", ""])
                {
                    File.Delete(Path + suffix);
                }

                writer = OpenWriter();
            }
            finally
            {
                erasing.ExitWriteLock();
            }
        }
    }

    public void Dispose()
    {
        lock (writing)
        {
            writer?.Dispose();
            claim.Dispose();
        }
    }

    private static FileStream Claim(string folder)
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                folder, $"cannot hold the journal ({e.Message.TrimEnd('.')}); choose a folder{Hints.For(Remedy.DataFolder)}", e);
        }

        string path = System.IO.Path.Combine(folder, "monitor.lock");
        try
        {
            // The system lets go of this lock however the process ends.
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException e) when (File.Exists(path))
        {
            throw new InputException(
                folder,
                $"is in use by another monitor; stop that one, or choose another folder{Hints.For(Remedy.DataFolder)}",
                e);
        }
    }

    private Sql OpenWriter()
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(Path))
        {
            // SQLite gives its log files the mode of this one.
            var ownerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            File.Open(Path, new FileStreamOptions
            { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = ownerOnly })
                .Dispose();
        }

        var sql = new Sql(Path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            JournalSchema.Prepare(sql, Path);
            return sql;
        }
        catch
        {
            sql.Dispose();
            throw;
        }
    }
}
