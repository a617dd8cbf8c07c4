using Auscult.Detection.Lung;
using Auscult.Signals;

namespace Auscult.Detection;

/// <summary>Runs a model on a stream: features, then classifier, then event rules, then a pitch where a label has one.</summary>
internal sealed class ModelDetector : IFeatureDetector
{
    /// <summary>Below this, nothing is left of a wheeze or a cough.</summary>
    public const double LeastRateHz = 1000;

    private readonly int channels;
    private readonly IStage classifier;
    private readonly EventMaker events;
    private readonly FeatureBlock ownBlock = new();
    private readonly List<SoundEvent> closed = [];
    private readonly string[] pitched;
    private readonly WheezePitch? pitch;

    public ModelDetector(ModelParts model, double sampleRateHz)
    {
        if (!(sampleRateHz >= Math.Min(LeastRateHz, model.FrontEnd.SampleRateHz)))
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"a sample rate of {sampleRateHz:0.###} Hz is too low for these sounds, which need {LeastRateHz} Hz or more"));
        }

        channels = model.FrontEnd.Channels;
        classifier = model.StartClassifier();
        events = new(model.Events, model.Labels, model.StepSeconds);
        Features = new(model.FrontEnd, sampleRateHz, model.Classifier.Stride);
        pitched = [.. model.EventLabels.Where(label => Catalogue.Shipped.Label(label).HasPitch)];
        pitch = pitched.Length > 0 ? new(model.FrontEnd.SampleRateHz, channels) : null;
    }

    public FeatureStream Features { get; }

    public TimeSpan Settled => events.Settled;

    public FloatQueue? Trace { get; set; }

    public void Push(ReadOnlySpan<float> samples, ICollection<SoundEvent> ended)
    {
        for (int at = 0, most = FeatureStream.BlockFrames * channels; at < samples.Length; at += most)
        {
            Features.Push(samples.Slice(at, Math.Min(most, samples.Length - at)), ownBlock);
            Judge(ownBlock, ended);
        }
    }

    public void Finish(ICollection<SoundEvent> ended)
    {
        Features.Finish(ownBlock);
        Judge(ownBlock, ended);
    }

    /// <summary>Takes a block's frames, and adds the events that have ended.</summary>
    public void Judge(FeatureBlock block, ICollection<SoundEvent> ended)
    {
        Classify(block);
        Decode(block, ended);
    }

    public void Classify(FeatureBlock block)
    {
        block.Probabilities.Clear();
        classifier.Push(block.Frames.Span, block.Probabilities);
        if (block.EndSeconds is not null)
        {
            classifier.Finish(block.Probabilities);
        }
    }

    public void Decode(FeatureBlock block, ICollection<SoundEvent> ended)
    {
        pitch?.Hear(block.Samples.Span);
        if (block.EndSeconds is { } endSeconds)
        {
            events.Finish(block.Probabilities.Span, endSeconds, closed);
        }
        else
        {
            events.Push(block.Probabilities.Span, closed);
        }

        foreach (SoundEvent sound in closed)
        {
            ended.Add(Array.IndexOf(pitched, sound.Label) >= 0
                ? sound with { PitchHz = pitch!.Of(sound.Start.TotalSeconds, sound.End.TotalSeconds) }
                : sound);
        }

        Trace?.Add(block.Probabilities.Span);
        closed.Clear();
        pitch?.ForgetBefore(Settled.TotalSeconds);
    }
}
