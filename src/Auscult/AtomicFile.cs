using System.Text;

namespace Auscult;

/// <summary>Writes a file whole or not at all: beside its place first, then renamed over it.</summary>
public static class AtomicFile
{
    /// <summary>Writes bytes through a seekable stream, making the folder if need be.</summary>
    /// <exception cref="InputException">The file cannot be written; what stood there is untouched.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        string? partial = null;
        try
        {
            string full = Path.GetFullPath(path);
            if (Directory.Exists(full))
            {
                throw new InputException(path, "is a folder; name a file to write");
            }

            string folder = Directory.CreateDirectory(Path.GetDirectoryName(full)!).FullName;
            partial = Path.Combine(folder, $".{Guid.NewGuid():N}.partial");
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                write(stream);
            }

            File.Move(partial, full, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            string cause = partial is null ? e.Message : e.Message.Replace(partial, path, StringComparison.Ordinal);
            throw new InputException(path, $"cannot be written: {cause}", e);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>Writes UTF-8 text with no byte-order mark and with line feeds.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>Writes UTF-8 text with no byte-order mark.</summary>
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));
}
