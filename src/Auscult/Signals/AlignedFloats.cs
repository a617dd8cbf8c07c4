using System.Runtime.CompilerServices;

namespace Auscult.Signals;

/// <summary>Floats that start on a cache line and never move. A wide load that straddles two lines costs double.</summary>
internal sealed unsafe class AlignedFloats
{
    private readonly float[] pinned;
    private readonly int offset;

    public AlignedFloats(int length)
    {
        pinned = GC.AllocateArray<float>(length + 16, pinned: true);
        offset = (int)(-(long)Unsafe.AsPointer(ref pinned[0]) & 63) / sizeof(float);
        Length = length;
    }

    public int Length { get; }

    public Span<float> Span => pinned.AsSpan(offset, Length);

    /// <summary>Gives <paramref name="buffer"/> at least this length. What it held is lost if it has to grow.</summary>
    public static Span<float> Reserve(ref AlignedFloats? buffer, int length)
    {
        if (buffer is null || buffer.Length < length)
        {
            buffer = new(length + (length / 4));
        }

        return buffer.Span[..length];
    }

    /// <summary>Lets a <c>fixed</c> statement take the address, which also keeps the floats alive.</summary>
    public ref float GetPinnableReference() => ref pinned[offset];
}
