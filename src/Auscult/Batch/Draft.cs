using System.Text;

namespace Auscult.Batch;

/// <summary>
/// A file that appears whole or not at all. Unlike <see cref="AtomicFile"/> it is written in the work folder,
/// where a later run finds and removes what a killed one left.
/// </summary>
internal sealed class Draft(string path) : IDisposable
{
    private readonly FileStream stream = new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete);
    private StreamWriter? text;
    private BinaryWriter? binary;
    private bool published;

    public BinaryWriter Binary => binary ??= new(stream, Encoding.UTF8);

    public TextWriter Text => text ??= new(stream, new UTF8Encoding(false)) { NewLine = "\n" };

    /// <returns>Its length in bytes.</returns>
    public long Publish(string target)
    {
        text?.Flush();
        long length = stream.Length;
        stream.Dispose();
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(path, target, overwrite: true);
        published = true;
        return length;
    }

    public void Dispose()
    {
        if (!published)
        {
            File.Delete(path);
            stream.Dispose();
        }
    }
}
