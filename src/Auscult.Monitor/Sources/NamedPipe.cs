using Auscult.Formats;
using Auscult.Formats.Audio;

namespace Auscult.Monitor.Sources;

/// <summary>
/// A named pipe that stays open from one writer to the next. To close and open it again would lose a writer that came
/// in between.
/// </summary>
internal sealed class NamedPipe : IDisposable
{
    // More than the tags that follow a file's samples.
    private const int MostTagBytes = 4096;
    private const int WavMagicBytes = 12;

    // With no writer, a read returns at once.
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(20);

    private readonly FileStream file;
    private readonly ByteSource bytes;

    /// <summary>Waits for the first writer.</summary>
    public NamedPipe(string path)
    {
        file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        bytes = new(file, path, leaveOpen: true);
    }

    /// <summary>
    /// From a writer's first bytes until the last writer has gone. Each is to be read to its end before the next. There are
    /// several if writers follow each other at once.
    /// </summary>
    public IEnumerable<Recording> Recordings(RecordingOptions options, Action<string> warn, CancellationToken stop)
    {
        RecordingOpener.Check(options);
        for (bool hasMore = AwaitBytes(stop); hasMore; hasMore = SkipToWav(warn))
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

    private bool AwaitBytes(CancellationToken stop)
    {
        for (bytes.NextWriter(); !bytes.Ensure(1); bytes.NextWriter())
        {
            if (stop.WaitHandle.WaitOne(BetweenLooks))
            {
                return false;
            }
        }

        return true;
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
