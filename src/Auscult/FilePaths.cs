using System.ComponentModel;

namespace Auscult;

/// <summary>Tells when two paths mean one file.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class FilePaths
{
    /// <summary>For full paths. On Windows and macOS, a.wav and A.WAV are as a rule one file.</summary>
    internal static StringComparer Comparer { get; } =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <summary>Whether writing to one path would replace the file at the other. Neither has to exist.</summary>
    public static bool AreSame(string first, string second)
    {
        if (first is "" || second is "")
        {
            return false;
        }

        var one = new FileInfo(Target(new FileInfo(first)));
        var other = new FileInfo(Target(new FileInfo(second)));
        if (Comparer.Equals(one.FullName, other.FullName))
        {
            return true;
        }

        // A memory card ignores case on Linux too, and macOS how accents are encoded. There, both names find one entry.
        return Formats.Accents.Compose(one.FullName)
                .Equals(Formats.Accents.Compose(other.FullName), StringComparison.OrdinalIgnoreCase)
            && one.Exists && other.Exists && one.Length == other.Length && one.LastWriteTimeUtc == other.LastWriteTimeUtc;
    }

    /// <summary>The full path, or where a link leads. Only links are resolved, since Windows may refuse other entries.</summary>
    internal static string Target(FileSystemInfo entry) =>
        (entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry).FullName;
}
