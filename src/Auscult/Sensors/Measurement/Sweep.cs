using Auscult.Formats;

namespace Auscult.Sensors.Measurement;

/// <summary>A sine whose frequency rises by the same factor each second, with silence before and after for the ringing.</summary>
/// <param name="Band">From its first frequency to its last.</param>
/// <param name="Seconds">How long it sounds.</param>
/// <param name="SampleRateHz">The file's rate.</param>
/// <param name="PeakDbfs">Its peak, relative to full scale.</param>
public sealed record Sweep(FrequencyBand Band, double Seconds = 20, double SampleRateHz = 48_000, double PeakDbfs = -6)
{
    /// <summary>The silence at each end.</summary>
    public const double PauseSeconds = 0.5;

    private const double FadeSeconds = 0.02;

    /// <summary>How long it sounds.</summary>
    public double Seconds { get; } = Check.Within(Seconds, 0.5, 3600, "the sweep's duration in seconds");

    /// <summary>The file's rate.</summary>
    public double SampleRateHz { get; } = SampleRateHz > 2 * Band.HighHz && double.IsInteger(SampleRateHz)
        ? SampleRateHz
        : throw Check.Wrong(
            $"a sweep to {Band.HighHz} Hz needs a whole sample rate above {2 * Band.HighHz} Hz, not {SampleRateHz}");

    /// <summary>Its peak, relative to full scale.</summary>
    public double PeakDbfs { get; } = Check.Within(PeakDbfs, -120, 0, "the sweep's level in dB re full scale");

    /// <summary>The frequency at a time from the start of the sound.</summary>
    public double FrequencyAt(double seconds) => Band.LowHz * Math.Pow(Band.HighHz / Band.LowHz, seconds / Seconds);

    /// <summary>Writes it as a float WAV, whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, stream =>
    {
        using var writer = new WavWriter(stream, SampleRateHz);
        long frames = (long)Math.Round((Seconds + (2 * PauseSeconds)) * SampleRateHz);
        double peak = Acoustics.Ratio(PeakDbfs), secondsPerNeper = Seconds / Math.Log(Band.HighHz / Band.LowHz);
        float[] block = new float[1 << 14];
        for (long start = 0; start < frames; start += block.Length)
        {
            int count = (int)Math.Min(block.Length, frames - start);
            for (int i = 0; i < count; i++)
            {
                double time = ((start + i) / SampleRateHz) - PauseSeconds;
                double fade = 0.5 - (0.5 * double.CosPi(Math.Clamp(Math.Min(time, Seconds - time) / FadeSeconds, 0, 1)));
                block[i] = (float)(peak * fade * double.SinPi(2 * secondsPerNeper * (FrequencyAt(time) - Band.LowHz)));
            }

            writer.Write(block.AsSpan(0, count));
        }
    });
}
