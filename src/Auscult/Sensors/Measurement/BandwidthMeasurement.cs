using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Sensors.Measurement;

/// <summary>Which parts of a breath count as lung sound and as background, by the flow of air in L/s.</summary>
/// <param name="Least">The least inspiratory flow for lung sound.</param>
/// <param name="Most">The most.</param>
/// <param name="Rest">The most flow, either way, for background.</param>
public sealed record FlowGate(double Least = 1.5, double Most = 2.5, double Rest = 0.1)
{
    /// <summary>The most inspiratory flow for lung sound.</summary>
    public double Most { get; } = Most > Least && Least > Rest && Rest > 0
        ? Most
        : throw Check.Wrong($"the flows must rise from 0 through rest ({Rest}) to the least ({Least}) and the most ({Most})");
}

/// <summary>
/// The spectrum of lung sound through a coupler, as Wodicka et al. (1994) took it: four-pole Butterworth filters at each
/// edge of the band, then Hann segments of about 0.2 s that overlap by half.
/// </summary>
public sealed class BandwidthMeasurement
{
    private const double SegmentSeconds = 0.2048, SmoothingOctaves = 1.0 / 6;

    private readonly BenchSignal signal;

    /// <summary>Takes the spectra of sound and background.</summary>
    /// <param name="sound">The microphone.</param>
    /// <param name="flowLitresPerSecond">The airflow at each sample, positive inwards. Without it every segment counts.</param>
    /// <param name="background">A recording with the breath held, in place of the pauses in the flow.</param>
    /// <param name="gate">The flows that count; null is the paper's.</param>
    /// <param name="band">The filters' corners; null is 100 to 2000 Hz. The upper is at most 45% of the rate.</param>
    /// <exception cref="InputException">The flow is never in range, or the rates differ or are too low.</exception>
    public BandwidthMeasurement(
        BenchSignal sound, float[]? flowLitresPerSecond = null, BenchSignal? background = null, FlowGate? gate = null,
        FrequencyBand? band = null)
    {
        (signal, gate, band) = (sound, gate ?? new(), band ?? new(100, 2000));
        double rate = sound.SampleRateHz;
        Band = band.LowHz < 0.4 * rate
            ? new(band.LowHz, Math.Min(band.HighHz, 0.45 * rate))
            : throw new InputException(
                sound.Name, $"has too low a sample rate for the band of {band} Hz; record at a higher one");
        var welch = new Welch(Welch.SizeFor(SegmentSeconds, rate, int.MaxValue), rate);
        float[] Filtered(BenchSignal raw)
        {
            raw.RequireRateOf(sound);
            float[] samples = raw.Samples.Length >= welch.Size
                ? [.. raw.Samples]
                : throw new InputException(raw.Name, "is too short; record some seconds");
            new SectionFilter([.. Butterworth.HighPass(4, Band.LowHz, rate), .. Butterworth.LowPass(4, Band.HighHz, rate)])
                .Apply<float>(samples);
            return samples;
        }

        float[] filtered = Filtered(sound);
        Background = background is null ? null : welch.Density(Filtered(background));
        if (flowLitresPerSecond is not { } flow)
        {
            Sound = welch.Density(filtered);
            return;
        }

        // The window leaves little of a segment's outer eighths, so the flow there does not matter.
        int edge = welch.Size / 8;
        int[] Within(double least, double most) => [.. welch.Starts(Math.Min(flow.Length, filtered.Length)).Where(
            start => Stays(flow.AsSpan(start + edge, welch.Size - (2 * edge)), least, most))];
        int[] breathing = Within(gate.Least, gate.Most), resting = Within(-gate.Rest, gate.Rest);
        Sound = breathing is not []
            ? welch.Density(filtered, breathing)
            : throw new InputException(sound.Name, FormattableString.Invariant(
                $"its airflow ({flow.Min():G3} to {flow.Max():G3} L/s) never stays within {gate.Least}-{gate.Most}")
                + $"; check that range and the airflow's scale{Hints.For(Remedy.FlowRange, Remedy.FlowScale)}");
        Background ??= resting is [] ? null : welch.Density(filtered, resting);
    }

