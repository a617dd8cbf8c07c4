namespace Auscult.Formats;

/// <summary>Opens files for reading, with failures in plain words.</summary>
internal static class InputFile
{
    public static InputException CutBeforeSamples(string name) =>
        new(name, "is cut short (truncated) or damaged before its first sample; copy it again");

    public static InputException Empty(string name) => new(name, "is empty; check that it was saved or copied whole");

    /// <summary>The text, unless decoding it met bytes that were not Unicode and would leave its names garbled.</summary>
    public static string RequireUnicode(string text, string name) =>
        text.Contains('\uFFFD') ? throw new InputException(name, "is not UTF-8 text; save it as JSON in UTF-8") : text;

    public static void RequireContent(ByteSource source)
    {
        if (!source.Ensure(1))
        {
            throw Empty(source.Name);
        }
    }

    /// <summary>True of an empty file, and of a pipe or device, which might block when opened.</summary>
    public static bool HasNoLength(string path)
    {
        var file = new FileInfo(path);
        FileSystemInfo? target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true);
        return target is FileInfo { Exists: true, Length: 0 };
    }

    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, "is a folder, not a file, or a folder that may not be listed");
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, "no such file or folder; check the path", e);
        }
        catch (UnauthorizedAccessException e)
        {
            throw new InputException(path, "permission denied; check who may read it", e);
        }
        catch (IOException e)
        {
            throw new InputException(path, $"cannot be read: {e.Message}", e);
        }
    }
}
