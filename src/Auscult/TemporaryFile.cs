using System.Globalization;
using System.Text.RegularExpressions;

namespace Auscult;

/// <summary>
/// A hidden file that does not outlive its use. It goes when it is disposed and when the program is told to stop. While it
/// lives it is locked, which tells it from what a killed run left; the next run that writes in the folder clears that away.
/// </summary>
internal sealed partial class TemporaryFile : IDisposable
{
    private const string Suffix = ".partial";
    private const int BufferBytes = 1 << 16, Attempts = 3, MoveAttempts = 20;

    private static readonly TimeSpan BetweenMoves = TimeSpan.FromMilliseconds(100);

    /// <summary>Where a lock proves nothing, as across a cluster's nodes, a file counts as abandoned after this long.</summary>
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromDays(2);

    private static readonly string Host =
        ((uint)SeededRandom.Hash(Environment.MachineName)).ToString("x8", CultureInfo.InvariantCulture);

    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Living = [], SweptFolders = [];
    private static bool isStopping;

    private TemporaryFile(FileStream stream) => Stream = stream;

    /// <summary>Seekable, for reading and writing. Flush it before another program opens <see cref="Path"/>.</summary>
    public FileStream Stream { get; }

    public string Path => Stream.Name;

    /// <summary>A private file with no name, which goes with its handle however the process ends. Prefer it.</summary>
    public static FileStream Nameless()
    {
        TemporaryFile file = Named();
        file.Remove();
        return file.Stream;
    }

    /// <summary>A private file in the system's temporary folder, for another program to read.</summary>
    public static TemporaryFile Named() => Create(System.IO.Path.GetTempPath(), isPrivate: true);

    /// <summary>A file that is to become a result in this folder, or on its file system, by <see cref="MoveTo"/>.</summary>
    public static TemporaryFile In(string folder) => Create(folder, isPrivate: false);

    /// <summary>For an owner that names its files, and clears what a killed run left by itself.</summary>
    public static TemporaryFile At(string path)
    {
        lock (Gate)
        {
            ThrowIfStopping();
            var stream = new FileStream(path, Options(isPrivate: false));
            Living.Add(stream.Name);
            return new(stream);
        }
    }

    /// <summary>Removes every living file, and refuses to make or keep any more.</summary>
    public static void RemoveAll()
    {
        lock (Gate)
        {
            isStopping = true;
            foreach (string path in Living)
            {
                IgnoringFailure(() => File.Delete(path));
            }

            Living.Clear();
        }
    }

    /// <summary>The system's message about a temporary file, with a name that the user knows in its place.</summary>
    public static string Reworded(string message, string name) => OwnName().Replace(message, _ => name);

    /// <summary>Keeps the file under another name, in place of what stood there.</summary>
    public void MoveTo(string target)
    {
        if (Stream.CanWrite)
        {
            Stream.Flush();
        }

        // Windows replaces no file that is open, and its virus scanner and indexer open each new one for a moment.
        for (int left = MoveAttempts; !TryMove(target, isLast: left == 1); left--)
        {
            Thread.Sleep(BetweenMoves);
        }
    }

    public void Dispose()
    {
        Remove();

        // On a full disk, closing fails on bytes that nobody wants any more.
        IgnoringFailure(Stream.Dispose);
    }

    // Version 0.1 named no host.
    [GeneratedRegex(@"\.[0-9a-f]{32}(?<host>[0-9a-f]{8})?\.partial")]
    private static partial Regex OwnName();

    private static FileStreamOptions Options(bool isPrivate)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Read | FileShare.Delete,
            BufferSize = BufferBytes,
        };
        if (isPrivate && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return options;
    }

    private static TemporaryFile Create(string folder, bool isPrivate)
    {
        lock (Gate)
        {
            ThrowIfStopping();
            FileStream stream = OpenLocked(folder, Options(isPrivate));
            Living.Add(stream.Name);
            if (SweptFolders.Add(folder))
            {
                IgnoringFailure(() => Sweep(folder, stream.Name));
            }

            return new(stream);
        }
    }

    /// <summary>Another run's sweep can take a file in the instant between its making and its locking.</summary>
    private static FileStream OpenLocked(string folder, FileStreamOptions options)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                var stream = new FileStream(System.IO.Path.Join(folder, $".{Guid.NewGuid():N}{Host}{Suffix}"), options);
                if (attempt == Attempts || File.Exists(stream.Name))
                {
                    return stream;
                }

                stream.Dispose();
            }
            catch (IOException) when (attempt < Attempts)
            {
            }
        }
    }

    private static void Sweep(string folder, string ownPath)
    {
        var hiddenToo = new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (FileInfo file in new DirectoryInfo(folder).EnumerateFiles($".*{Suffix}", hiddenToo))
        {
            Match name = OwnName().Match(file.Name);
            if (name.Length != file.Name.Length || Living.Contains(file.FullName))
            {
                continue;
            }

            bool isLocal = !name.Groups["host"].Success || name.Groups["host"].Value == Host;
            bool lockTells = isLocal && !TryLock(ownPath, FileOptions.None);
            if (lockTells || DateTime.UtcNow - file.LastWriteTimeUtc > AbandonedAfter)
            {
                TryLock(file.FullName, FileOptions.DeleteOnClose);
            }
        }
    }

    private static bool TryLock(string path, FileOptions options) =>
        IgnoringFailure(() => File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options).Dispose());

    private static bool IgnoringFailure(Action tidy)
    {
        try
        {
            tidy();
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static void ThrowIfStopping()
    {
        if (isStopping)
        {
            throw new OperationCanceledException("the program is stopping");
        }
    }

    private bool TryMove(string target, bool isLast)
    {
        lock (Gate)
        {
            ThrowIfStopping();
            try
            {
                File.Move(Path, target, overwrite: true);
                Living.Remove(Path);
                return true;
            }
            catch (Exception e) when (OperatingSystem.IsWindows() && e is (IOException or UnauthorizedAccessException)
                && File.Exists(Path) && File.Exists(target))
            {
                return isLast ? throw new IOException($"{target} is open in another program, or read-only", e) : false;
            }
        }
    }

    private void Remove()
    {
        lock (Gate)
        {
            if (Living.Remove(Path))
            {
                IgnoringFailure(() => File.Delete(Path));
            }
        }
    }
}
