using System.Diagnostics;

namespace Auscult.Tests.Support;

internal sealed record Outcome(int Status, string Out, string Error)
{
    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public string[] ErrorLines => Error.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public Outcome Succeeded()
    {
        Assert.True(Status == 0, $"exit status {Status}: {Error}{Out}");
        return this;
    }

    /// <summary>Asserts the status and that there is exactly one line of error, and returns it.</summary>
    public string FailedWith(int status)
    {
        Assert.True(Status == status, $"exit status {Status}, not {status}: {Error}");
        return Assert.Single(ErrorLines, line => line.StartsWith("error: ", StringComparison.Ordinal));
    }
}

/// <summary>Runs the tool, or another program, as a user would.</summary>
internal static class Shell
{
    public static Outcome Auscult(params string[] args) => Run(AuscultStart(args));

    public static Outcome AuscultIn(string folder, params string[] args)
    {
        ProcessStartInfo start = AuscultStart(args);
        start.WorkingDirectory = folder;
        return Run(start);
    }

    public static Outcome Run(string program, params string[] args) => Run(new ProcessStartInfo(program, args));

    public static ProcessStartInfo AuscultStart(params string[] args) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "Auscult.Cli.dll"), .. args]);

    public static Outcome Run(ProcessStartInfo start, byte[] input = null)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var output = Drain(process.StandardOutput);
        var error = Drain(process.StandardError);
        try
        {
            process.StandardInput.BaseStream.Write(input ?? []);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // The program refused its input before reading all of it; its status tells.
        }

        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{start.FileName} hangs");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }

    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, TaskCreationOptions.LongRunning);
}
