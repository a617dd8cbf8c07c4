using System.ComponentModel;
using System.Diagnostics;

namespace Auscult.Formats.Audio;

/// <summary>A file that ffmpeg, if installed, decodes into a pipe for us.</summary>
internal sealed class FfmpegRecording : Recording
{
    private readonly Decoder decoder;
    private readonly Recording samples;

    private FfmpegRecording(Decoder decoder, Recording samples)
        : base(samples.Name, samples.SampleRateHz, samples.Channels, null) => (this.decoder, this.samples) = (decoder, samples);

    /// <summary>The ffmpeg demuxer for a file that starts so, and what to call the file; null if none.</summary>
    public static (string Demuxer, string Kind)? Recognise(ReadOnlySpan<byte> head) => head switch
    {
        { Length: < 12 } => null,
        _ when head[4..].StartsWith("ftyp"u8) && !IsPicture(head[8..12]) => ("mov", "an M4A or MP4 file"),
        [0x1A, 0x45, 0xDF, 0xA3, ..] => ("matroska", "a WebM or Matroska file"),
        [0xFF, 0xF1 or 0xF9, ..] => ("aac", "an AAC file"),
        [0x30, 0x26, 0xB2, 0x75, ..] => ("asf", "a WMA file"),
        _ when head.StartsWith("FORM"u8) && head[8..].StartsWith("AIF"u8) => ("aiff", "an AIFF file"),
        _ when head.StartsWith("#!AMR"u8) => ("amr", "an AMR file"),
        _ when head.StartsWith("caff\0"u8) => ("caf", "a CAF file"),
        _ when head.StartsWith(".snd\0"u8) => ("au", "an AU file"),
        _ when head.StartsWith("riff."u8) => ("w64", "a Wave64 file"),
        _ => null,
    };

    /// <summary>Decodes the file at the path or, without one, what is left in the source.</summary>
    public static Recording Open(ByteSource source, string? path, string demuxer, string kind)
    {
        var decoder = new Decoder(source, source.CanSeek ? path : null, demuxer, kind);
        try
        {
            var output = new ByteSource(decoder.Output, source.Name);
            if (!output.Ensure(256))
            {
                decoder.Finish();
            }

            return WavHeader.Begins(output.Buffered) ? new FfmpegRecording(decoder, WavHeader.Open(output, null))
                : throw InputFile.CutBeforeSamples(source.Name);
        }
        catch
        {
            decoder.Dispose();
            throw;
        }
    }

    public override int Read(Span<float> block) => Checked(samples.Read(block), block.Length >= Channels);

    internal override int ReadChannel(int channel, Span<float> block) =>
        Checked(samples.ReadChannel(channel, block), !block.IsEmpty);

    protected override void Dispose(bool disposing)
    {
        decoder.Dispose();
        samples.Dispose();
        base.Dispose(disposing);
    }

    private static bool IsPicture(ReadOnlySpan<byte> brand) =>
        brand.StartsWith("hei"u8) || brand.StartsWith("mif"u8) || brand.StartsWith("avi"u8);

    private int Checked(int frames, bool hadRoom)
    {
        if (frames == 0 && hadRoom && decoder.Finish() is { } complaint)
        {
            Warn($"may be damaged or cut short; ffmpeg says: {complaint}");
        }

        return frames;
    }

    private sealed class Decoder : IDisposable
    {
        private readonly ByteSource source;
        private readonly Process process;
        private readonly string? copy;
        private readonly Task<string?> complaint;
        private bool disposed;

        public Decoder(ByteSource source, string? path, string demuxer, string kind)
        {
            this.source = source;
            try
            {
                // The index of an MP4 file is often at its end, out of a pipe's reach.
                if (path is null && demuxer == "mov")
                {
                    path = copy = Path.GetTempFileName();
                    using var file = File.OpenWrite(copy);
                    source.CopyTo(file);
                }

                // With the demuxer and protocols fixed, no file can act as a playlist that opens other files or hosts.
                string[] arguments =
                [
                    "-nostdin", "-v", "error", "-protocol_whitelist", "file,pipe", "-f", demuxer,
                    "-i", path is null ? "pipe:0" : $"file:{Path.GetFullPath(path)}",
                    "-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f32le", "-f", "wav", "pipe:1",
                ];
                process = Process.Start(new ProcessStartInfo("ffmpeg", arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                })!;
            }
            catch (Exception e) when (e is Win32Exception or IOException or InputException)
            {
                DeleteCopy();
                throw e as InputException ?? new InputException(source.Name, e is IOException ? $"cannot be read: {e.Message}"
                    : $"is {kind}, which needs ffmpeg, and ffmpeg is not on PATH; install it, or convert the file to WAV", e);
            }

            complaint = Task.Factory.StartNew(FirstComplaint, TaskCreationOptions.LongRunning);
            if (path is null)
            {
                new Thread(Feed) { IsBackground = true }.Start();
            }
        }

        public Stream Output => process.StandardOutput.BaseStream;

        /// <summary>Waits for the end, and gives what ffmpeg complained of on its way to success.</summary>
        public string? Finish()
        {
            process.WaitForExit();
            return process.ExitCode == 0 ? complaint.Result : throw new InputException(
                source.Name, $"is damaged or holds no sound (ffmpeg says: {complaint.Result ?? "nothing"}); copy it again");
        }

        public void Dispose()
        {
            if (!disposed)
            {
                disposed = true;
                process.Kill();
                process.WaitForExit();
                process.Dispose();
                source.Dispose();
                DeleteCopy();
            }
        }

        private void DeleteCopy()
        {
            if (copy is not null)
            {
                File.Delete(copy);
            }
        }

        // Its lines start with a memory address, which would make each run's output differ.
        private string? FirstComplaint()
        {
            using var errors = process.StandardError;
            string? first = errors.ReadLine();
            errors.BaseStream.CopyTo(Stream.Null);
            return first is ['[', ..] ? first[(first.IndexOf(']', StringComparison.Ordinal) + 1)..].Trim() : first;
        }

        private void Feed()
        {
            try
            {
                using var input = process.StandardInput.BaseStream;
                source.CopyTo(input);
            }
            catch (Exception e) when (e is IOException or InvalidOperationException or InputException)
            {
                // ffmpeg or the reader stopped first; the exit status tells the rest.
            }
        }
    }
}
