using System.Diagnostics;
using System.Runtime.InteropServices;
using Auscult.Harness;
using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Benchmarks;

/// <summary>The whole of <c>auscult analyze</c>, start-up included, on 16-bit WAV files of the demo's breathing.</summary>
internal sealed class JobBenchmark : IBenchmark
{
    private const double Hour = 3600;
    private const int Rounds = 5;

    private static readonly Build Tool = new("tool", ["dotnet", Path.Join(AppContext.BaseDirectory, "Auscult.Cli.dll")]);

    public string Name => "job";

    public IEnumerable<Figure> Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("auscult-");
        try
        {
            string Make(double seconds, int rateHz = 8000, int channels = 1) =>
                Write(Path.Join(folder.FullName, "sound.wav"), seconds, rateHz, channels);

            string clip = Make(10);
            foreach (Build build in Builds())
            {
                yield return new($"{build.Name}: a 10 s clip", Best(9, build, clip).Seconds, "s", "< 0.5");
            }

            string hour = Make(Hour);
            foreach (Figure figure in BesideScipy(hour))
            {
                yield return figure;
            }

            foreach (string mode in (string[])["lung", "body", "chest"])
            {
                double seconds = Best(3, Tool, hour, "--threads", "1", "--mode", mode).Seconds;
                yield return new($"tool: {mode}, an hour of 8 kHz, one thread", seconds, "s");
            }

            string stereo = Make(Hour, 44_100, 2);
            foreach (string threads in (string[])["1", "2"])
            {
                double seconds = Best(3, Tool, stereo, "--threads", threads).Seconds;
                yield return new($"tool: lung, an hour of 44.1 kHz stereo, --threads {threads}", seconds, "s");
            }

            string day = Make(24 * Hour);
            foreach (string mode in (string[])["lung", "chest"])
            {
                var (seconds, megabytes) = Best(1, Tool, day, "--threads", "2", "--mode", mode);
                yield return new($"tool: {mode}, a day of 8 kHz, two threads", seconds, "s");
                yield return new("its peak memory", megabytes, "MB", "< 150");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The tool, and the single executable if <c>build-executables</c> has made it.</summary>
    private static Build[] Builds()
    {
        string name = OperatingSystem.IsWindows() ? "auscult.exe" : "auscult";
        string executable = Path.Join(ChipImage.Repository, "artifacts", RuntimeInformation.RuntimeIdentifier, name);
        return File.Exists(executable) ? [Tool, new("executable", [executable])] : [Tool];
    }

    /// <summary>All take turns, so that a busy spell of the machine does not fall on one of them.</summary>
    private static IEnumerable<Figure> BesideScipy(string hour)
    {
        (string Mode, string Target)[] modes = [("lung", "<= 3"), ("chest", "<= 6")];
        var jobs = (from build in Builds() from mode in modes select (Build: build, mode.Mode, mode.Target)).ToArray();
        var runs = jobs.Select(_ => new List<(double Seconds, double Megabytes)>()).ToArray();
        List<double?> scipyRuns = [];
        for (int round = 0; round < Rounds; round++)
        {
            scipyRuns.Add(SignalBenchmark.Scipy());
            for (int i = 0; i < jobs.Length; i++)
            {
                runs[i].Add(Analyze(jobs[i].Build, [hour, "--threads", "2", "--mode", jobs[i].Mode]));
            }
        }

        double? scipy = scipyRuns.Min();
        if (scipy is not null)
        {
            yield return new("scipy's log-mel of an hour of 8 kHz", scipy.Value, "s");
        }

        foreach (var (job, taken) in jobs.Zip(runs))
        {
            double seconds = taken.Min(run => run.Seconds);
            yield return new($"{job.Build.Name}: {job.Mode}, an hour of 8 kHz, two threads", seconds, "s");
            yield return new("its slowest round", taken.Max(run => run.Seconds), "s");
            yield return new("its peak memory", taken.Max(run => run.Megabytes), "MB", "< 150");
            if (scipy is not null)
            {
                yield return new("its time over scipy's", seconds / scipy.Value, "x", job.Target);
            }
        }
    }

    private static string Write(string path, double seconds, int rateHz, int channels)
    {
        float[] breaths = Resampler.Between(SyntheticBreathing.RateHz, rateHz).Run(new SyntheticBreathing().Samples.Span);
        float[] block = [.. breaths.SelectMany(sample => Enumerable.Repeat(sample, channels))];
        using FileStream file = File.Create(path);
        using var writer = new WavWriter(file, rateHz, channels, WavEncoding.Pcm16);
        for (long left = (long)(seconds * rateHz) * channels; left > 0; left -= block.Length)
        {
            writer.Write(block.AsSpan(0, (int)Math.Min(left, block.Length)));
        }

        return path;
    }

    private static (double Seconds, double Megabytes) Best(int rounds, Build build, params string[] args) =>
        Enumerable.Range(0, rounds).Select(_ => Analyze(build, args)).Min();

    private static (double Seconds, double Megabytes) Analyze(Build build, string[] args)
    {
        string[] arguments = [.. build.Command[1..], "analyze", "--format", "csv", .. args];
        long began = Stopwatch.GetTimestamp(), peakBytes = 0;
        using Process process =
            Process.Start(new ProcessStartInfo(build.Command[0], arguments) { RedirectStandardOutput = true })!;
        Task draining = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        while (!process.WaitForExit(100))
        {
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        }

        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        draining.Wait();
        return process.ExitCode == 0 ? (seconds, peakBytes / 1e6) : throw new InvalidOperationException("the tool failed");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended since we last looked.
            return 0;
        }
    }

    private sealed record Build(string Name, string[] Command);
}
