using System.Globalization;
using Auscult.Formats.Audio;
using Auscult.Formats.Clock;
using Auscult.Formats.Medical;
using Auscult.Formats.Tables;

namespace Auscult.Formats;

/// <summary>Tells a recording's type from its first bytes and starts the reader for it.</summary>
internal static class RecordingOpener
{
    public static Recording Open(string path, RecordingOptions options)
    {
        Check(options);
        return OpenBytes(new ByteSource(InputFile.Open(path), path), path, options);
    }

    public static Recording Open(Stream stream, string name, RecordingOptions options)
    {
        Check(options);
        return OpenBytes(new ByteSource(stream, name), null, options);
    }

    /// <summary>Whether the first bytes are those of an audio, EDF or BDF file.</summary>
    public static bool HasKnownMagic(ByteSource source) => source.Ensure(12)
        && (WavHeader.Begins(source.Buffered) || source.Buffered.StartsWith("fLaC"u8) || source.Buffered.StartsWith("OggS"u8)
            || source.Buffered.StartsWith("ID3"u8) || EdfHeader.Begins(source)
            || FfmpegRecording.Recognise(source.Buffered) is not null);

    /// <summary>The WFDB header that describes a signal file, if one lies beside it.</summary>
    public static string? HeaderBeside(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".DAT" or ".MAT" && Path.ChangeExtension(path, ".hea") is var header
            && File.Exists(header) ? header : null;

    public static void Check(RecordingOptions options)
    {
        if (options.RateHz is { } rateHz && rateHz is not (>= Limits.LeastRateHz and <= Limits.MostRateHz))
        {
            throw new ArgumentException($"the sample rate{Hints.For(Remedy.Rate)} must be between 0.01 Hz and 10 MHz");
        }

        if (options.TimeZone is { } zone)
        {
            TimeZones.Check(zone);
        }
    }

    /// <summary>With options that have been checked. The path is null for a stream.</summary>
    public static Recording OpenBytes(ByteSource source, string? path, RecordingOptions options)
    {
        Recording? recording = null;
        try
        {
            bool isFile = path is not null && source.CanSeek;
            recording = Start(source, path, options);
            recording.Reopen = isFile ? () => Open(path!, options) : null;
            recording.StartedAt = StartChoice.Of(recording, path, options);
            if (options.RateHz is { } rateHz && Math.Abs((rateHz / recording.SampleRateHz) - 1) > 1e-6)
            {
                recording.Warn(string.Create(
                    CultureInfo.InvariantCulture,
                    $"states its own rate, {recording.SampleRateHz:G8} Hz; the given rate{Hints.For(Remedy.Rate)} is not used"));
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
        if (path is not null && HeaderBeside(path) is { } headerPath)
        {
            source.Dispose();
            return FromText(TextTable.OpenLines(headerPath), path, headerPath, options, isPipe: false);
        }

        if (path is not null && source.CanSeek && WfdbSound.Of(path) is { } pair)
        {
            source.Dispose();
            return pair.IsElsewhere(path, options.Channel) ? WfdbRecording.Open(path, pair.HeaderPath, pair.Header, options)
                : StartSound(pair, path);
        }

        return StartByContent(source, path, options);
    }

    private static Recording StartSound(WfdbSound pair, string name)
    {
        var source = new ByteSource(InputFile.Open(pair.WavPath), name);
        try
        {
            var sound = StartByContent(source, pair.WavPath, new());
            pair.Describe(sound);
            return sound;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    private static Recording StartByContent(ByteSource source, string? path, RecordingOptions options)
    {
        Id3Tag.Skip(source);
        source.Ensure(12);
        if (source.Position > 0 && FfmpegRecording.Recognise(source.Buffered) is null)
        {
            source.SkipZeros();
            source.Ensure(12);
        }

        if (WavHeader.Begins(source.Buffered))
        {
            return WavHeader.Open(source, path);
        }

        if (source.Buffered.StartsWith("fLaC"u8))
        {
            return FlacRecording.Open(source);
        }

        return source.Buffered.StartsWith("OggS"u8) ? OggRecording.Open(source, path) : StartOther(source, path, options);
    }

    private static Recording StartOther(ByteSource source, string? path, RecordingOptions options)
    {
        // Raw samples can look like the short marks of other formats, so those are not looked for in them.
        bool mayBeRaw = path is null || !source.CanSeek || Path.GetExtension(path).ToUpperInvariant() is ".RAW" or ".PCM";
        if (mayBeRaw && options.RateHz is { } rateHz && source.Position == 0 && !IsPlainNumbers(source))
        {
            return new PcmRecording(source, new PcmLayout(PcmKind.Signed, 2, BigEndian: false), rateHz, 1, null)
            {
                StepSize = 1.0 / 32768,
            };
        }

        if (EdfHeader.Begins(source))
        {
            return EdfRecording.Open(source, options);
        }

        if (FfmpegRecording.Recognise(source.Buffered) is var (demuxer, kind))
        {
            return FfmpegRecording.Open(source, path, demuxer, kind);
        }

        if (source.Position == 0 && TextLines.LooksLikeText(source))
        {
            return FromText(new TextLines(source), source.Name, path, options, !source.CanSeek);
        }

        return Mp3Recording.TryOpen(source, path) ?? throw new InputException(
            source.Name,
            mayBeRaw ? $"is not a recording in a known format; for raw 16-bit samples, give their rate{Hints.For(Remedy.Rate)}"
                : "is not a recording in a known format, or is damaged; convert it to WAV or FLAC");
    }

    private static Recording FromText(TextLines lines, string name, string? path, RecordingOptions options, bool isPipe)
    {
        try
        {
            if (WfdbHeader.Parse(lines.Name, lines.Head) is not { } header)
            {
                return TableRecording.Open(lines, options, isPipe);
            }

            lines.Dispose();
            return WfdbRecording.Open(name, path, header, options);
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    // A column of numbers piped in with a rate must not be played as samples.
    private static bool IsPlainNumbers(ByteSource source)
    {
        source.Ensure(128);
        var start = source.Buffered[..Math.Min(128, source.Buffered.Length)];
        start = start.StartsWith("\uFEFF"u8) ? start[3..] : start;
        return System.Text.Ascii.IsValid(start) && !start.ContainsAnyInRange((byte)0, (byte)8)
            && !start.ContainsAnyInRange((byte)14, (byte)31)
            && start.ContainsAny((byte)'\n', (byte)'\r') && start.ContainsAnyInRange((byte)'0', (byte)'9');
    }
}
