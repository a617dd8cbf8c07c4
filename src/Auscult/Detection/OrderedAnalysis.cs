using System.Runtime.ExceptionServices;
using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>Analyses files on several threads and hands on their results in order, holding a bounded number back.</summary>
internal sealed class OrderedAnalysis(Func<string, Action<RecordingInfo>, Action<SoundEvent>, int, Summary> analyze)
{
    private const int FilesAheadPerThread = 32;
    private const int MostEventsAhead = 100_000;
    private const int GatheringMilliseconds = 5;

    private readonly object gate = new();
    private readonly Queue<Job> unreported = new();
    private readonly Queue<Job> unstarted = new();
    private int eventsAhead;
    private bool stopped;

    public void Run(IEnumerable<string> paths, IAnalysisListener listener, int threads)
    {
        using IEnumerator<string> next = paths.GetEnumerator();
        try
        {
            Enqueue(next, threads * FilesAheadPerThread);
            int workers = Math.Min(threads, unreported.Count);
            for (int i = 0; i < workers; i++)
            {
                new Thread(() => Work(threads / workers)) { IsBackground = true }.Start();
            }

            while (unreported.TryPeek(out Job? job))
            {
                Report(job, listener);
                Enqueue(next, 1);
            }
        }
        finally
        {
            Change(() => stopped = true);
        }
    }

    private void Enqueue(IEnumerator<string> next, int count)
    {
        for (int i = 0; i < count && next.MoveNext(); i++)
        {
            var job = new Job(next.Current);
            Change(() =>
            {
                unreported.Enqueue(job);
                unstarted.Enqueue(job);
            });
        }
    }

    private void Report(Job job, IAnalysisListener listener)
    {
        for (object? outcome = null; outcome is null;)
        {
            List<SoundEvent> events = [];
            RecordingInfo? started = null;
            Change(when: () => job.Events.Count > 0 || job.Outcome is not null, change: () =>
            {
                (events, job.Events) = (job.Events, events);
                (started, job.Started) = (job.Started, started);
                outcome = job.Outcome;
                eventsAhead -= events.Count;
            });
            if (started is not null)
            {
                listener.Started(started);
            }

            events.ForEach(sound => listener.Found(job.Path, sound));
            if (outcome is null)
            {
                // Waking for each event would take the core from the analysis thousands of times a second.
                Thread.Sleep(GatheringMilliseconds);
            }
        }

        Change(() => unreported.Dequeue());
        switch (job.Outcome)
        {
            case Summary summary:
                listener.Finished(summary);
                break;
            case InputException failure:
                listener.Failed(job.Path, failure);
                break;
            case ExceptionDispatchInfo fault:
                fault.Throw();
                break;
        }
    }

    private void Work(int threads)
    {
        while (true)
        {
            Job? job = null;
            Change(when: () => stopped || unstarted.Count > 0, change: () => job = stopped ? null : unstarted.Dequeue());
            if (job is null)
            {
                return;
            }

            object outcome = Attempt(job, threads);
            Change(() => job.Outcome = outcome);
        }
    }

    private object Attempt(Job job, int threads)
    {
        try
        {
            return analyze(job.Path, info => Change(() => job.Started = info), sound => Hold(job, sound), threads);
        }
        catch (Exception e) when (e.GetType() == typeof(ArgumentException))
        {
            // Wrong settings would fail every file alike, so they end the run. Nothing else about one file does.
            return ExceptionDispatchInfo.Capture(e);
        }
        catch (Exception e)
        {
            return e as InputException ?? new InputException(job.Path, $"cannot be analysed: {e.Message}", e);
        }
    }

    // The file whose turn it is never waits for room that later files have taken.
    private void Hold(Job job, SoundEvent sound) => Change(
        when: () => stopped || eventsAhead < MostEventsAhead || (unreported.Peek() == job && job.Events.Count == 0),
        change: () =>
        {
            job.Events.Add(stopped ? throw new OperationCanceledException() : sound);
            eventsAhead++;
        });

    private void Change(Action change, Func<bool>? when = null)
    {
        lock (gate)
        {
            while (when?.Invoke() == false)
            {
                System.Threading.Monitor.Wait(gate);
            }

            change();
            System.Threading.Monitor.PulseAll(gate);
        }
    }

    private sealed class Job(string path)
    {
        public string Path { get; } = path;

        /// <summary>Set before the first event, and cleared when it is handed on.</summary>
        public RecordingInfo? Started { get; set; }

        public List<SoundEvent> Events { get; set; } = [];

        /// <summary>A summary, a failure of the file or a fault that ends the run; null until then.</summary>
        public object? Outcome { get; set; }
    }
}
