using System.Globalization;
using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>Feeds a whole recording to a model and puts the events in order.</summary>
internal static class RecordingScan
{
    public const double LeastSeconds = 0.2;

    private const int BlockFrames = 1 << 15, ThreadedBlocks = 8;

    public static IEnumerable<SoundEvent> Events(ModelParts model, Recording opened, int threads)
    {
        Recording recording = Fitted(opened, model.FrontEnd.Channels);
        ModelDetector detector = Start(model, recording);

        // Handing a block to another thread costs a wake-up, so threaded blocks are larger.
        var samples = new float[BlockFrames * (threads > 1 && recording.Channels == 1 ? ThreadedBlocks : recording.Channels)];
        FeatureBlock ready = new(), next = new();
        void Prepare(FeatureBlock block)
        {
            int frames = recording.Read(samples);
            if (frames > 0)
            {
                detector.Features.Push(samples.AsSpan(0, frames * recording.Channels), block);
                return;
            }

            CheckLength(recording.Name, detector.Features.Seconds);
            detector.Features.Finish(block);
        }

        var waiting = new List<SoundEvent>();
        for (Prepare(ready); ; (ready, next) = (next, ready))
        {
            bool isLast = ready.EndSeconds is not null;
            FeatureBlock coming = next;
            Task? ahead = threads > 1 && !isLast ? Task.Run(() => Prepare(coming)) : null;
            detector.Judge(ready, waiting);
            ahead?.GetAwaiter().GetResult();
            waiting.Sort(
                static (a, b) => a.Start != b.Start ? a.Start.CompareTo(b.Start) : string.CompareOrdinal(a.Label, b.Label));
            int given = 0;
            for (; given < waiting.Count && (isLast || waiting[given].Start < detector.Settled); given++)
            {
                yield return waiting[given];
            }

            waiting.RemoveRange(0, given);
            if (isLast)
            {
                yield break;
            }

            if (ahead is null)
            {
                Prepare(next);
            }
        }
    }

    /// <summary>The recording with as many channels as a model takes.</summary>
    public static Recording Fitted(Recording recording, int channels) =>
        channels == 1 ? recording.Mono()
        : recording.Channels == channels ? recording
        : throw new InputException(
            recording.Name,
            $"has {recording.Channels} channel{(recording.Channels == 1 ? "" : "s")}, but the model takes {channels}; "
            + "use a model trained on this sensor");

    public static void CheckLength(string name, double seconds)
    {
        if (seconds < LeastSeconds - 1e-9)
        {
            throw new InputException(
                name, string.Create(
                    CultureInfo.InvariantCulture, $"is too short to judge ({seconds:0.####} s); give at least {LeastSeconds} s"));
        }
    }

    private static ModelDetector Start(ModelParts model, Recording recording)
    {
        try
        {
            return new(model, recording.SampleRateHz);
        }
        catch (ArgumentException e)
        {
            throw new InputException(recording.Name, $"{e.Message}; for a pulse, use --mode pulse", e);
        }
    }
}
