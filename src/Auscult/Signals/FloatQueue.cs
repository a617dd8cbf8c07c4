namespace Auscult.Signals;

/// <summary>A first-in, first-out buffer whose content is always one span. It allocates only to grow.</summary>
internal sealed class FloatQueue
{
    private float[] items = [];
    private int first;

    public int Count { get; private set; }

    public Span<float> Span => items.AsSpan(first, Count);

    /// <summary>Adds room at the end and returns it, not cleared. Spans taken earlier are no longer valid.</summary>
    public Span<float> Extend(int count)
    {
        if (first + Count + count > items.Length)
        {
            // Room for half as much again as is kept, so that moving it to the front costs little for each value added.
            float[] target = (1.5 * Count) + count > items.Length && items.Length < Array.MaxLength
                ? new float[Math.Min(Array.MaxLength, (2L * Count) + count)]
                : items;
            Span.CopyTo(target);
            (items, first) = (target, 0);
        }

        Count += count;
        return items.AsSpan(first + Count - count, count);
    }

    public void Add(ReadOnlySpan<float> values) => values.CopyTo(Extend(values.Length));

    /// <summary>Removes the oldest values.</summary>
    public void Drop(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Count);
        Count -= count;
        first = Count == 0 ? 0 : first + count;
    }

    public void Clear() => Drop(Count);
}
