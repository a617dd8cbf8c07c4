using System.Numerics;

namespace Auscult.Formats.Audio;

/// <summary>One channel of a FLAC frame (RFC 9639, 9.2). Parsing is apart from prediction, which unused channels skip.</summary>
internal sealed class FlacSubframe
{
    private static readonly int[][] FixedPredictors = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

    private readonly int[] coefficients = new int[32];
    private int[] samples = [];
    private long[] wideSamples = [];
    private int length;
    private int order;
    private int shift;
    private int wastedBits;
    private int bits;
    private bool restored;

    /// <summary>The side channel of 32-bit stereo takes 33 bits.</summary>
    public bool IsWide => bits + wastedBits > 32;

    public Span<int> Samples => samples.AsSpan(0, length);

    public Span<long> WideSamples => wideSamples.AsSpan(0, length);

    /// <summary>False if the bits are no subframe.</summary>
    public bool Parse(ref FlacBits input, int blockSize, int sampleBits)
    {
        uint header = input.Read(8), type = header >> 1;
        wastedBits = (header & 1) != 0 ? (int)Math.Min(input.ReadUnary(), 64) + 1 : 0;
        (length, bits, restored, shift) = (blockSize, sampleBits - wastedBits, false, 0);
        order = type switch { 0 or 1 => 0, >= 8 and <= 12 => (int)type - 8, >= 32 and < 64 => (int)type - 31, _ => -1 };
        if (bits < 1 || order < 0 || order > length)
        {
            return false;
        }

        samples = samples.Length < length ? new int[length] : samples;
        wideSamples = IsWide && wideSamples.Length < length ? new long[length] : wideSamples;
        int plain = type switch { 0 => 1, 1 => length, _ => order };
        for (int i = 0; i < plain; i++)
        {
            long value = input.ReadSigned(bits);
            samples[i] = (int)value;
            if (IsWide)
            {
                wideSamples[i] = value;
            }
        }

        if (type == 0)
        {
            Samples.Fill(samples[0]);
            if (IsWide)
            {
                WideSamples.Fill(wideSamples[0]);
            }
        }

        if (type < 8)
        {
            return true;
        }

        if (!ReadPredictor(ref input, isFixed: type < 32) || !ReadResiduals(ref input))
        {
            return false;
        }

        for (int i = order; IsWide && i < length; i++)
        {
            wideSamples[i] = samples[i];
        }

        return true;
    }

    /// <summary>Turns the residuals into samples, once.</summary>
    public void Restore()
    {
        if (restored)
        {
            return;
        }

        restored = true;
        if (IsWide)
        {
            FlacPredictor.Plain(WideSamples, coefficients.AsSpan(0, order), shift);
            ShiftBack(WideSamples);
            return;
        }

        FlacPredictor.Fast(Samples, coefficients.AsSpan(0, order), shift);
        ShiftBack(Samples);
    }

    private void ShiftBack<T>(Span<T> values)
        where T : IBinaryInteger<T>
    {
        for (int i = 0; wastedBits > 0 && i < values.Length; i++)
        {
            values[i] <<= wastedBits;
        }
    }

    private bool ReadPredictor(ref FlacBits input, bool isFixed)
    {
        if (isFixed)
        {
            FixedPredictors[order].CopyTo(coefficients, 0);
            return true;
        }

        int precision = (int)input.Read(4) + 1;
        shift = (int)input.ReadSigned(5);
        for (int i = 0; i < order; i++)
        {
            coefficients[i] = (int)input.ReadSigned(precision);
        }

        return precision < 16 && shift >= 0;
    }

    private bool ReadResiduals(ref FlacBits input)
    {
        int parameterBits = (int)input.Read(2) + 4, partitionOrder = (int)input.Read(4), size = length >> partitionOrder;
        if (parameterBits > 5 || size << partitionOrder != length || size < order)
        {
            return false;
        }

        for (int from = order, to = size; to <= length && !input.Overrun; from = to, to += size)
        {
            var residuals = samples.AsSpan(from, to - from);
            int parameter = (int)input.Read(parameterBits);
            if (parameter < (1 << parameterBits) - 1)
            {
                input.ReadRice(parameter, residuals);
                continue;
            }

            int plainBits = (int)input.Read(5);
            foreach (ref int residual in residuals)
            {
                residual = plainBits == 0 ? 0 : (int)input.ReadSigned(plainBits);
            }
        }

        return true;
    }
}
