using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Auscult.Formats.Audio;

/// <summary>The checksum of a FLAC frame: x¹⁶ + x¹⁵ + x² + 1, eight bytes a step.</summary>
internal static class FlacCrc
{
    private static readonly ushort[] Tables = MakeTables();

    /// <summary>Zero for a sound frame that ends in its own checksum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe int Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        fixed (ushort* table = Tables)
        {
            for (; bytes.Length >= 8; bytes = bytes[8..])
            {
                ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
                int rest = table[1280 + (byte)(word >> 16)] ^ table[1024 + (byte)(word >> 24)] ^ table[768 + (byte)(word >> 32)]
                    ^ table[512 + (byte)(word >> 40)] ^ table[256 + (byte)(word >> 48)] ^ table[word >> 56];
                crc = (uint)(rest ^ table[1792 + (byte)(word ^ (crc >> 8))] ^ table[1536 + (byte)((word >> 8) ^ crc)]);
            }

            foreach (byte value in bytes)
            {
                crc = (ushort)((crc << 8) ^ table[(crc >> 8) ^ value]);
            }
        }

        return (int)crc;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ushort[] MakeTables()
    {
        var tables = new ushort[8 * 256];
        for (int i = 0; i < tables.Length; i++)
        {
            int crc = i < 256 ? i << 8 : tables[i - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ ((crc & 0x8000) != 0 ? 0x8005 : 0);
            }

            tables[i] = (ushort)crc;
        }

        return tables;
    }
}
