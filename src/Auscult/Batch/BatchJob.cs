using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;

namespace Auscult.Batch;

/// <summary>
/// Analyses a study into a folder: a result for each recording, then <c>events.csv</c>, <c>summary.csv</c>,
/// <c>unusable.csv</c>, <c>failures.csv</c> and <c>provenance.json</c>. A run skips what is done, and one that is killed and run
/// again gives the same bytes.
/// </summary>
/// <param name="Analyzer">What finds the events.</param>
/// <param name="Paths">Recordings, and folders of them.</param>
/// <param name="Folder">Where the results go.</param>
/// <example><c>new BatchJob(new Analyzer(Model.Lung), ["study"], "results") { Threads = 8 }.Run();</c></example>
public sealed record BatchJob(Analyzer Analyzer, IReadOnlyList<string> Paths, string Folder)
{
    /// <summary>The share of the files to analyse. The shard that finishes last writes the tables.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>The cores to use. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How each recording's own result is written.</summary>
    public EventFormat ResultFormat { get; init; } = EventFormat.Json;

    /// <summary>Does what is left of this shard's work. The callbacks are never called at the same time.</summary>
    /// <param name="progress">Told of each file.</param>
    /// <param name="failed">Told of each file that cannot be analysed. The others still are.</param>
    /// <param name="warned">Told of faults that stop nothing, a line each.</param>
    /// <exception cref="ArgumentException">The settings are wrong, or the folder holds files that would be replaced.</exception>
    /// <exception cref="InputException">No path leads to a recording, or the folder cannot be written.</exception>
    public BatchResult Run(
        IProgress<WorkProgress>? progress = null, Action<InputException>? failed = null, Action<string>? warned = null)
    {
        var (folder, study) = Prepare();
        return folder.Writing(() =>
        {
            using var claim =
                new ShardClaim(folder, Shard, () => warned?.Invoke($"{Folder}: another run is at work; waiting for it"));
            using var listing = new Listing();
            var store = new ResultStore(Analyzer, ResultFormat, folder, claim);
            List(study, store, listing, progress);
            BatchResult result = AnalyzePending(listing, store, progress, failed, warned);
            var tables = new StudyTables(Analyzer, folder, store, claim);
            Shard? awaited = claim.Finish(() => tables.Merge(listing, progress) is { } file ? ShardOf(file) : null);
            return result with { AwaitedShard = awaited };
        });
    }

    /// <summary>Checks all that would fail every shard alike, and makes the folder.</summary>
    internal (BatchFolder Folder, StudyFiles Study) Prepare()
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Threads);
        RecordingOpener.Check(Analyzer.OpeningOptions);
        var folder = new BatchFolder(Folder);
        var study = new StudyFiles(Paths, folder);
        if (Analyzer.Start is not null && study.All().Where(file => file.Counts()).Skip(1).Any())
        {
            throw new ArgumentException(
                $"a start{Hints.For(Remedy.Start)} is for one recording; several take theirs from their headers or names");
        }

        folder.Create();
        return (folder, study);
    }

    private Shard ShardOf(StudyFile file) => new(Shard.NumberFor(file.Key, Shard.Count), Shard.Count);

    private void List(StudyFiles study, ResultStore store, Listing listing, IProgress<WorkProgress>? progress)
    {
        long seen = 0, total = progress is null ? 0 : study.All().LongCount();
        foreach (StudyFile file in study.All())
        {
            progress?.Report(new("checking", seen++, total));
            if (ShardOf(file) != Shard)
            {
                listing.Add(file, Standing.OtherShard);
            }
            else if (file.Counts())
            {
                listing.Add(file, store.IsDone(file) ? Standing.Done : Standing.Pending);
            }
        }
    }

    private BatchResult AnalyzePending(
        Listing listing, ResultStore store, IProgress<WorkProgress>? progress, Action<InputException>? failed,
        Action<string>? warned)
    {
        long total = listing.CountOf(Standing.Pending);
        int threads = Math.Min(Threads, 4 * Environment.ProcessorCount), workers = (int)Math.Clamp(total, 1, threads);
        var pending = listing.Read().Where(entry => entry.Standing == Standing.Pending).Select(entry => entry.File);
        var result = new BatchResult(0, listing.CountOf(Standing.Done), 0, TimeSpan.Zero, null);
        var gate = new Lock();
        progress?.Report(new("files", 0, total));
        try
        {
            // One file at a time to each core: taken in bunches, the last long files would queue behind each other.
            var queue = Partitioner.Create(pending, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(queue, new() { MaxDegreeOfParallelism = workers }, file =>
            {
                var (summary, failure) = store.Make(file, threads / workers);
                lock (gate)
                {
                    Count(summary, failure);
                }
            });
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }

        return result;

        void Count(Summary? summary, InputException? failure)
        {
            if (summary is null)
            {
                result = result with { Failed = result.Failed + 1 };
                failed?.Invoke(failure!);
            }
            else
            {
                result = result with { Analysed = result.Analysed + 1, Sound = result.Sound + summary.Duration };
                summary.Warnings.ToList().ForEach(warning => warned?.Invoke($"{summary.File}: {warning}"));
            }

            progress?.Report(
                new("files", result.Analysed + result.Failed, total, result.Failed > 0 ? $"{result.Failed} failed" : null));
        }
    }
}
