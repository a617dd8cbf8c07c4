using System.Runtime.ExceptionServices;

namespace Auscult.Detection;

/// <summary>One stage of a <see cref="BlockPipeline{T}"/>. It gets every block, in order, and never two at once.</summary>
/// <param name="Run">Works on a block.</param>
/// <param name="After">The place of the earlier stage whose result it needs, if any.</param>
internal sealed record PipelineStage<T>(Action<T> Run, int? After = null);

/// <summary>
/// Takes a ring of blocks through stages. Any thread runs any stage that is ready, so the load evens out however unequal the
/// stages are, and a thread that is slow to wake holds nothing up. One thread, the owner, adds and takes blocks, and works on
/// the stages while it waits.
/// </summary>
internal sealed class BlockPipeline<T> : IDisposable
{
    private readonly object gate = new();
    private readonly PipelineStage<T>[] stages;
    private readonly T?[] ring;
    private readonly Func<T> newBlock;
    private readonly long[] done;
    private readonly bool[] isRunning;
    private readonly Thread[] helpers;
    private long added;
    private long taken;
    private ExceptionDispatchInfo? fault;
    private bool isStopped;

    /// <param name="stages">Each after the one that it needs.</param>
    /// <param name="newBlock">Makes a block, when its place in the ring is first used.</param>
    /// <param name="threads">The owner included.</param>
    /// <param name="blocks">How many may be under way at once.</param>
    public BlockPipeline(PipelineStage<T>[] stages, Func<T> newBlock, int threads, int blocks)
    {
        this.stages = stages;
        this.newBlock = newBlock;
        ring = new T[blocks];
        done = new long[stages.Length];
        isRunning = new bool[stages.Length];
        helpers = new Thread[Math.Clamp(threads - 1, 0, stages.Length)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new(() => WorkUntil(() => isStopped)) { IsBackground = true };
            helpers[i].Start();
        }
    }

    public bool HasRoom => added - taken < ring.Length;

    public bool IsEmpty => added == taken;

    /// <summary>Whether <see cref="Take"/> would return at once.</summary>
    public bool HasResult
    {
        get
        {
            lock (gate)
            {
                return !IsEmpty && IsOldestDone();
            }
        }
    }

    /// <summary>The block to fill before <see cref="Add"/>, while there is room.</summary>
    public T Vacant => ring[added % ring.Length] ??= newBlock();

    public void Add()
    {
        lock (gate)
        {
            added++;
            System.Threading.Monitor.PulseAll(gate);
        }
    }

    /// <summary>The oldest block, through every stage. It is the owner's until it is <see cref="Vacant"/> again.</summary>
    public T Take()
    {
        WorkUntil(IsOldestDone);
        fault?.Throw();
        return ring[taken++ % ring.Length]!;
    }

    public void Dispose()
    {
        lock (gate)
        {
            isStopped = true;
            System.Threading.Monitor.PulseAll(gate);
        }

        foreach (Thread helper in helpers)
        {
            helper.Join();
        }
    }

    private bool IsOldestDone()
    {
        foreach (long blocks in done)
        {
            if (blocks <= taken)
            {
                return false;
            }
        }

        return true;
    }

    private void WorkUntil(Func<bool> isEnough)
    {
        for (int? stage = Claim(isEnough); stage is { } index; stage = Claim(isEnough))
        {
            ExceptionDispatchInfo? failure = null;
            try
            {
                stages[index].Run(ring[done[index] % ring.Length]!);
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
            }

            lock (gate)
            {
                fault ??= failure;
                done[index]++;
                isRunning[index] = false;
                System.Threading.Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>Waits for a stage that can run, and marks it as running. Null when it is enough, or a stage has failed.</summary>
    private int? Claim(Func<bool> isEnough)
    {
        lock (gate)
        {
            while (fault is null && !isEnough())
            {
                if (FurthestBehind() is { } stage)
                {
                    isRunning[stage] = true;
                    return stage;
                }

                System.Threading.Monitor.Wait(gate);
            }

            return null;
        }
    }

    // Of equals the later goes first, since its input is still in the cache.
    private int? FurthestBehind()
    {
        int? best = null;
        for (int i = 0; i < stages.Length; i++)
        {
            long available = stages[i].After is { } earlier ? done[earlier] : added;
            if (!isRunning[i] && done[i] < available && (best is null || done[i] <= done[best.Value]))
            {
                best = i;
            }
        }

        return best;
    }
}
