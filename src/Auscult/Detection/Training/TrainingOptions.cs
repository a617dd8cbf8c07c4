using Auscult.Formats;

namespace Auscult.Detection.Training;

/// <summary>How a training runs. Only the seed and the choice of channels change the model.</summary>
public sealed record TrainingOptions
{
    /// <summary>The same seed, recipe and data give the same model on the same kind of processor.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many cores to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// A file in which a long training saves its state, and from which the same job resumes. It is removed at the end.
    /// </summary>
    public string? CheckpointPath { get; init; }

    /// <summary>The channel and rate for opening each recording.</summary>
    public RecordingOptions? Recording { get; init; }

    /// <summary>How many channels the model takes. By default one, or all if the recordings have three or more.</summary>
    public int? Channels { get; init; }

    /// <summary>Hears how far the work has come.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }

    /// <summary>Stops the work, after saving the checkpoint.</summary>
    public CancellationToken Cancellation { get; init; }
}
