using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using Auscult.Signals;

namespace Auscult.Learning.Networks;

/// <summary>
/// C[m][n] = Σₖ A[Rows[m] + Depths[k]] × B[k][n], where row m of C starts at Targets[m]. Reading A through two tables
/// makes a convolution, and both of its gradients, this one product with no copying of windows.
/// </summary>
internal unsafe struct MatrixKernel
{
    /// <summary>Columns come in multiples of this, the widest register.</summary>
    public const int ColumnBlock = 16;

    /// <summary>Rows are taken this many at a time, so <see cref="Rows"/> must be readable that far past its end.</summary>
    public const int RowBlock = 8;

    public float* A, B, C;
    public int* Rows, Depths, Targets;
    public int RowCount, DepthCount, Columns;

    /// <summary>With a bias, C is overwritten and cut at <see cref="Floor"/>; without, the product is added to C.</summary>
    public float* Bias;
    public float Floor;

    public static int Padded(int columns) => (columns + ColumnBlock - 1) / ColumnBlock * ColumnBlock;

    public void Run()
    {
        if (WideLanes.IsFast)
        {
            Run<WideLanes>(hasManyRegisters: true);
        }
        else
        {
            Run<PortableLanes>(AdvSimd.Arm64.IsSupported);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T>(bool hasManyRegisters)
        where T : unmanaged, ILanes<T>
    {
        for (int m = 0; m < RowCount; m += RowBlock)
        {
            int n = 0;
            for (; hasManyRegisters && n + (2 * T.Count) <= Columns; n += 2 * T.Count)
            {
                DoubleTile<T>(m, n);
            }

            for (; n < Columns; n += T.Count)
            {
                Tile<T>(m, n);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tile<T>(int m, int n)
        where T : unmanaged, ILanes<T>
    {
        int* r = Rows + m;
        float* a0 = A + r[0], a1 = A + r[1], a2 = A + r[2], a3 = A + r[3], a4 = A + r[4], a5 = A + r[5], a6 = A + r[6], a7 = A + r[7];
        T c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default, c6 = default, c7 = default;
        float* b = B + n;
        nint step = Columns;
        for (int* depth = Depths, end = Depths + DepthCount; depth < end; depth++, b += step)
        {
            nint k = *depth;
            T w = T.Load(b);
            c0 = T.MultiplyAdd(w, T.All(a0[k]), c0);
            c1 = T.MultiplyAdd(w, T.All(a1[k]), c1);
            c2 = T.MultiplyAdd(w, T.All(a2[k]), c2);
            c3 = T.MultiplyAdd(w, T.All(a3[k]), c3);
            c4 = T.MultiplyAdd(w, T.All(a4[k]), c4);
            c5 = T.MultiplyAdd(w, T.All(a5[k]), c5);
            c6 = T.MultiplyAdd(w, T.All(a6[k]), c6);
            c7 = T.MultiplyAdd(w, T.All(a7[k]), c7);
        }

        Store(m, n, c0, c1, c2, c3, c4, c5, c6, c7);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DoubleTile<T>(int m, int n)
        where T : unmanaged, ILanes<T>
    {
        int* r = Rows + m;
        float* a0 = A + r[0], a1 = A + r[1], a2 = A + r[2], a3 = A + r[3], a4 = A + r[4], a5 = A + r[5], a6 = A + r[6], a7 = A + r[7];
        T c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default, c6 = default, c7 = default;
        T d0 = default, d1 = default, d2 = default, d3 = default, d4 = default, d5 = default, d6 = default, d7 = default;
        float* b = B + n;
        nint step = Columns;
        for (int* depth = Depths, end = Depths + DepthCount; depth < end; depth++, b += step)
        {
            nint k = *depth;
            T left = T.Load(b), right = T.Load(b + T.Count);
            Add(a0[k], left, right, ref c0, ref d0);
            Add(a1[k], left, right, ref c1, ref d1);
            Add(a2[k], left, right, ref c2, ref d2);
            Add(a3[k], left, right, ref c3, ref d3);
            Add(a4[k], left, right, ref c4, ref d4);
            Add(a5[k], left, right, ref c5, ref d5);
            Add(a6[k], left, right, ref c6, ref d6);
            Add(a7[k], left, right, ref c7, ref d7);
        }

        Store(m, n, c0, c1, c2, c3, c4, c5, c6, c7);
        Store(m, n + T.Count, d0, d1, d2, d3, d4, d5, d6, d7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(float value, T left, T right, ref T leftSum, ref T rightSum)
        where T : unmanaged, ILanes<T>
    {
        T a = T.All(value);
        leftSum = T.MultiplyAdd(left, a, leftSum);
        rightSum = T.MultiplyAdd(right, a, rightSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Store<T>(int m, int n, T c0, T c1, T c2, T c3, T c4, T c5, T c6, T c7)
        where T : unmanaged, ILanes<T>
    {
        Store(m, n, c0);
        Store(m + 1, n, c1);
        Store(m + 2, n, c2);
        Store(m + 3, n, c3);
        Store(m + 4, n, c4);
        Store(m + 5, n, c5);
        Store(m + 6, n, c6);
        Store(m + 7, n, c7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Store<T>(int m, int n, T sum)
        where T : unmanaged, ILanes<T>
    {
        if (m < RowCount)
        {
            float* target = C + Targets[m] + n;
            (Bias == null ? T.Load(target) + sum : T.Max(T.Load(Bias + n) + sum, T.All(Floor))).Store(target);
        }
    }
}
