using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Benchmarks;

/// <summary>Reading 16-bit stereo at 44.1 kHz, beside the flac tool. Five minutes are timed, and scaled to an hour.</summary>
internal sealed class DecodingBenchmark : IBenchmark
{
    private const int RateHz = 44_100, Seconds = 300, Rounds = 4;
    private const string Unit = "s of CPU an hour";

    public string Name => "decoding";

    public IEnumerable<Figure> Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("auscult-");
        try
        {
            string wav = Path.Join(folder.FullName, "sound.wav"), flac = Path.Join(folder.FullName, "sound.flac");
            Write(wav);
            yield return new("WAV, one channel as for analysis", AnHour(() => Read(wav, mono: true)), Unit, "< 1");
            yield return new("WAV, both channels", AnHour(() => Read(wav, mono: false)), Unit, "< 1");
            foreach (string level in new[] { "-5", "-8" })
            {
                ProcessCost.Of("flac", level, "--silent", "--force", "--no-md5-sum", "-o", flac, wav);
                yield return new($"FLAC {level}, one channel as for analysis", AnHour(() => Read(flac, mono: true)), Unit);
                yield return new($"FLAC {level}, both channels", AnHour(() => Read(flac, mono: false)), Unit);

                // The file has no MD5, so the tool checks each frame's CRC and no more, as we do.
                yield return new(
                    "flac -t, both channels", AnHour(() => ProcessCost.Of("flac", "-t", "--silent", flac).CpuSeconds), Unit);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double AnHour(Func<double> cpuSeconds) => Enumerable.Range(0, Rounds).Min(_ => cpuSeconds()) * 3600 / Seconds;

    // Two microphones hear the same breathing, each with noise of its own, so that FLAC has real work in both channels.
    private static void Write(string path)
    {
        float[] breaths = Resampler.Between(SyntheticBreathing.RateHz, RateHz).Run(new SyntheticBreathing().Samples.Span);
        var samples = new float[2 * Seconds * RateHz];
        SeededRandom.For(1).FillNoise(samples);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = (0.001f * samples[i]) + breaths[i / 2 % breaths.Length];
        }

        WavWriter.Save(path, samples, RateHz, channels: 2, WavEncoding.Pcm16);
    }

    private static double Read(string path, bool mono)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        using Recording recording = mono ? Recording.Open(path).Mono() : Recording.Open(path);
        var block = new float[8192];
        long frames = 0;
        for (int count; (count = recording.Read(block)) > 0;)
        {
            frames += count;
        }

        return frames == Seconds * RateHz ? (Environment.CpuUsage.TotalTime - before).TotalSeconds
            : throw new InvalidOperationException("the benchmark's recording was not read whole");
    }
}
