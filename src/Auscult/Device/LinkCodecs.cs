using System.Numerics;

namespace Auscult.Device;

/// <summary>ITU-T G.711 µ-law on 16-bit samples.</summary>
internal static class MuLaw
{
    private const int Bias = 132;

    public static byte Encode(int sample)
    {
        int magnitude = Math.Min(Math.Abs(sample) + Bias, short.MaxValue), segment = BitOperations.Log2((uint)magnitude) - 7;
        return (byte)~((sample < 0 ? 128 : 0) | (segment << 4) | ((magnitude >> (segment + 3)) & 15));
    }

    public static int Decode(byte code)
    {
        int bits = ~code, magnitude = ((((bits & 15) << 3) + Bias) << ((bits >> 4) & 7)) - Bias;
        return (bits & 128) == 0 ? magnitude : -magnitude;
    }
}

/// <summary>The running state of IMA ADPCM, which is the same at both ends.</summary>
internal record struct Adpcm(int Sample, int StepIndex)
{
    public const int LastStepIndex = 88;

    private static ReadOnlySpan<short> Steps =>
    [
        7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107,
        118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963,
        1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894,
        6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794,
        32767,
    ];

    public int Encode(int sample)
    {
        int left = Math.Abs(sample - Sample), code = sample < Sample ? 8 : 0;
        for (int bit = 4, step = Steps[StepIndex]; bit > 0; bit >>= 1, step >>= 1)
        {
            if (left >= step)
            {
                code |= bit;
                left -= step;
            }
        }

        Decode(code);
        return code;
    }

    public int Decode(int code)
    {
        int step = Steps[StepIndex], size = code & 7;
        int change = (step >> 3) + ((size >> 2) * step) + (((size >> 1) & 1) * (step >> 1)) + ((size & 1) * (step >> 2));
        StepIndex = Math.Clamp(StepIndex + (size < 4 ? -1 : (2 * size) - 6), 0, LastStepIndex);
        return Sample = Math.Clamp(code < 8 ? Sample + change : Sample - change, short.MinValue, short.MaxValue);
    }
}
