using Auscult.Formats;

namespace Auscult.Monitor.Storage;

/// <summary>Clips and takes as WAV files: one channel at the rate that the models hear.</summary>
internal static class StoredSound
{
    public const int RateHz = 8000;

    public static int SampleAt(TimeSpan time) => (int)Math.Round(time.TotalSeconds * RateHz);

    /// <summary>16 bits, without offset and turned up, so that a faint sound can be heard and keeps its detail.</summary>
    public static byte[] EncodeLoud(ReadOnlySpan<float> samples)
    {
        const float Peak = 0.7f;
        float[] loud = samples.ToArray();
        float mean = loud.Average();
        float gain = Peak / Math.Max(1e-9f, Math.Max(loud.Max() - mean, mean - loud.Min()));
        foreach (ref float sample in loud.AsSpan())
        {
            sample = (sample - mean) * gain;
        }

        return Encode(loud, WavEncoding.Pcm16);
    }

    public static byte[] Encode(ReadOnlySpan<float> samples, WavEncoding encoding)
    {
        using var stream = new MemoryStream();
        using (var writer = new WavWriter(stream, RateHz, 1, encoding))
        {
            writer.Write(samples);
        }

        return stream.ToArray();
    }

    public static float[] Decode(byte[] wav)
    {
        using var recording = Recording.Open(new MemoryStream(wav), "a sound in the journal");
        return recording.ReadToEnd();
    }
}
