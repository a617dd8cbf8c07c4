using System.Buffers;
using System.Buffers.Binary;

namespace Auscult.Formats.Audio;

/// <summary>The packets of the first stream in an Ogg file (RFC 3533), each page checked against its CRC.</summary>
internal sealed class OggPackets(ByteSource source)
{
    private const int PageHeaderBytes = 27;

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(value =>
        Enumerable.Range(0, 8).Aggregate((uint)value << 24, (crc, _) => (crc << 1) ^ ((crc >> 31) * 0x04C11DB7)))];

    private readonly Queue<byte[]> ready = new();
    private readonly ArrayBufferWriter<byte> partial = new();
    private uint? serial;
    private uint sequence;
    private long pageGranule;
    private bool onLastPage;

    /// <summary>The length in decoded frames, known from the last page on.</summary>
    public long? FinalGranule => onLastPage ? pageGranule : null;

    /// <summary>Whether another stream follows the one that ended.</summary>
    public bool IsChained =>
        onLastPage && source.Ensure(6) && source.Buffered.StartsWith("OggS"u8) && (source.Buffered[5] & 2) != 0;

    /// <summary>The start of the first packet, which names the codec.</summary>
    public static ReadOnlySpan<byte> Signature(ByteSource source) =>
        source.Ensure(PageHeaderBytes + 1 + 8)
            ? source.Buffered.Slice(PageHeaderBytes + 1, 8)
            : throw InputFile.CutBeforeSamples(source.Name);

    /// <summary>Null at the end.</summary>
    /// <exception cref="InvalidDataException">A page is damaged or missing.</exception>
    public byte[]? Peek()
    {
        while (ready.Count == 0 && !onLastPage && ReadPage())
        {
        }

        return ready.TryPeek(out var packet) ? packet : null;
    }

    public byte[]? Next() => Peek() is null ? null : ready.Dequeue();

    private static uint Crc(ReadOnlySpan<byte> page)
    {
        uint crc = 0;
        for (int i = 0; i < page.Length; i++)
        {
            crc = (crc << 8) ^ CrcTable[(crc >> 24) ^ (i is >= 22 and < 26 ? 0u : page[i])];
        }

        return crc;
    }

    private bool ReadPage()
    {
        if (!source.Ensure(PageHeaderBytes) || !source.Ensure(PageHeaderBytes + source.Buffered[26]))
        {
            return false;
        }

        int segments = source.Buffered[26], at = PageHeaderBytes + segments, length = at;
        foreach (byte size in source.Buffered[PageHeaderBytes..at])
        {
            length += size;
        }

        if (source.Buffered.StartsWith("OggS"u8) && !source.Ensure(length))
        {
            return false;
        }

        var page = source.Buffered[..Math.Min(length, source.Buffered.Length)];
        if (Crc(page) != BinaryPrimitives.ReadUInt32LittleEndian(page[22..]) || !page.StartsWith("OggS"u8))
        {
            throw new InvalidDataException("a page fails its checksum");
        }

        source.Advance(length);
        (uint pageSerial, uint pageSequence) =
            (BinaryPrimitives.ReadUInt32LittleEndian(page[14..]), BinaryPrimitives.ReadUInt32LittleEndian(page[18..]));
        if (serial is not null && pageSerial != serial)
        {
            return true;
        }

        // A capture of a live stream jumps once, from its headers to the sound.
        if ((pageGranule > 0 && pageSequence != sequence + 1) || partial.WrittenCount > Limits.HeaderBytes)
        {
            throw new InvalidDataException("a page is missing or a packet is too large");
        }

        (serial, sequence, onLastPage) = (pageSerial, pageSequence, (page[5] & 4) != 0);
        pageGranule = BinaryPrimitives.ReadInt64LittleEndian(page[6..]);
        foreach (byte size in page.Slice(PageHeaderBytes, segments))
        {
            partial.Write(page.Slice(at, size));
            at += size;
            if (size < 255)
            {
                ready.Enqueue(partial.WrittenSpan.ToArray());
                partial.ResetWrittenCount();
            }
        }

        return true;
    }
}
