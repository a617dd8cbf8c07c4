using Auscult.Formats;
using Auscult.Formats.Audio;

namespace Auscult.Monitor.Sources;

/// <summary>
/// A named pipe, from a writer's coming until the last has gone. A WAV file ends before its writer does, and a pipe that was
/// opened again at that point would give only the writer's leftovers.
/// </summary>
internal sealed class NamedPipe : IDisposable
{
    // More than the tags that follow a file's samples.
    private const int MostTagBytes = 4096;
    private const int WavMagicBytes = 12;

    private readonly FileStream file;
    private readonly ByteSource bytes;

    /// <summary>Waits for a writer.</summary>
    public NamedPipe(string path)
    {
        file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        bytes = new(file, path, leaveOpen: true);
    }

    /// <summary>Each is to be read to its end before the next. There are several if writers follow each other at once.</summary>
    public IEnumerable<Recording> Recordings(RecordingOptions options, Action<string> warn)
    {
        RecordingOpener.Check(options);
        for (bool hasMore = bytes.Ensure(1); hasMore; hasMore = SkipToWav(warn))
        {
            bytes.RestartPosition();
            yield return RecordingOpener.OpenBytes(bytes, path: null, options);
        }
    }

    public void Dispose()
    {
        bytes.Dispose();
        file.Dispose();
    }

    private bool SkipToWav(Action<string> warn)
    {
        for (long skipped = 0; bytes.Ensure(WavMagicBytes); skipped++)
        {
            if (WavHeader.Begins(bytes.Buffered))
            {
                return true;
            }

            if (skipped == MostTagBytes)
            {
                warn($"{bytes.Name}: more follows the end of a recording; it is skipped, up to the next WAV header");
            }

            bytes.Advance(1);
        }

        return false;
    }
}
