using Auscult.Formats;

namespace Auscult.Tests.Formats;

/// <summary>All that a reader gives for one file.</summary>
internal sealed record Reading(double RateHz, string[] Names, double[] Samples, double[] Times, string[] Warnings)
{
    public static Reading Of(string path, RecordingOptions options = null) => Of(Recording.Open(path, options));

    public static Reading Of(byte[] bytes, RecordingOptions options = null) =>
        Of(Recording.Open(new MemoryStream(bytes), "test", options));

    public static Reading Of(Recording recording, int blockFrames = 777)
    {
        using (recording)
        {
            List<double> samples = [], times = [];
            double[] block = new double[blockFrames * recording.Channels], stamps = new double[blockFrames];
            for (int frames; (frames = recording.ReadTimed(block, stamps)) > 0;)
            {
                samples.AddRange(block.AsSpan(0, frames * recording.Channels));
                times.AddRange(stamps.AsSpan(0, frames));
            }

            return new(recording.SampleRateHz, [.. recording.ChannelNames], [.. samples], [.. times], [.. recording.Warnings]);
        }
    }
}

/// <summary>
/// A stream that cannot seek and gives a few bytes at a time. While held open, reading past its end fails the test.
/// </summary>
internal sealed class Pipe(byte[] bytes, int mostAtOnce = 97, bool heldOpen = false) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = base.Read(buffer, offset, Math.Min(count, mostAtOnce));
        Assert.False(heldOpen && read == 0, "waited for bytes that have not arrived");
        return read;
    }
}
