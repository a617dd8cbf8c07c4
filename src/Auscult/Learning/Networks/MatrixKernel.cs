using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Auscult.Learning.Networks;

/// <summary>
/// C[m][n] = Σₖ A[Rows[m] + Depths[k]] × B[k][n], where row m of C starts at Targets[m]. Reading A through two tables
/// makes a convolution, and both of its gradients, this one product with no copying of windows.
/// </summary>
internal unsafe struct MatrixKernel
{
    /// <summary>Columns come in multiples of this, the widest register.</summary>
    public const int ColumnBlock = 16;

    // Six rows of two registers leave three of AVX2's sixteen for the operands.
    private const int RowBlock = 6;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public float* A, B, C;
    public int* Rows, Depths, Targets;
    public int RowCount, DepthCount, Columns;

    /// <summary>With a bias, C is overwritten and cut at <see cref="Floor"/>; without, the product is added to C.</summary>
    public float* Bias;
    public float Floor;

    public static int Padded(int columns) => (columns + ColumnBlock - 1) / ColumnBlock * ColumnBlock;

    /// <summary>
    /// Operations on a bare vector type. With the wrappers of <see cref="Signals.ILanes{T}"/> the compiler copies
    /// each sum after each multiply-add, which halves the speed here.
    /// </summary>
    private interface IOperations<T>
    {
        static abstract T Load(float* source);

        static abstract T All(float value);

        static abstract T MultiplyAdd(T a, T b, T sum);

        /// <summary>Stores max(sum + what <paramref name="start"/> points to, floor).</summary>
        static abstract void Store(float* target, float* start, T sum, T floor);
    }

    public readonly void Run()
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Run<Vector512<float>, Wide>();
        }
        else
        {
            Run<Vector<float>, Portable>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Run<T, TOps>()
        where T : unmanaged
        where TOps : struct, IOperations<T>
    {
        int lanes = sizeof(T) / sizeof(float);
        for (int m = 0; m < RowCount; m += RowBlock)
        {
            int n = 0;
            for (; n + (2 * lanes) <= Columns; n += 2 * lanes)
            {
                Tile<T, TOps, Yes>(m, n);
            }

            if (n < Columns)
            {
                Tile<T, TOps, No>(m, n);
            }
        }
    }

    /// <summary>Six rows by two registers, or by one. Rows past the last repeat the first, and are not stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Tile<T, TOps, TIsDouble>(int m, int n)
        where T : unmanaged
        where TOps : struct, IOperations<T>
        where TIsDouble : struct
    {
        int spare = RowCount - m - 1, lanes = sizeof(T) / sizeof(float);
        int* r = Rows + m;
        float* a0 = A + r[0], a1 = A + r[spare < 1 ? 0 : 1], a2 = A + r[spare < 2 ? 0 : 2];
        float* a3 = A + r[spare < 3 ? 0 : 3], a4 = A + r[spare < 4 ? 0 : 4], a5 = A + r[spare < 5 ? 0 : 5];
        T c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default;
        T d0 = default, d1 = default, d2 = default, d3 = default, d4 = default, d5 = default;
        float* b = B + n;
        nint step = Columns;
        for (int* depth = Depths, end = Depths + DepthCount; depth < end; depth++, b += step)
        {
            nint k = *depth;
            T left = TOps.Load(b), right = typeof(TIsDouble) == typeof(Yes) ? TOps.Load(b + lanes) : default, a;
            c0 = TOps.MultiplyAdd(left, a = TOps.All(a0[k]), c0);
            d0 = typeof(TIsDouble) == typeof(Yes) ? TOps.MultiplyAdd(right, a, d0) : d0;
            c1 = TOps.MultiplyAdd(left, a = TOps.All(a1[k]), c1);
            d1 = typeof(TIsDouble) == typeof(Yes) ? TOps.MultiplyAdd(right, a, d1) : d1;
            c2 = TOps.MultiplyAdd(left, a = TOps.All(a2[k]), c2);
            d2 = typeof(TIsDouble) == typeof(Yes) ? TOps.MultiplyAdd(right, a, d2) : d2;
            c3 = TOps.MultiplyAdd(left, a = TOps.All(a3[k]), c3);
            d3 = typeof(TIsDouble) == typeof(Yes) ? TOps.MultiplyAdd(right, a, d3) : d3;
            c4 = TOps.MultiplyAdd(left, a = TOps.All(a4[k]), c4);
            d4 = typeof(TIsDouble) == typeof(Yes) ? TOps.MultiplyAdd(right, a, d4) : d4;
            c5 = TOps.MultiplyAdd(left, a = TOps.All(a5[k]), c5);
            d5 = typeof(TIsDouble) == typeof(Yes) ? TOps.MultiplyAdd(right, a, d5) : d5;
        }

        T floor = TOps.All(Bias == null ? float.NegativeInfinity : Floor);
        Store<T, TOps, TIsDouble>(m, n, c0, d0, floor);
        Store<T, TOps, TIsDouble>(m + 1, n, c1, d1, floor);
        Store<T, TOps, TIsDouble>(m + 2, n, c2, d2, floor);
        Store<T, TOps, TIsDouble>(m + 3, n, c3, d3, floor);
        Store<T, TOps, TIsDouble>(m + 4, n, c4, d4, floor);
        Store<T, TOps, TIsDouble>(m + 5, n, c5, d5, floor);
    }

    [MethodImpl(Inline)]
    private readonly void Store<T, TOps, TIsDouble>(int m, int n, T left, T right, T floor)
        where T : unmanaged
        where TOps : struct, IOperations<T>
    {
        if (m < RowCount)
        {
            float* target = C + Targets[m] + n, start = Bias == null ? target : Bias + n;
            TOps.Store(target, start, left, floor);
            if (typeof(TIsDouble) == typeof(Yes))
            {
                TOps.Store((float*)((T*)target + 1), (float*)((T*)start + 1), right, floor);
            }
        }
    }

    private struct Yes;

    private struct No;

    private struct Wide : IOperations<Vector512<float>>
    {
        [MethodImpl(Inline)] public static Vector512<float> Load(float* source) => Vector512.Load(source);

        [MethodImpl(Inline)] public static Vector512<float> All(float value) => Vector512.Create(value);

        [MethodImpl(Inline)]
        public static Vector512<float> MultiplyAdd(Vector512<float> a, Vector512<float> b, Vector512<float> sum) =>
            Vector512.MultiplyAddEstimate(a, b, sum);

        [MethodImpl(Inline)]
        public static void Store(float* target, float* start, Vector512<float> sum, Vector512<float> floor) =>
            Vector512.MaxNative(floor, Vector512.Load(start) + sum).Store(target);
    }

    private struct Portable : IOperations<Vector<float>>
    {
        [MethodImpl(Inline)] public static Vector<float> Load(float* source) => Vector.Load(source);

        [MethodImpl(Inline)] public static Vector<float> All(float value) => Vector.Create(value);

        [MethodImpl(Inline)]
        public static Vector<float> MultiplyAdd(Vector<float> a, Vector<float> b, Vector<float> sum) =>
            Vector.MultiplyAddEstimate(a, b, sum);

        [MethodImpl(Inline)]
        public static void Store(float* target, float* start, Vector<float> sum, Vector<float> floor) =>
            Vector.MaxNative(floor, Vector.Load(start) + sum).Store(target);
    }
}
