using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Auscult.Detection.Training;

internal static class Work
{
    /// <summary>
    /// Maps items on the options' threads, with progress. Of several failures, that of the first item is thrown.
    /// </summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, string stage, TrainingOptions options, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        var failures = new ExceptionDispatchInfo?[items.Count];
        int done = 0;
        options.Progress?.Report(new(stage, 0, items.Count));
        Parallel.ForEach(
            Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation },
            (item, loop, i) =>
            {
                try
                {
                    results[i] = map(item);
                    options.Progress?.Report(new(stage, Interlocked.Increment(ref done), items.Count));
                }
                catch (Exception e) when (e is InputException or ArgumentException)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(e);
                    loop.Break();
                }
            });
        failures.FirstOrDefault(failure => failure is not null)?.Throw();
        return results;
    }

    /// <summary>Progress that tells of a part of a larger job in the terms of the whole.</summary>
    public static IProgress<WorkProgress>? Mapped(IProgress<WorkProgress>? progress, Func<WorkProgress, WorkProgress> map) =>
        progress is null ? null : new MappedProgress(progress, map);

    private sealed class MappedProgress(IProgress<WorkProgress> progress, Func<WorkProgress, WorkProgress> map)
        : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => progress.Report(map(value));
    }
}
