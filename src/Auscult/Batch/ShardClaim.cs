namespace Auscult.Batch;

/// <summary>
/// A running shard's hold on the output folder: a file lock, which the system releases however the process ends.
/// Locks only save work. Where they do not reach across nodes, two shards may both merge, and write the same bytes.
/// </summary>
internal sealed class ShardClaim : IDisposable
{
    private const string LockSuffix = ".lock", Of = "-of-";

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly string work;
    private readonly string name;
    private FileStream? held;

    /// <summary>Waits for any other run of the same shard, and clears away what a killed one left.</summary>
    public ShardClaim(BatchFolder folder, Shard shard, Action? waiting)
    {
        (work, name) = (folder.Work, $"{shard.Number}{Of}{shard.Count}");
        while (!TryClaim())
        {
            waiting?.Invoke();
            waiting = null;
            Thread.Sleep(10 * Pause);
        }

        Array.ForEach(Directory.GetFiles(work, $"{name}.*.partial"), File.Delete);
    }

    public Draft NewDraft() => new(Path.Join(work, $"{name}.{Guid.NewGuid():N}.partial"));

    /// <summary>Ends the claim, and merges unless another shard is running and will do so.</summary>
    /// <param name="merge">Gives a shard that has files left, or null once it has written the tables.</param>
    /// <returns>The shard that the tables wait for, if any.</returns>
    public Shard? Finish(Func<Shard?> merge)
    {
        using FileStream turn = TakeTurn();
        Dispose();
        Shard? awaited = Directory.GetFiles(work, $"*{Of}*{LockSuffix}").Where(IsLocked).Select(ShardOf).FirstOrDefault()
            ?? merge();
        if (awaited is null)
        {
            Array.ForEach(Directory.GetFiles(work, $"*{Of}*"), File.Delete);
        }

        return awaited;
    }

    public void Dispose() => held?.Dispose();

    private static Shard ShardOf(string path) =>
        Shard.Parse(Path.GetFileNameWithoutExtension(path).Replace(Of, "/", StringComparison.Ordinal));

    private static bool IsLocked(string path)
    {
        using FileStream? probe = TryLock(path);
        return probe is null;
    }

    private static FileStream? TryLock(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException e) when (e.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
            return null;
        }
    }

    private bool TryClaim()
    {
        using FileStream turn = TakeTurn();
        held = TryLock(Path.Join(work, name + LockSuffix));
        return held is not null;
    }

    // Shards begin and finish one at a time, so of two that finish together exactly one finds itself the last.
    private FileStream TakeTurn()
    {
        FileStream? turn;
        while ((turn = TryLock(Path.Join(work, "turn" + LockSuffix))) is null)
        {
            Thread.Sleep(Pause);
        }

        return turn;
    }
}
