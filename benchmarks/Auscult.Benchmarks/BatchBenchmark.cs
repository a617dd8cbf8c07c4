using System.Globalization;
using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Benchmarks;

/// <summary>
/// <c>auscult batch</c> on 10,000 and 100,000 quarter-second files, where its own work shows, and on two long ones.
/// AUSCULT_BATCH_FILES sets another size.
/// </summary>
internal sealed class BatchBenchmark : IBenchmark
{
    private const int RateHz = SyntheticBreathing.RateHz;

    public string Name => "batch";

    public IEnumerable<Figure> Run()
    {
        int most = int.Parse(Environment.GetEnvironmentVariable("AUSCULT_BATCH_FILES") ?? "100000", CultureInfo.InvariantCulture);
        ReadOnlyMemory<float> breaths = new SyntheticBreathing().Samples;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("auscult-");
        string In(string name) => Path.Join(folder.FullName, name);
        try
        {
            WavWriter.Save(In("clip.wav"), breaths[..(RateHz / 4)], RateHz, encoding: WavEncoding.Pcm16);
            foreach (int files in new[] { most / 10, most })
            {
                for (int i = 0; i < files; i++)
                {
                    string person = Directory.CreateDirectory(In($"study {files}/person {i / 365}")).FullName;
                    File.Copy(In("clip.wav"), Path.Join(person, $"day {i % 365}.wav"));
                }

                string[] command = ["batch", In($"study {files}"), "--out", In($"results {files}")];
                ProcessCost first = ProcessCost.OfAuscult(command), again = ProcessCost.OfAuscult(command);
                yield return new($"{files} files", 1000 * first.CpuSeconds / files, "ms of CPU a file", "no more for more files");
                yield return new("peak memory", first.PeakMegabytes, "MB", "the same for more files");
                yield return new("a rerun with nothing to do", 1000 * again.CpuSeconds / files, "ms of CPU a file");
            }

            float[] hour = [.. Enumerable.Range(0, 3600 * RateHz).Select(i => breaths.Span[i % breaths.Length])];
            WavWriter.Save(In("hours/1.wav"), hour, RateHz, encoding: WavEncoding.Pcm16);
            File.Copy(In("hours/1.wav"), In("hours/2.wav"));
            foreach (string mode in new[] { "lung", "body" })
            {
                ProcessCost cost = ProcessCost.OfAuscult("batch", In("hours"), "--out", In(mode), "--mode", mode);
                yield return new($"{mode}, two hours of 8 kHz WAV", cost.CpuSeconds / 2, "s of CPU an hour of sound");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
