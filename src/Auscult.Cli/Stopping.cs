using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;

namespace Auscult.Cli;

/// <summary>While a command runs: ends it on a signal, or when its output closes, and leaves no half-written file.</summary>
internal sealed class Stopping : IDisposable
{
    private static readonly string[] FileOptions = ["--out", "--report", "--summary", "--probabilities", "--plot"];
    private static readonly PosixSignal[] Signals =
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    private static readonly TimeSpan FlushInterval = TimeSpan.FromSeconds(1);
    private static volatile Stopping? running;
    private static volatile bool hasBegun;

    private readonly ParseResult parsed;
    private readonly PosixSignalRegistration[] registrations;

    public Stopping(ParseResult parsed)
    {
        this.parsed = parsed;
        registrations = Array.ConvertAll(Signals, signal => PosixSignalRegistration.Create(signal, Signalled));
        running = this;
        new Thread(FlushNowAndThen) { IsBackground = true }.Start();
    }

    public static bool HasBegun => hasBegun;

    /// <summary>A reader such as <c>head</c> has had enough. That is no failure, unless it costs a file.</summary>
    public static void OutputClosed()
    {
        if (running is not { } command)
        {
            return;
        }

        Begin();
        string? lost = command.OptionForFile();
        if (lost is not null)
        {
            Terminal.Error($"standard output was closed, so {lost} may be unfinished; send the output to a file instead");
        }

        Environment.Exit(lost is null ? ExitStatus.Done : ExitStatus.InputFailed);
    }

    public void Dispose()
    {
        running = null;
        Array.ForEach(registrations, registration => registration.Dispose());
    }

    /// <summary>Later handlers run first, so a command that shuts down by itself has cancelled the signal by now.</summary>
    private static void Signalled(PosixSignalContext signal)
    {
        if (signal.Cancel)
        {
            return;
        }

        Begin();
        if (OperatingSystem.IsWindows())
        {
            // A process that a signal ends raises no ProcessExit.
            WindowsConsole.Restore();
        }
    }

    private static void Begin()
    {
        hasBegun = true;
        AtomicFile.DiscardUnfinished();
    }

    /// <summary>Results that come slowly would take hours to fill the buffer, and so to reach a reader or find it gone.</summary>
    private static void FlushNowAndThen()
    {
        try
        {
            for (Thread.Sleep(FlushInterval); running is not null; Thread.Sleep(FlushInterval))
            {
                Terminal.Out.Flush();
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            Begin();
            Terminal.Error($"standard output cannot be written: {e.Message}");
            Environment.Exit(ExitStatus.InputFailed);
        }
    }

    private string? OptionForFile() => parsed.CommandResult.Children.OfType<OptionResult>()
        .FirstOrDefault(given => FileOptions.Contains(given.Option.Name) && given.Tokens is [{ Value: not "-" }, ..])
        ?.Option.Name;
}
