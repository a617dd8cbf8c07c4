using Auscult.Signals;

namespace Auscult.Detection;

/// <summary>A detector in three parts, each of which may work on another block, on another thread.</summary>
internal interface IFeatureDetector : IDetector
{
    /// <summary>The first part: samples to frames.</summary>
    FeatureStream Features { get; }

    /// <summary>If set, <see cref="Decode"/> adds each step's probabilities to it.</summary>
    FloatQueue? Trace { get; set; }

    /// <summary>The second part: a block's frames to its probabilities.</summary>
    void Classify(FeatureBlock block);

    /// <summary>The third part: a block's probabilities to the events that have ended.</summary>
    void Decode(FeatureBlock block, ICollection<SoundEvent> ended);
}
