using Microsoft.Data.Sqlite;
using Signal = System.Threading.Monitor;

namespace Auscult.Monitor.Storage;

/// <summary>One change on its way to the journal.</summary>
/// <param name="Write">Makes the change, and says whether it was new. It may run again after a failure.</param>
/// <param name="Announce">Told true once a new change is on disk; before that, false once if the disk refuses it.</param>
/// <param name="ClipBytes">The size of a clip. Clips are given up when the disk is full; other changes wait for room.</param>
internal sealed record JournalEntry(Func<Sql, bool> Write, Action<bool>? Announce = null, int ClipBytes = 0);

/// <summary>Commits entries in batches, then announces them. It has its own thread, so no detector waits for the disk.</summary>
internal sealed class JournalWriter : IDisposable
{
    private const int MostHeldEntries = 100_000;
    private const int MostQueuedEntries = 5_000;
    private const int MostQueuedClipBytes = 16 << 20;
    private static readonly TimeSpan BetweenCommits = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan BetweenRetries = TimeSpan.FromSeconds(1);

    private readonly Journal journal;
    private readonly Action<string> warn;
    private readonly Thread thread;
    private readonly object gate = new();
    private readonly Lock committing = new();
    private readonly List<JournalEntry> held = [];
    private List<JournalEntry> queued = [];
    private long queuedClipBytes;
    private long lastAttemptMs;
    private bool stopping;

    public JournalWriter(Journal journal, Action<string> warn)
    {
        (this.journal, this.warn) = (journal, warn);
        thread = new Thread(Run) { IsBackground = true, Name = "journal" };
        thread.Start();
    }

    /// <summary>Why the journal cannot be written at present, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Entries that were given up because too many were waiting for room on the disk.</summary>
    public long Lost { get; private set; }

    /// <summary>Queues an entry. Only a source that runs far faster than real time can fill the queue and have to wait.</summary>
    public void Add(JournalEntry entry)
    {
        lock (gate)
        {
            while (!stopping && (queued.Count >= MostQueuedEntries || queuedClipBytes >= MostQueuedClipBytes))
            {
                Signal.Wait(gate);
            }

            queued.Add(entry);
            queuedClipBytes += entry.ClipBytes;
            Signal.PulseAll(gate);
        }
    }

    /// <summary>Commits what is queued, on the caller's thread.</summary>
    public void Flush() => Commit(retryNow: true);

    /// <summary>Forgets what is waiting and erases the journal.</summary>
    public void EraseAll()
    {
        lock (committing)
        {
            TakeQueued();
            held.Clear();
            journal.Erase();
            (Problem, Lost) = (null, 0);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            stopping = true;
            Signal.PulseAll(gate);
        }

        thread.Join();
        Flush();
        if (held.Count + Lost > 0)
        {
            warn($"{journal.Path}: {held.Count + Lost} entries were never saved, because {Problem ?? "the disk was full"}");
        }
    }

    private void Run()
    {
        while (!Volatile.Read(ref stopping))
        {
            lock (gate)
            {
                if (queued.Count == 0 && !stopping)
                {
                    Signal.Wait(gate, BetweenRetries);
                }
            }

            Commit(retryNow: false);
            Thread.Sleep(BetweenCommits);
        }
    }

    private List<JournalEntry> TakeQueued()
    {
        lock (gate)
        {
            List<JournalEntry> taken = queued;
            (queued, queuedClipBytes) = ([], 0);
            Signal.PulseAll(gate);
            return taken;
        }
    }

    private void Commit(bool retryNow)
    {
        lock (committing)
        {
            List<JournalEntry> fresh = TakeQueued();
            bool due = held.Count == 0 || retryNow || Environment.TickCount64 - lastAttemptMs >= BetweenRetries.TotalMilliseconds;
            if (held.Count + fresh.Count == 0 || (due && TryCommit([.. held, .. fresh])))
            {
                held.Clear();
                return;
            }

            foreach (JournalEntry entry in fresh.Where(entry => entry.ClipBytes == 0))
            {
                entry.Announce?.Invoke(false);
                if (held.Count < MostHeldEntries)
                {
                    held.Add(entry);
                }
                else
                {
                    Lost++;
                }
            }
        }
    }

    private bool TryCommit(List<JournalEntry> batch)
    {
        lastAttemptMs = Environment.TickCount64;
        var written = new List<JournalEntry>();
        try
        {
            journal.Write(sql => written.AddRange(batch.Where(entry => entry.Write(sql))));
        }
        catch (Exception e) when (e is SqliteException or IOException or InputException or UnauthorizedAccessException)
        {
            string cause = e is SqliteException failure ? Journal.Explain(failure) : e.Message;
            if (Problem is null)
            {
                warn($"{journal.Path}: {cause}; detection and alerts go on, and events wait in memory until they can be saved");
            }

            Problem = cause;
            return false;
        }

        if (Problem is not null && journal.HasRoom())
        {
            Problem = null;
            warn($"{journal.Path}: saving again");
        }

        written.ForEach(entry => entry.Announce?.Invoke(true));
        return true;
    }
}
