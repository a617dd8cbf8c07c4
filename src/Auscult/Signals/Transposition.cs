using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Auscult.Signals;

/// <summary>Turns a matrix's rows into columns, in tiles of four by four where the processor has the shuffles.</summary>
internal static unsafe class Transposition
{
    /// <summary>target[column × targetPitch + row] = source[row × sourcePitch + column].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(float* source, nint sourcePitch, int rows, int columns, float* target, nint targetPitch)
    {
        int tiledRows = Sse.IsSupported ? rows & ~3 : 0, tiledColumns = columns & ~3;
        for (int row = 0; row < tiledRows; row += 4)
        {
            float* from = source + (row * sourcePitch), to = target + row;
            for (float* end = from + tiledColumns; from < end; from += 4, to += 4 * targetPitch)
            {
                Tile(from, sourcePitch, to, targetPitch);
            }
        }

        for (int row = tiledColumns == columns ? tiledRows : 0; row < rows; row++)
        {
            for (int column = row < tiledRows ? tiledColumns : 0; column < columns; column++)
            {
                target[(column * targetPitch) + row] = source[(row * sourcePitch) + column];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile(float* source, nint sourcePitch, float* target, nint targetPitch)
    {
        Vector128<float> a = Vector128.Load(source), b = Vector128.Load(source + sourcePitch);
        Vector128<float> c = Vector128.Load(source + (2 * sourcePitch)), d = Vector128.Load(source + (3 * sourcePitch));
        Vector128<float> lowAb = Sse.UnpackLow(a, b), highAb = Sse.UnpackHigh(a, b);
        Vector128<float> lowCd = Sse.UnpackLow(c, d), highCd = Sse.UnpackHigh(c, d);
        Sse.MoveLowToHigh(lowAb, lowCd).Store(target);
        Sse.MoveHighToLow(lowCd, lowAb).Store(target + targetPitch);
        Sse.MoveLowToHigh(highAb, highCd).Store(target + (2 * targetPitch));
        Sse.MoveHighToLow(highCd, highAb).Store(target + (3 * targetPitch));
    }
}
