using System.Numerics;

namespace Auscult.Device;

/// <summary>The tables of the runtime's math and fft folders.</summary>
internal static class SignalTables
{
    /// <summary>Fixed point with <paramref name="bits"/> bits of fraction, held within 32 bits.</summary>
    public static int Fixed(double value, int bits) => (int)Math.Clamp(Math.Round(Math.ScaleB(value, bits)), -int.MaxValue, int.MaxValue);

    public static FirmwareSource WithMath(this FirmwareSource source) => source.Has("math") ? source : source
        .Module("math", codeBytes: 640)
        .Table("auscult_log2_table", Enumerable.Range(256, 257).Select(i => Fixed(Math.Log2(i / 256.0), 16)))
        .Table("auscult_exp2_table", Enumerable.Range(0, 257).Select(i => (uint)Math.Round(double.Exp2(30 + (i / 256.0)))));

    /// <summary>A transform of the newest samples.</summary>
    /// <param name="source">The export.</param>
    /// <param name="size">A power of two from 32 to 4096.</param>
    /// <param name="window">From 0 to 1; no longer than <paramref name="size"/>.</param>
    /// <param name="lastBin">Bins above it are not needed.</param>
    public static FirmwareSource WithFft(this FirmwareSource source, int size, IReadOnlyList<double> window, int lastBin)
    {
        if (size is < 32 or > 4096 || !BitOperations.IsPow2(size))
        {
            throw new InputException(source.Name, $"the chip has no {size}-point FFT; train with a power of two from 32 to 4096");
        }

        int bits = BitOperations.Log2((uint)size), half = size / 2, firstRadix = bits % 2 == 0 ? 2 : 4;
        ushort[] padded = [.. new ushort[size - window.Count], .. window.Select(w => (ushort)Math.Min(Fixed(w, 16), ushort.MaxValue))];
        var twiddles = new List<int>();
        for (int span = firstRadix; span < half; span *= 4)
        {
            twiddles.AddRange(Enumerable.Range(0, span).SelectMany(k => Enumerable.Range(1, 3).SelectMany(m => Twiddle(m * k, 4 * span))));
        }

        return source.WithMath()
            .Module("fft", codeBytes: 700 + (460 * ((bits - 2) / 2)), stateBytes: (2 * size) + 8 + (8 * (half + 1)))
            .Define("AUSCULT_FFT_BITS", bits)
            .Define("AUSCULT_FFT_LAST_BIN", lastBin)
            .Table<ushort>("auscult_fft_window", [.. padded, .. padded])
            .Table("auscult_fft_order", Enumerable.Range(0, half / firstRadix).Select(i => (ushort)Reversed(i, bits - 1)))
            .Table("auscult_fft_twiddles", twiddles)
            .Table("auscult_fft_untangle", Enumerable.Range(0, Math.Min(lastBin, half / 2) + 1).SelectMany(k => Twiddle(k, size)));
    }

    private static int[] Twiddle(int step, int steps)
    {
        (double sin, double cos) = double.SinCosPi(2.0 * step / steps);
        return [Fixed(cos, 31), Fixed(sin, 31), Fixed(-sin, 31)];
    }

    private static int Reversed(int value, int bits) => Enumerable.Range(0, bits).Sum(bit => ((value >> bit) & 1) << (bits - 1 - bit));
}
