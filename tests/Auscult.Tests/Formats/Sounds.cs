using System.Runtime.InteropServices;
using Auscult.Formats;

namespace Auscult.Tests.Formats;

/// <summary>Sound to feed the readers with.</summary>
internal static class Sounds
{
    /// <summary>A different gliding tone in each channel, with a little noise, on 16-bit steps.</summary>
    public static float[] Glide(int rateHz, double seconds, int channels = 1)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, (int)(rateHz * seconds) * channels).Select(i =>
        {
            double t = i / channels / (double)rateHz;
            double value = (0.4 * Math.Sin(2 * Math.PI * t * (200 + (70 * (i % channels)) + (60 * t))))
                + (0.002 * random.NextDouble());
            return (int)(value * 32768) / 32768f;
        })];
    }

    public static byte[] Wav(float[] samples, int rateHz, int channels = 1, WavEncoding encoding = WavEncoding.Pcm16)
    {
        var stream = new MemoryStream();
        using (var writer = new WavWriter(stream, rateHz, channels, encoding))
        {
            writer.Write(samples);
        }

        return stream.ToArray();
    }

    /// <summary>Converts with ffmpeg; the options are split at spaces.</summary>
    public static string Convert(string from, string options, string to)
    {
        Shell.Run(Needs.Program("ffmpeg"), ["-v", "error", "-y", "-i", from, .. options.Split(' '), to]).Succeeded();
        return to;
    }

    public static float[] DecodedByFfmpeg(string path, Scratch scratch) =>
        MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Convert(path, "-f f32le", scratch["decoded.raw"]))).ToArray();

    public static float[] ReadAll(Recording recording)
    {
        using (recording)
        {
            return recording.ReadToEnd();
        }
    }
}
