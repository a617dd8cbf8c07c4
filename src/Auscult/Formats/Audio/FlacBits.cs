using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Auscult.Formats.Audio;

/// <summary>
/// Reads bits, the highest first, from pinned bytes that have <see cref="ByteSource.Slack"/> after them.
/// Past the end it gives zeros and sets <see cref="Overrun"/>.
/// </summary>
internal unsafe ref struct FlacBits(byte* bytes, int length)
{
    private readonly long limit = 8L * length;
    private long position;

    public readonly bool Overrun => position > limit;

    public readonly int BytesRead => (int)(position >> 3);

    /// <summary>Up to 32 bits.</summary>
    public uint Read(int count) => (uint)(Take(count) >> 1 >> (63 - count));

    /// <summary>From 1 to 33 bits of two's complement.</summary>
    public long ReadSigned(int count) => (long)Take(count) >> (64 - count);

    public uint ReadUnary()
    {
        for (uint zeros = 0; !Overrun; zeros += 56, position += 56)
        {
            int run = BitOperations.LeadingZeroCount(Load(bytes + (position >> 3)) << (int)(position & 7));
            if (run < 56)
            {
                position += run + 1;
                return zeros + (uint)run;
            }
        }

        return 0;
    }

    public void AlignToByte() => position = (position + 7) & ~7L;

    public void ReadRice(int parameter, Span<int> residuals)
    {
        fixed (int* first = residuals)
        {
            int* next = first, end = first + residuals.Length;
            while (next < end && !Overrun)
            {
                next = ReadRicePairs(parameter, next, end - 1);
                if (next < end)
                {
                    *next++ = Unfold((ReadUnary() << parameter) | Read(parameter));
                }
            }
        }
    }

    private static int Unfold(uint folded) => (int)(folded >> 1) ^ -(int)(folded & 1);

    private static ulong Load(byte* at) => BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(at));

    // Two codes for each branch-free refill of a register; it stops at a pair that does not fit in one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int* ReadRicePairs(int parameter, int* next, int* last)
    {
        byte* at = bytes + (position >> 3), stop = bytes + (limit >> 3);
        ulong cache = Load(at) << (int)(position & 7);
        int held = 56 - (int)(position & 7), fixedBits = parameter + 1;
        at += 7;
        while (next < last && at <= stop)
        {
            cache |= Load(at) >> held;
            at += (uint)(63 - held) >> 3;
            held |= 56;
            int zerosA = BitOperations.LeadingZeroCount(cache), bitsA = zerosA + fixedBits;
            ulong rest = cache << bitsA;
            int zerosB = BitOperations.LeadingZeroCount(rest), bitsB = zerosB + fixedBits;
            if (bitsA + bitsB > held)
            {
                break;
            }

            // The code's stop bit stands just above its low bits, and counts for one of the zeros.
            next[0] = Unfold((uint)(cache >> -bitsA) + ((uint)(zerosA - 1) << parameter));
            next[1] = Unfold((uint)(rest >> -bitsB) + ((uint)(zerosB - 1) << parameter));
            next += 2;
            cache = rest << bitsB;
            held -= bitsA + bitsB;
        }

        position = (8 * (at - bytes)) - held;
        return next;
    }

    private ulong Take(int count)
    {
        ulong word = Overrun ? 0 : Load(bytes + (position >> 3)) << (int)(position & 7);
        position += count;
        return word;
    }
}
