using System.Numerics;
using System.Runtime.CompilerServices;

namespace Auscult.Formats.Audio;

/// <summary>One FLAC frame (RFC 9639, 9), reused from each to the next.</summary>
internal sealed class FlacFrame(int channels, int streamBits, int streamRateHz)
{
    private const int LeftSide = 8, SideRight = 9, MidSide = 10;

    private static readonly int[] RatesHz = [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];
    private static readonly int[] SampleBits = [0, 8, 12, -1, 16, 20, 24, 32];

    private readonly FlacSubframe[] subframes = [.. Enumerable.Range(0, channels).Select(_ => new FlacSubframe())];
    private int assignment;
    private int bits;

    public enum Outcome
    {
        Whole,
        NeedsMore,
        Damaged,
    }

    public int Length { get; private set; }

    /// <summary>Parses the frame at the start of the source's buffer and, if it is whole, passes over it.</summary>
    public unsafe Outcome Parse(ByteSource source)
    {
        var bytes = source.Buffered;
        fixed (byte* first = bytes)
        {
            var input = new FlacBits(first, bytes.Length);
            bool valid = ParseHeader(ref input);
            for (int channel = 0; valid && channel < channels; channel++)
            {
                bool isSide = assignment >= LeftSide && channel == (assignment == SideRight ? 0 : 1);
                valid = subframes[channel].Parse(ref input, Length, isSide ? bits + 1 : bits);
            }

            if (valid)
            {
                input.AlignToByte();
                input.Read(16);
            }

            if (input.Overrun)
            {
                return Outcome.NeedsMore;
            }

            if (!valid || FlacCrc.Of(bytes[..input.BytesRead]) != 0)
            {
                return Outcome.Damaged;
            }

            source.Advance(input.BytesRead);
            return Outcome.Whole;
        }
    }

    /// <summary>A channel's samples from an offset, with full scale at ±1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(int channel, int offset, Span<float> target)
    {
        float scale = 1f / (1L << (bits - 1));
        bool direct = assignment < LeftSide || (assignment, channel) is (LeftSide, 0) or (SideRight, 1);
        var main = subframes[direct ? channel : assignment == SideRight ? 1 : 0];
        var side = direct ? main : subframes[assignment == SideRight ? 0 : 1];
        main.Restore();
        side.Restore();

        // Every layout is main + sign × ((side + round) >> half).
        int sign = direct ? 0 : channel == 0 ? 1 : -1, half = assignment == MidSide ? 1 : 0, round = channel == 0 ? half : 0;
        ReadOnlySpan<int> mains = main.Samples[offset..], sides = side.Samples[offset..];
        int i = 0;
        for (; !side.IsWide && i + Vector<int>.Count <= target.Length; i += Vector<int>.Count)
        {
            var difference = (new Vector<int>(sides[i..]) + new Vector<int>(round)) >> half;
            (Vector.ConvertToSingle(new Vector<int>(mains[i..]) + (difference * sign)) * scale).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            long difference = ((side.IsWide ? side.WideSamples[offset + i] : sides[i]) + round) >> half;
            target[i] = (mains[i] + (difference * sign)) * scale;
        }
    }

    private bool ParseHeader(ref FlacBits input)
    {
        if (input.Read(16) >> 1 != 0x7FFC)
        {
            return false;
        }

        int sizeCode = (int)input.Read(4), rateCode = (int)input.Read(4);
        assignment = (int)input.Read(4);
        int frameBits = SampleBits[input.Read(4) >> 1];
        bits = frameBits == 0 ? streamBits : frameBits;
        for (int more = BitOperations.LeadingZeroCount(~(input.Read(8) << 24)); more > 1; more--)
        {
            input.Read(8);
        }

        Length = sizeCode switch
        {
            0 => 0,
            1 => 192,
            6 => (int)input.Read(8) + 1,
            7 => (int)input.Read(16) + 1,
            < 6 => 144 << sizeCode,
            _ => 1 << sizeCode,
        };
        long rateHz = rateCode switch
        {
            0 => streamRateHz,
            12 => input.Read(8) * 1000,
            13 => input.Read(16),
            14 => input.Read(16) * 10,
            15 => 0,
            _ => RatesHz[rateCode],
        };
        input.Read(8);
        return Length > 0 && bits > 0 && rateHz == streamRateHz && assignment <= MidSide
            && (assignment < LeftSide ? assignment + 1 : 2) == channels;
    }
}
