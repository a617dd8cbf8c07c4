using Auscult.Formats.Audio;
using Auscult.Formats.Tables;

namespace Auscult.Formats;

/// <summary>Tells a recording's type from its first bytes and starts the reader for it.</summary>
internal static class RecordingOpener
{
    public static Recording Open(string path, RecordingOptions options)
    {
        Check(options);
        return Open(new ByteSource(InputFile.Open(path), path), path, options);
    }

    public static Recording Open(Stream stream, string name, RecordingOptions options)
    {
        Check(options);
        return Open(new ByteSource(stream, name), null, options);
    }

    private static void Check(RecordingOptions options)
    {
        if (options.RateHz is { } rateHz && rateHz is not (>= Limits.LeastRateHz and <= Limits.MostRateHz))
        {
            throw new ArgumentException("--rate must be between 0.01 Hz and 10 MHz");
        }
    }

    private static Recording Open(ByteSource source, string? path, RecordingOptions options)
    {
        Recording? recording = null;
        try
        {
            recording = Start(source, path, options);
            if (path is not null && source.CanSeek)
            {
                recording.Reopen = () => Open(path, options);
            }

            return options.Channel is { } channel && recording.IsAudio ? ChannelChoice.Select(recording, channel) : recording;
        }
        catch
        {
            recording?.Dispose();
            source.Dispose();
            throw;
        }
    }

    private static Recording Start(ByteSource source, string? path, RecordingOptions options)
    {
        InputFile.RequireContent(source);
        source.Ensure(12);
        var head = source.Buffered;
        if (WavHeader.Begins(head))
        {
            return WavHeader.Open(source);
        }

        if (head.StartsWith("fLaC"u8))
        {
            return FlacRecording.Open(source);
        }

        if (path is null && options.RateHz is { } rateHz)
        {
            return new PcmRecording(source, new PcmLayout(PcmKind.Signed, 2, BigEndian: false), rateHz, 1, null);
        }

        if (TextLines.LooksLikeText(source))
        {
            return TableRecording.Open(source, options);
        }

        throw new InputException(source.Name, "is not a recording in a known format; convert it to WAV or FLAC");
    }
}
