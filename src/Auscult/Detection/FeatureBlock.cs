using Auscult.Signals;

namespace Auscult.Detection;

/// <summary>A stretch of the stream at the front end's rate, with the frames and steps that it completed.</summary>
/// <param name="leader">The block of another detector at this rate, whose samples it shares.</param>
internal sealed class FeatureBlock(FeatureBlock? leader = null)
{
    private double? endSeconds;

    public FloatQueue Samples { get; } = leader?.Samples ?? new();

    public FloatQueue Frames { get; } = new();

    public FloatQueue Probabilities { get; } = new();

    /// <summary>The stream's whole length, in its last block only.</summary>
    public double? EndSeconds
    {
        get => leader is null ? endSeconds : leader.EndSeconds;
        set => endSeconds = value;
    }
}
