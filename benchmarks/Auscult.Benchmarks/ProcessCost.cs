using System.Diagnostics;
using System.Globalization;

namespace Auscult.Benchmarks;

/// <summary>What a program took from start to end, as GNU time measures it.</summary>
internal sealed record ProcessCost(double CpuSeconds, double PeakMegabytes)
{
    public static ProcessCost OfAuscult(params string[] args) =>
        Of(["dotnet", Path.Join(AppContext.BaseDirectory, "Auscult.Cli.dll"), .. args]);

    public static ProcessCost Of(params string[] command)
    {
        using Process process = Process.Start(new ProcessStartInfo("/usr/bin/time", ["--format=%U %S %M", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task draining = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        string errors = process.StandardError.ReadToEnd().TrimEnd();
        process.WaitForExit();
        draining.Wait();
        double[] figures = process.ExitCode == 0
            ? [.. errors.Split('\n')[^1].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))]
            : throw new InvalidOperationException($"{command[0]} failed: {errors}");
        return new(figures[0] + figures[1], figures[2] * 1024 / 1e6);
    }
}
