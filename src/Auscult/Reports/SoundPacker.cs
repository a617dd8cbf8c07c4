using System.IO.Compression;

namespace Auscult.Reports;

/// <summary>
/// Sound in about five bits a sample, for a page that must hold many minutes of it. Each sample's step from 0.95 of the
/// last is coded on a logarithmic scale, so the noise follows the sound down. Assets/report-data.js undoes it.
/// </summary>
internal static class SoundPacker
{
    private const float Carry = 0.95f;
    private const float CodesPerNeper = 16;

    /// <returns>The step size that the codes are scaled by, and the deflated codes.</returns>
    public static (float Step, byte[] Codes) Pack(ReadOnlySpan<float> samples)
    {
        double sum = 0, peak = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            float change = Math.Abs(samples[i] - (i > 0 ? Carry * samples[i - 1] : 0));
            (sum, peak) = (sum + change, Math.Max(peak, change));
        }

        // The largest code must reach the largest change.
        float step = (float)Math.Max(1e-30, Math.Max(0.5 * sum / Math.Max(1, samples.Length), peak / 2000));
        float[] sizes = [.. Enumerable.Range(0, 128).Select(code => step * (MathF.Exp(code / CodesPerNeper) - 1))];
        byte[] codes = new byte[samples.Length];
        float last = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            float change = samples[i] - (Carry * last);
            int code = Math.Clamp((int)((CodesPerNeper * MathF.Log(1 + (Math.Abs(change) / step))) + 0.5f), 0, 127);
            codes[i] = (byte)(change < 0 ? -code : code);
            last = (Carry * last) + MathF.CopySign(sizes[code], change);
        }

        return (step, Deflate(codes));
    }

    public static byte[] Deflate(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();

        // Noise has no repeats to find; only its uneven use of the codes can be saved.
        var options = new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
        using (var stream = new ZLibStream(packed, options))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }
}
