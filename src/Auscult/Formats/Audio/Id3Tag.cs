namespace Auscult.Formats.Audio;

/// <summary>The ID3v2 tag that taggers put before MP3, AAC and sometimes FLAC.</summary>
internal static class Id3Tag
{
    /// <summary>Passes over any tags at the source's position.</summary>
    public static void Skip(ByteSource source)
    {
        while (source.Ensure(10) && source.Buffered is [(byte)'I', (byte)'D', (byte)'3', >= 2 and <= 4, _, var flags, < 128,
            < 128, < 128, < 128, ..] tag)
        {
            int size = (tag[6] << 21) | (tag[7] << 14) | (tag[8] << 7) | tag[9];
            source.Skip(10 + size + ((flags & 0x10) != 0 ? 10 : 0));
        }
    }
}
