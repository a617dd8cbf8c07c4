using System.Globalization;
using System.Runtime.ExceptionServices;
using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>The read loop: decodes a recording once, feeds it to its detectors and puts their events in order.</summary>
internal sealed class RecordingScan
{
    public const double LeastSeconds = 0.2;

    // Enough for one stage to run ahead while another is held up, as by the compiler or a wheeze's pitch.
    private const int BlocksAhead = 12;

    private readonly Recording recording;
    private readonly Leveller leveller;
    private ExceptionDispatchInfo? readFault;
    private bool isRead;
    private int gapsTaken;

    /// <param name="recording">With the channels that the detectors take: see <see cref="Fitted"/>.</param>
    /// <param name="setups">The modes.</param>
    /// <param name="start">Starts a mode's detector in place of its definition.</param>
    /// <exception cref="InputException">A detector cannot work at the recording's rate.</exception>
    public RecordingScan(Recording recording, IReadOnlyList<DetectorSetup> setups, Func<DetectorSetup, IDetector>? start = null)
    {
        this.recording = recording;
        leveller = new(recording);
        try
        {
            Detector = new(setups, recording.SampleRateHz, recording.IsAudio, start) { Phases = PhaseTagger.For(setups) };
        }
        catch (ArgumentException e)
        {
            bool mayBePulse = start is null && setups.Any(setup => setup.Definition.IsAudible);
            string advice = mayBePulse ? $"; for a pulse, use pulse mode{Hints.For(Remedy.PulseMode)}" : "";
            throw new InputException(recording.Name, e.Message + advice, e);
        }
    }

    public CompositeDetector Detector { get; }

    /// <summary>Reading, resampling, features and classifiers run side by side on these. The events are the same.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Whether a recording under <see cref="LeastSeconds"/> is an <see cref="InputException"/>.</summary>
    public bool RefusesShort { get; init; } = true;

    /// <summary>The recording with as many channels as a model takes.</summary>
    public static Recording Fitted(Recording recording, int channels)
    {
        if (channels == 1)
        {
            return recording.Mono();
        }

        return recording.Channels == channels ? recording : throw new InputException(
            recording.Name,
            $"has {recording.Channels} channel{(recording.Channels == 1 ? "" : "s")}, but the model takes {channels}; "
            + "use a model trained on this sensor");
    }

    public static void CheckLength(string name, double seconds)
    {
        if (seconds < LeastSeconds - 1e-9)
        {
            throw new InputException(
                name, string.Create(
                    CultureInfo.InvariantCulture, $"is too short to judge ({seconds:0.####} s); give at least {LeastSeconds} s"));
        }
    }

    /// <summary>Reads to the end, giving the events in order of their start as it goes.</summary>
    public IEnumerable<SoundEvent> Events() => Blocks().SelectMany(events => events);

    /// <summary>Reads to the end. After each block it gives the events that start before the detector's settled time.</summary>
    public IEnumerable<List<SoundEvent>> Blocks()
    {
        PipelineStage<ScanBlock>[] stages = Detector.Stages();
        int blocks = Threads > 1 && stages.Length > 0 ? BlocksAhead : 1;
        using var pipeline = new BlockPipeline<ScanBlock>(stages, () => new(Detector, recording.SampleRateHz), Threads, blocks);
        List<SoundEvent> waiting = [];
        for (bool isLast = false; !isLast;)
        {
            ReadAhead(pipeline);
            ScanBlock block = pipeline.Take();
            isLast = block.IsLast;
            Decode(block, waiting);
            yield return TakeBefore(waiting, isLast ? TimeSpan.MaxValue : Detector.Settled);
        }
    }

    private static int InOrder(SoundEvent a, SoundEvent b)
    {
        int order = a.Start.CompareTo(b.Start);
        order = order != 0 ? order : string.CompareOrdinal(a.Label, b.Label);
        return order != 0 ? order : string.CompareOrdinal(a.Mode, b.Mode);
    }

    private static List<SoundEvent> TakeBefore(List<SoundEvent> waiting, TimeSpan settled)
    {
        waiting.Sort(InOrder);
        int count = 0;
        while (count < waiting.Count && waiting[count].Start < settled)
        {
            count++;
        }

        List<SoundEvent> taken = waiting[..count];
        waiting.RemoveRange(0, count);
        return taken;
    }

    /// <summary>Only the caller's thread touches the recording. Events that are ready do not wait for a slow pipe.</summary>
    private void ReadAhead(BlockPipeline<ScanBlock> pipeline)
    {
        while (!isRead && pipeline.HasRoom && !pipeline.HasResult)
        {
            try
            {
                ScanBlock block = pipeline.Vacant;
                block.Read(recording, leveller);
                isRead = block.IsLast;
                pipeline.Add();
            }
            catch (Exception e)
            {
                // The events before the damage come first, as they do on one thread.
                readFault = ExceptionDispatchInfo.Capture(e);
                isRead = true;
            }
        }

        if (pipeline.IsEmpty)
        {
            readFault?.Throw();
        }
    }

    private void Decode(ScanBlock block, List<SoundEvent> ended)
    {
        if (block.IsLast)
        {
            if (RefusesShort)
            {
                CheckLength(recording.Name, Detector.Signal.Seconds);
            }

            Detector.DecodeEnd(block.Features, ended);
            return;
        }

        for (; gapsTaken < block.Gaps.Count; gapsTaken++)
        {
            Detector.Signal.AddGap(block.Gaps[gapsTaken].Start, block.Gaps[gapsTaken].End);
        }

        Detector.Decode(block.Samples, block.Levelled, block.Features, ended);
    }
}
