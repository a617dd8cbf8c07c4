using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Auscult.Formats;

/// <summary>How a WAV file stores its samples.</summary>
public enum WavEncoding
{
    /// <summary>32-bit floating point: nothing is rounded or clipped.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "It is WAV's own word for it.")]
    Float,

    /// <summary>16-bit integers, clipped at full scale.</summary>
    Pcm16,
}

/// <summary>
/// Writes a WAV stream in blocks. Disposing it completes the header, as RF64 past 4 GB, and leaves the stream open.
/// </summary>
public sealed class WavWriter : IDisposable
{
    private readonly Stream stream;
    private readonly long origin;
    private readonly int rateHz;
    private readonly int channels;
    private readonly bool isFloat;
    private long dataBytes;

    /// <summary>Starts the file. On a pipe the header says that the length is unknown.</summary>
    /// <param name="stream">Where to write.</param>
    /// <param name="sampleRateHz">Rounded to whole hertz, which is all that WAV can hold.</param>
    /// <param name="channels">Samples in a frame.</param>
    /// <param name="encoding">How samples are stored.</param>
    public WavWriter(Stream stream, double sampleRateHz, int channels = 1, WavEncoding encoding = WavEncoding.Float)
    {
        if (sampleRateHz is not (> 0.5 and <= Limits.MostRateHz) || channels is < 1 or > Limits.MostChannels)
        {
            throw new ArgumentException($"a WAV file takes 1 Hz to 10 MHz and 1 to {Limits.MostChannels} channels");
        }

        (this.stream, rateHz, this.channels) = (stream, (int)Math.Round(sampleRateHz), channels);
        isFloat = encoding == WavEncoding.Float;
        origin = stream.CanSeek ? stream.Position : 0;
        WriteHeader(null);
    }

    /// <summary>Saves interleaved samples as a file, whole or not at all.</summary>
    public static void Save(
        string path, ReadOnlyMemory<float> samples, double sampleRateHz, int channels = 1,
        WavEncoding encoding = WavEncoding.Float) =>
        AtomicFile.Write(path, stream =>
        {
            using var writer = new WavWriter(stream, sampleRateHz, channels, encoding);
            writer.Write(samples.Span);
        });

    /// <summary>Appends samples, channels interleaved, with full scale at ±1.</summary>
    public void Write(ReadOnlySpan<float> samples)
    {
        Span<short> rounded = stackalloc short[4096];
        while (!samples.IsEmpty)
        {
            var block = samples[..Math.Min(samples.Length, rounded.Length)];
            for (int i = 0; !isFloat && i < block.Length; i++)
            {
                rounded[i] = (short)(int)Math.Clamp(MathF.Round(block[i] * 32768), short.MinValue, short.MaxValue);
            }

            var bytes = isFloat ? MemoryMarshal.AsBytes(block) : MemoryMarshal.AsBytes(rounded[..block.Length]);
            stream.Write(bytes);
            dataBytes += bytes.Length;
            samples = samples[block.Length..];
        }
    }

    /// <summary>Writes the length into the header.</summary>
    public void Dispose()
    {
        if (stream.CanSeek)
        {
            long end = stream.Position;
            stream.Position = origin;
            WriteHeader(dataBytes);
            stream.Position = end;
        }

        stream.Flush();
    }

    private void WriteHeader(long? length)
    {
        int formatBytes = isFloat ? 18 : 16, frameBytes = channels * (isFloat ? 4 : 2);
        var header = new byte[12 + 36 + 8 + formatBytes + (isFloat ? 12 : 0) + 8];
        long? riffBytes = header.Length - 8 + length, frames = length / frameBytes;
        bool large = riffBytes >= uint.MaxValue;
        int at = 0;
        Chunk(large ? "RF64"u8 : "RIFF"u8, large ? null : riffBytes);
        Number(BinaryPrimitives.ReadInt32LittleEndian("WAVE"u8), 4);

        // The room for RF64's sizes is kept as a junk chunk until it is needed (EBU Tech 3306).
        Chunk(large ? "ds64"u8 : "JUNK"u8, 28);
        Number(large ? riffBytes : 0, 8);
        Number(large ? length : 0, 8);
        Number(large ? frames : 0, 8);
        Number(0, 4);
        Chunk("fmt "u8, formatBytes);
        Number(isFloat ? 3 : 1, 2);
        Number(channels, 2);
        Number(rateHz, 4);
        Number((long)rateHz * frameBytes, 4);
        Number(frameBytes, 2);
        Number(isFloat ? 32 : 16, 2);
        if (isFloat)
        {
            Number(0, 2);
            Chunk("fact"u8, 4);
            Number(large ? null : frames, 4);
        }

        Chunk("data"u8, large ? null : length);
        stream.Write(header);

        void Chunk(ReadOnlySpan<byte> name, long? size)
        {
            Number(BinaryPrimitives.ReadInt32LittleEndian(name), 4);
            Number(size, 4);
        }

        void Number(long? value, int bytes)
        {
            for (int i = 0; i < bytes; i++)
            {
                header[at++] = (byte)((value ?? -1) >> (8 * i));
            }
        }
    }
}
