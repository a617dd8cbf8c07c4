using System.Buffers.Binary;
using System.Text.Json;
using Auscult.Formats;
using CsCheck;

namespace Auscult.Tests.Formats;

public sealed class WavTests : IDisposable
{
    private readonly Scratch scratch = new();

    [SkippableFact]
    public void OtherProjectsFilesMatchTheirReferenceSampleForSample()
    {
        string folder = Needs.Shared("data/formats/wav");
        using var expected = JsonDocument.Parse(File.ReadAllText(Needs.Fixture("formats/wav.json")));
        var files = expected.RootElement.EnumerateObject().ToList();
        Assert.Equal(Directory.GetFiles(folder).Length - 2, files.Count);
        foreach (var file in files)
        {
            using var recording = Recording.Open(Path.Combine(folder, file.Name));
            byte[] samples = [.. recording.ReadToEnd().SelectMany(BitConverter.GetBytes)];
            string digest = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(samples))[..16];
            Assert.Equal(
                $"{file.Name} {file.Value}", $"{file.Name} {recording.SampleRateHz} Hz, {recording.Channels} ch, {digest}");
            Assert.Equal(file.Name.Contains("early-eof", StringComparison.Ordinal) ? 1 : 0, recording.Warnings.Count);
        }
    }

    [SkippableTheory]
    [InlineData("early-eof-no-data")]
    [InlineData("incomplete-chunk")]
    public void AFileCutBeforeItsSamplesIsAnError(string name)
    {
        string path = Needs.Shared($"data/formats/wav/scipy-44100Hz-le-1ch-4bytes-{name}.wav");
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Recording.Open(path)).Message);
    }

    [SkippableTheory]
    [InlineData("-c:a pcm_alaw")]
    [InlineData("-c:a pcm_mulaw")]
    [InlineData("-c:a pcm_s24le -rf64 always")]
    [InlineData("-c:a adpcm_ima_wav")]
    public void FfmpegsFilesReadAsFfmpegReadsThem(string options)
    {
        string path =
            Sounds.Convert(scratch.Write("in.wav", Sounds.Wav(Sounds.Glide(8000, 1, 2), 8000, 2)), options, scratch["out.wav"]);
        Assert.Equal(Sounds.DecodedByFfmpeg(path, scratch), Sounds.ReadAll(Recording.Open(path)));
    }

    [SkippableTheory]
    [InlineData(WavEncoding.Float)]
    [InlineData(WavEncoding.Pcm16)]
    public void SoxReadsWhatWeWrite(WavEncoding encoding)
    {
        float[] samples = Sounds.Glide(8000, 0.5, 3);
        WavWriter.Save(scratch["ours.wav"], samples, 8000, 3, encoding);
        Assert.Empty(Shell.Run(Needs.Program("sox"), scratch["ours.wav"], "-t", "f32", scratch["sox.raw"]).Succeeded().Error);
        Assert.Equal(samples.SelectMany(BitConverter.GetBytes), File.ReadAllBytes(scratch["sox.raw"]));
    }

    [Fact]
    public void AnyChannelComesBackThroughAPipeInAnyBlocks() =>
        Gen.Select(Gen.Int[1, 5], Gen.Int[1, 700], Gen.Int[1, 300], Gen.Bool).Holds((channels, frames, block, isFloat) =>
        {
            float[] samples = Sounds.Glide(frames, 1, channels);
            byte[] wav = Sounds.Wav(samples, 8000, channels, isFloat ? WavEncoding.Float : WavEncoding.Pcm16);
            int channel = block % channels;
            var reading = Reading.Of(Recording.Open(new Pipe(wav, block), "-", new() { Channel = $"{channel + 1}" }), block);
            Assert.Equal(samples.Where((_, i) => i % channels == channel).Select(sample => (double)sample), reading.Samples);
        }, iter: 100);

    [Theory]
    [InlineData(0u)]
    [InlineData(0x7FFFF000u)]
    [InlineData(uint.MaxValue)]
    public void AStreamOfUnknownLengthGivesWhatHasArrived(uint size)
    {
        float[] samples = Sounds.Glide(8000, 0.1);
        byte[] wav = Sounds.Wav(samples, 8000);
        BinaryPrimitives.WriteUInt32LittleEndian(wav.AsSpan(wav.Length - (2 * samples.Length) - 4), size);
        Assert.Equal(800, Recording.Open(new Pipe(wav, 9999, heldOpen: true), "-").Read(new float[8000]));
        var reading = Reading.Of(Recording.Open(new Pipe(wav), "-"));
        Assert.Equal(800, reading.Samples.Length);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void ARawStreamNeedsARateAndAPipedColumnIsNotTakenForOne()
    {
        byte[] raw = [0xFF, 0xF1, 0, 0x40, .. new byte[400]];
        Assert.Equal([-3585 / 32768.0, 0.5, 0], Reading.Of(raw, new() { RateHz = 8000 }).Samples[..3]);
        Assert.EndsWith("give their rate", Assert.Throws<InputException>(() => Reading.Of(raw[2..])).Message);
        Assert.Equal([1.5, 2, 3], Reading.Of("1.5\n2\n3\n"u8.ToArray(), new() { RateHz = 125 }).Samples);
    }

    // ALSA puts samples in the low bits, with the sign or zeros above them.
    [Theory]
    [InlineData(24, 4, 8, -1)]
    [InlineData(24, 4, 8, 0xFFFFFF)]
    [InlineData(24, 4, 16, -1)]
    [InlineData(20, 4, 4, -1)]
    [InlineData(20, 3, 8, -1)]
    public void SamplesMayLieAtEitherEndOfALargerContainer(byte bits, byte bytes, int shift, int mask)
    {
        float[] samples = Sounds.Glide(8000, 0.5);
        byte[] data = [.. samples.SelectMany(sample => BitConverter.GetBytes(((int)(sample * 32768) << shift) & mask)[..bytes])];
        byte[] wav =
        [
            .. "RIFF\0\0\0\0WAVEfmt "u8, 16, 0, 0, 0, 1, 0, 1, 0, .. BitConverter.GetBytes(8000),
            .. BitConverter.GetBytes(8000 * bytes), bytes, 0, bits, 0, .. "data"u8, .. BitConverter.GetBytes(data.Length),
            .. data,
        ];
        using var recording = Recording.Open(new Pipe(wav), "-");
        Assert.Equal(samples, recording.ReadToEnd());
        Assert.Equal(Math.Pow(2, 1 - bits), recording.Info.StepSize);
        Assert.Empty(recording.Warnings);
    }

    [SkippableTheory]
    [InlineData("-b 24 -e signed")]
    [InlineData("-b 32 -e signed")]
    [InlineData("-b 32 -e float")]
    public void SoxsBigEndianFilesAreRead(string options)
    {
        float[] samples = Sounds.Glide(8000, 0.5, 3);
        string wav = scratch.Write("in.wav", Sounds.Wav(samples, 8000, 3));
        Shell.Run(Needs.Program("sox"), [wav, "-B", .. options.Split(' '), scratch["out.wav"]]).Succeeded();
        Assert.Equal(samples, Sounds.ReadAll(Recording.Open(scratch["out.wav"])));
    }

    [SkippableTheory]
    [InlineData("adpcm_ima_wav")]
    [InlineData("adpcm_ms")]
    public void AnAdpcmHeaderThatDisagreesWithItsFileIsReported(string codec)
    {
        string wav = scratch.Write("in.wav", Sounds.Wav(Sounds.Glide(8000, 5), 8000));
        byte[] file = File.ReadAllBytes(Sounds.Convert(wav, $"-c:a {codec}", scratch["out.wav"]));
        Assert.Contains("cut short", Reading.Of(scratch.Write("cut.wav", file[..9000])).Warnings[0]);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(file.AsSpan().IndexOf("data"u8) + 4), 4096);
        Assert.Contains("s more than its header", Assert.Single(Reading.Of(scratch.Write("stale.wav", file)).Warnings));
    }

    [Fact]
    public void NaNIsSilenceWithAWarning()
    {
        var reading =
            Reading.Of(Sounds.Wav([0.5f, float.NaN, .. new float[40], float.NegativeInfinity], 8000, 1, WavEncoding.Float));
        Assert.Equal(0.5, reading.Samples.Sum());
        Assert.Contains("NaN", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void PastFourGigabytesTheFileIsRf64AndReadsToItsEnd()
    {
        const int Blocks = 1025;
        var silence = new float[1 << 20];
        var stream = new HeadOnlyStream();
        using (var writer = new WavWriter(stream, 48000))
        {
            for (int i = 0; i < Blocks; i++)
            {
                writer.Write(silence);
            }
        }

        Assert.Equal("RF64"u8.ToArray(), stream.Head[..4]);
        stream.Position = 0;
        using var recording = Recording.Open(stream, "large");
        long frames = 0;
        for (int count; (count = recording.Read(silence)) > 0;)
        {
            frames += count;
        }

        Assert.Equal((Blocks * (1L << 20), frames), (frames, recording.Frames.Value));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void ALengthThatWrappedRoundAtFourGigabytesIsUnwrapped()
    {
        var stream = new HeadOnlyStream();
        stream.Write(Sounds.Wav(new float[1000], 8000).AsSpan());
        stream.Position += 1L << 32;
        stream.Write(ReadOnlySpan<byte>.Empty);
        stream.Position = 0;
        using var recording = Recording.Open(stream, "large");
        Assert.Equal((1L << 31) + 1000, recording.Frames);
    }

    [Fact]
    public void SoundPastTheStatedLengthIsReportedButAChunkThereIsNot()
    {
        byte[] wav = Sounds.Wav(Sounds.Glide(8000, 0.5), 8000);
        Assert.Contains("holds 2 s more", Assert.Single(Reading.Of([.. wav, .. new byte[32000]]).Warnings));
        var tagged = Reading.Of([.. wav, .. "LIST"u8, .. BitConverter.GetBytes(32000), .. new byte[32000]]);
        Assert.Equal(Reading.Of(wav).Samples, tagged.Samples);
        Assert.Empty(tagged.Warnings);
    }

    [Theory]
    [InlineData(58, 0xFFFF, "channels")]
    [InlineData(62, 0x7FFF, "sample rate")]
    [InlineData(18, 0x7FFF, "limit of 16 MB")]
    public void AHeaderPastTheLimitsIsRefused(int offset, int value, string expected)
    {
        byte[] wav = Sounds.Wav(new float[100], 8000);
        BinaryPrimitives.WriteUInt16LittleEndian(wav.AsSpan(offset), (ushort)value);
        Assert.Contains(expected, Assert.Throws<InputException>(() => Reading.Of(wav)).Message);
    }

    public void Dispose() => scratch.Dispose();

    // Keeps its first bytes and only the length of the rest, which reads as zeros.
    private sealed class HeadOnlyStream : MemoryStream
    {
        private long length;

        public byte[] Head { get; } = new byte[128];

        public override long Length => length;

        public override long Position { get; set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            var room = Head.AsSpan((int)Math.Min(Position, Head.Length));
            buffer[..Math.Min(room.Length, buffer.Length)].CopyTo(room);
            length = Math.Max(length, Position += buffer.Length);
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            count = (int)Math.Min(count, length - Position);
            Array.Clear(buffer, offset, count);
            Head.AsSpan((int)Math.Min(Position, Head.Length)).CopyTo(buffer.AsSpan(offset));
            Position += count;
            return count;
        }
    }
}
