using System.Security.Cryptography;
using Auscult.Formats;

namespace Auscult.Tests.Formats;

public sealed class FlacTests : IDisposable
{
    private readonly Scratch scratch = new();

    [SkippableFact]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Security", "CA5351", Justification = "FLAC defines its signature as MD5.")]
    public void TheTestBenchMatchesItsOwnSignatures()
    {
        string[] files = Directory.GetFiles(Needs.Shared("data/formats/flac"));
        Assert.NotEmpty(files);
        foreach (string path in files)
        {
            byte[] file = File.ReadAllBytes(path);
            int bits = (((file[20] & 1) << 4) | (file[21] >> 4)) + 1, width = (bits + 7) / 8;
            using var recording = Recording.Open(path);
            float[] samples = recording.ReadToEnd();
            var stored = new byte[samples.Length * width];
            for (int i = 0; i < stored.Length; i++)
            {
                stored[i] = (byte)((int)(samples[i / width] * (1 << (bits - 1))) >> (8 * (i % width)));
            }

            Assert.True(MD5.HashData(stored).AsSpan().SequenceEqual(file.AsSpan(26, 16)), path);
            Assert.Empty(recording.Warnings);
        }
    }

    [SkippableTheory]
    [InlineData("pcm_s16le", "-0")]
    [InlineData("pcm_s16le", "-5")]
    [InlineData("pcm_s16le", "-8 -b 1001")]
    [InlineData("pcm_s16le", "--lax -l 32 -b 16384")]
    [InlineData("pcm_s24le", "-8")]
    [InlineData("pcm_s32le", "-5")]
    public void EveryChannelOfEveryEncodingIsExact(string codec, string options)
    {
        // The channels drift in and out of likeness, so that the encoder uses every stereo layout.
        string plain = scratch.Write("in.wav", Sounds.Wav(Sounds.Glide(16000, 4, 2), 16000, 2));
        string wav = Sounds.Convert(plain,
            $"-af aeval=val(0)*min(1\\,t)+val(1)*max(0\\,1-t)|val(0)*min(1\\,4-t)+val(1)*0.01 -c:a {codec}", scratch["deep.wav"]);
        Shell.Run(Needs.Program("flac"), ["-s", .. options.Split(' '), wav, "-o", scratch["a.flac"]]).Succeeded();
        foreach (string channel in new[] { null, "1", "2" })
        {
            float[] expected = Sounds.ReadAll(Recording.Open(wav, new() { Channel = channel }));
            Assert.True(expected.SequenceEqual(Sounds.ReadAll(Recording.Open(scratch["a.flac"], new() { Channel = channel }))));
        }
    }

    [Fact]
    public void APipeAndATaggedFileGiveTheSame()
    {
        byte[] flac = File.ReadAllBytes(Needs.Fixture("formats/glide.flac"));
        double[] expected = Reading.Of(Needs.Fixture("formats/glide.wav")).Samples;
        Assert.Equal(expected, Reading.Of(Recording.Open(new Pipe(flac), "-")).Samples);
        Assert.Equal(expected, Reading.Of([.. "ID3\u0003\0\0\0\0\0\u0002ab"u8, .. flac, .. "TAG"u8, .. new byte[125]]).Samples);
    }

    [Fact]
    public void ACutFileGivesItsWholeFramesAndADamagedOneAnError()
    {
        byte[] flac = File.ReadAllBytes(Needs.Fixture("formats/glide.flac"));
        var cut = Reading.Of(flac[..^300]);
        Assert.Equal(Reading.Of(flac).Samples[..cut.Samples.Length], cut.Samples);
        Assert.Contains("cut short", Assert.Single(cut.Warnings));
        flac[flac.Length / 2] ^= 1;
        Assert.Contains("is damaged at 0.", Assert.Throws<InputException>(() => Reading.Of(flac)).Message);
    }

    public void Dispose() => scratch.Dispose();
}