    /// <summary>Takes the spectrum of the segments that lie within inhalations, where there is no airflow to gate on.</summary>
    /// <param name="sound">The microphone.</param>
    /// <param name="detect">Finds the <c>inhale</c> events of a recording, as a breath model does.</param>
    /// <param name="background">A recording with the breath held.</param>
    /// <param name="band">The filters' corners; null is 100 to 2000 Hz.</param>
    /// <exception cref="InputException">No inhalation is long enough, or the rates differ or are too low.</exception>
    public static BandwidthMeasurement OfInhalations(
        BenchSignal sound, Func<Recording, IEnumerable<SoundEvent>> detect, BenchSignal? background = null,
        FrequencyBand? band = null)
    {
        // A flow that is in range while breathing in, and never at rest: a quiet exhalation is no background.
        var gate = new FlowGate();
        var flow = new float[sound.Samples.Length];
        Array.Fill(flow, float.NaN);
        int At(TimeSpan time) => (int)Math.Clamp(time.TotalSeconds * sound.SampleRateHz, 0, flow.Length);
        int least = Welch.SizeFor(SegmentSeconds, sound.SampleRateHz, int.MaxValue) * 3 / 2;
        bool holdsSegment = false;
        using var recording = Recording.FromSamples(sound.Samples, sound.SampleRateHz, name: sound.Name);
        foreach (SoundEvent inhale in detect(recording).Where(found => found.Label == SoundLabels.Inhale))
        {
            flow.AsSpan(At(inhale.Start)..At(inhale.End)).Fill((float)((gate.Least + gate.Most) / 2));
            holdsSegment |= At(inhale.End) - At(inhale.Start) >= least;
        }

        return holdsSegment
            ? new(sound, flow, background, gate, band)
            : throw new InputException(sound.Name, "has no inhalation to be heard; record deeper breaths, or the airflow");
    }

    /// <summary>The recording's name.</summary>
    public string Name => signal.Name;

    /// <summary>The filters' corners.</summary>
    public FrequencyBand Band { get; }

    /// <summary>The spectrum while breathing in.</summary>
    public PowerSpectrum Sound { get; }

    /// <summary>The spectrum with no flow; null if there is no such time and no recording of it.</summary>
    public PowerSpectrum? Background { get; }

    /// <summary>The sound in dB re 1 unit²/Hz, over a sixth of an octave.</summary>
    public double SoundDb(double hertz) => 10 * Math.Log10(Sound.MeanAround(hertz, SmoothingOctaves));

    /// <summary>The background likewise; NaN without one.</summary>
    public double BackgroundDb(double hertz) => 10 * Math.Log10(Background?.MeanAround(hertz, SmoothingOctaves) ?? double.NaN);

    /// <summary>
    /// The first frequency above the clearest one where the sound is within a margin of the background. At 3 dB, lung
    /// sound and background are equally strong. Null without a background, or if they do not meet in the band.
    /// </summary>
    public double? MeetsBackgroundHz(double marginDb = 3) =>
        Background is null ? null : FallsTo(hertz => SoundDb(hertz) - BackgroundDb(hertz), marginDb);

    /// <summary>The sound relative to a reference coupler's. NaN where either is within the margin of its background.</summary>
    public double RelativeDb(BandwidthMeasurement reference, double hertz, double marginDb = 3)
    {
        signal.RequireRateOf(reference.signal);
        bool buried = SoundDb(hertz) - BackgroundDb(hertz) < marginDb
            || reference.SoundDb(hertz) - reference.BackgroundDb(hertz) < marginDb;
        return buried ? double.NaN : SoundDb(hertz) - reference.SoundDb(hertz);
    }

    /// <summary>Where the sound has fallen to 6 dB below a reference coupler's; null if it does not.</summary>
    public double? SixDbDownHz(BandwidthMeasurement reference, double marginDb = 3) =>
        FallsTo(hertz => RelativeDb(reference, hertz, marginDb), -6);

    /// <summary>Nine samples in ten must be in range, so that noise on the flow does not throw a segment out.</summary>
    private static bool Stays(ReadOnlySpan<float> flow, double least, double most)
    {
        int inside = 0;
        foreach (float value in flow)
        {
            inside += value >= least && value <= most ? 1 : 0;
        }

        return inside >= 0.9 * flow.Length;
    }

    private double? FallsTo(Func<double, double> curve, double level)
    {
        var points = Band.LogSpaced(600).Select(hertz => (Hertz: hertz, Value: curve(hertz))).Where(p => !double.IsNaN(p.Value))
            .ToList();
        if (points is [] || points.Max(point => point.Value) <= level)
        {
            return points is [] ? null : points[0].Hertz;
        }

        int index = points.FindIndex(points.IndexOf(points.MaxBy(point => point.Value)), point => point.Value <= level);
        return index < 0 ? null : points[index].Hertz;
    }
}
