namespace Auscult.Detection;

/// <summary>Turns a stream of samples into events. The events do not depend on how the stream is cut into blocks.</summary>
public interface IDetector
{
    /// <summary>Every event that starts before this time has been given out.</summary>
    TimeSpan Settled { get; }

    /// <summary>Takes the next samples (channels interleaved) and adds the events that have ended, as they end.</summary>
    void Push(ReadOnlySpan<float> samples, ICollection<SoundEvent> ended);

    /// <summary>Ends the stream and adds the events that were still open.</summary>
    void Finish(ICollection<SoundEvent> ended);
}
