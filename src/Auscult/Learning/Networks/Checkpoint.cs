using System.Runtime.InteropServices;

namespace Auscult.Learning.Networks;

/// <summary>
/// Where an unfinished training keeps its state. A file left by any other job, or by another version, is ignored.
/// </summary>
/// <param name="Path">The file.</param>
/// <param name="Job">A hash of all that decides the result: recipe, data and seed.</param>
/// <param name="Slot">
/// Which of a job's networks this is. They are of one size, and are trained in the order of their slots.
/// </param>
internal sealed record Checkpoint(string Path, ulong Job, int Slot = 0)
{
    private const int Version = 1, HeaderBytes = sizeof(int) + sizeof(ulong);

    public void Save(int stepsDone, float[] weights, float[] optimiserState)
    {
        int slotBytes = SlotBytes(weights, optimiserState);
        ReadOnlyMemory<byte> stored = StoredSlots(slotBytes);
        var slots = new byte[Math.Max(stored.Length, (Slot + 1) * slotBytes)];
        stored.CopyTo(slots);
        Span<byte> own = slots.AsSpan(Slot * slotBytes, slotBytes);
        MemoryMarshal.Write(own, stepsDone);
        MemoryMarshal.AsBytes<float>([.. weights, .. optimiserState]).CopyTo(own[sizeof(int)..]);
        AtomicFile.Write(Path, stream => stream.Write([.. Header(), .. slots]));
    }

    /// <returns>The steps already done; 0, with nothing changed, if there is nothing to resume.</returns>
    public int Restore(float[] weights, float[] optimiserState)
    {
        int slotBytes = SlotBytes(weights, optimiserState);
        ReadOnlySpan<byte> slots = StoredSlots(slotBytes).Span;
        int stepsDone = slots.Length > Slot * slotBytes ? MemoryMarshal.Read<int>(slots[(Slot * slotBytes)..]) : 0;
        if (stepsDone > 0)
        {
            ReadOnlySpan<float> values = MemoryMarshal.Cast<byte, float>(slots.Slice(Slot * slotBytes, slotBytes)[sizeof(int)..]);
            values[..weights.Length].CopyTo(weights);
            values[weights.Length..].CopyTo(optimiserState);
        }

        return stepsDone;
    }

    private static int SlotBytes(float[] weights, float[] optimiserState) =>
        sizeof(int) + (sizeof(float) * (weights.Length + optimiserState.Length));

    private byte[] Header() => [.. BitConverter.GetBytes(Version), .. BitConverter.GetBytes(Job)];

    private ReadOnlyMemory<byte> StoredSlots(int slotBytes)
    {
        byte[] bytes = File.Exists(Path) ? File.ReadAllBytes(Path) : [];
        return bytes.AsSpan().StartsWith(Header()) && (bytes.Length - HeaderBytes) % slotBytes == 0
            ? bytes.AsMemory(HeaderBytes)
            : default;
    }
}
