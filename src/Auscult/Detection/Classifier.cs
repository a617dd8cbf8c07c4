using System.Text.Json.Serialization;
using Auscult.Signals;

namespace Auscult.Detection;

/// <summary>
/// What a model has learnt: frames in, and out a probability for each label at each step.
/// Step j describes frames j × <see cref="Stride"/> up to the next step's.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(FrameClassifier), "frames")]
[JsonDerivedType(typeof(NetworkClassifier), "network")]
internal abstract record Classifier
{
    internal abstract int Stride { get; }

    /// <exception cref="ArgumentException">It does not take frames of this width, or has another number of labels.</exception>
    internal abstract IStage Start(int frameWidth, int labels);
}
