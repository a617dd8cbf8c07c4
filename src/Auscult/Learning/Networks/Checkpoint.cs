using System.Runtime.InteropServices;

namespace Auscult.Learning.Networks;

/// <summary>Where an unfinished training keeps its state. A file left by any other job, or by another version, is ignored.</summary>
/// <param name="Path">The file.</param>
/// <param name="Job">A hash of all that decides the result: recipe, data and seed.</param>
internal sealed record Checkpoint(string Path, ulong Job)
{
    private const int Version = 1, HeaderBytes = 16;

    public void Save(int stepsDone, float[] weights, float[] optimiserState) => AtomicFile.Write(Path, stream =>
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write(Version);
        writer.Write(Job);
        writer.Write(stepsDone);
        writer.Write(MemoryMarshal.AsBytes(weights.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(optimiserState.AsSpan()));
    });

    /// <returns>The steps already done; 0, with nothing changed, if there is nothing to resume.</returns>
    public int Restore(float[] weights, float[] optimiserState)
    {
        if (!File.Exists(Path) || new FileInfo(Path).Length != HeaderBytes + (sizeof(float) * (long)(weights.Length + optimiserState.Length)))
        {
            return 0;
        }

        using var reader = new BinaryReader(File.OpenRead(Path));
        if (reader.ReadInt32() != Version || reader.ReadUInt64() != Job)
        {
            return 0;
        }

        int stepsDone = reader.ReadInt32();
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(weights.AsSpan()));
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(optimiserState.AsSpan()));
        return stepsDone;
    }
}
