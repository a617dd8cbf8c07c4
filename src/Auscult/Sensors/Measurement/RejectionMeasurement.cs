namespace Auscult.Sensors.Measurement;

/// <summary>
/// BodyBeat's susceptibility: the power that a microphone picks up from a loudspeaker in the room, over the power that
/// was played. Lower is better. It compares microphones recorded with the same gain and the same loudspeaker setting.
/// </summary>
public sealed class RejectionMeasurement
{
    private readonly PowerSpectrum heard, played;

    /// <summary>Compares the two, which need not be in step.</summary>
    /// <exception cref="InputException">Their rates differ, or their lengths by over a quarter.</exception>
    public RejectionMeasurement(BenchSignal microphone, BenchSignal speaker)
    {
        microphone.RequireRateOf(speaker);
        if (Math.Abs(microphone.Seconds - speaker.Seconds) > 0.25 * speaker.Seconds)
        {
            throw new InputException(microphone.Name, FormattableString.Invariant(
                $"is mismatched with {speaker.Name}: it lasts {microphone.Seconds:0.#} s, not {speaker.Seconds:0.#} s")
                + "; trim both to one stretch");
        }

        (Name, SpeakerName, SusceptibilityDb) = (microphone.Name, speaker.Name, Acoustics.Decibels(microphone.Rms / speaker.Rms));
        int shortest = Math.Min(microphone.Samples.Length, speaker.Samples.Length);
        var welch = new Welch(Welch.SizeFor(0.25, speaker.SampleRateHz, shortest / 2), speaker.SampleRateHz);
        (heard, played) = (welch.Density(microphone.Samples), welch.Density(speaker.Samples));
    }

    /// <summary>The microphone's recording.</summary>
    public string Name { get; }

    /// <summary>What was played.</summary>
    public string SpeakerName { get; }

    /// <summary>10 log₁₀ of the ratio of mean squares, over all frequencies.</summary>
    public double SusceptibilityDb { get; }

    /// <summary>The centres of the octaves from 31.5 Hz that the rate covers.</summary>
    public IEnumerable<double> OctavesHz =>
        Enumerable.Range(-5, 10).Select(i => Math.ScaleB(1000, i)).Where(f => f * Math.Sqrt(2) <= played.TopHz);

    /// <summary>The same in one octave.</summary>
    public double OctaveDb(double hertz) => 10 * Math.Log10(heard.MeanAround(hertz, 1) / played.MeanAround(hertz, 1));
}
