using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Auscult.Signals;

/// <summary>
/// A SIMD register of floats, so that a kernel is written once. <see cref="Vector{T}"/> alone would do,
/// but it stops at 256 bits on machines that have 512.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T All(float value);

    static abstract T Load(float* source);

    static abstract T MultiplyAdd(T a, T b, T sum);

    static abstract T Max(T a, T b);

    static abstract T Log(T a);

    void Store(float* target);
}

internal readonly unsafe struct WideLanes(Vector512<float> value) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<float> v = value;

    public static bool IsFast => Vector512.IsHardwareAccelerated;

    public static int Count => 16;

    [MethodImpl(Inline)] public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.v + b.v);

    [MethodImpl(Inline)] public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.v - b.v);

    [MethodImpl(Inline)] public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.v * b.v);

    [MethodImpl(Inline)] public static WideLanes All(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline)] public static WideLanes Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes sum) =>
        new(Vector512.MultiplyAddEstimate(a.v, b.v, sum.v));

    [MethodImpl(Inline)] public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.v, b.v));

    [MethodImpl(Inline)] public static WideLanes Log(WideLanes a) => new(Vector512.Log(a.v));

    [MethodImpl(Inline)] public void Store(float* target) => v.Store(target);
}

internal readonly unsafe struct PortableLanes(Vector<float> value) : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<float> v = value;

    public static int Count => Vector<float>.Count;

    [MethodImpl(Inline)] public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.v + b.v);

    [MethodImpl(Inline)] public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.v - b.v);

    [MethodImpl(Inline)] public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.v * b.v);

    [MethodImpl(Inline)] public static PortableLanes All(float value) => new(new Vector<float>(value));

    [MethodImpl(Inline)] public static PortableLanes Load(float* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes sum) =>
        new(Vector.MultiplyAddEstimate(a.v, b.v, sum.v));

    [MethodImpl(Inline)] public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a.v, b.v));

    [MethodImpl(Inline)] public static PortableLanes Log(PortableLanes a) => new(Vector.Log(a.v));

    [MethodImpl(Inline)] public void Store(float* target) => v.Store(target);
}
