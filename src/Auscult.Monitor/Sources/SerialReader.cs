using System.IO.Ports;

namespace Auscult.Monitor.Sources;

/// <summary>Reads a wearable on a serial port, and opens the port again whenever it goes away.</summary>
internal sealed class SerialReader(MonitorServices services, Source source, int baud) : IReader
{
    private const int ReadTimeoutMs = 250;
    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(1);

    /// <summary>A Bluetooth port can stay open with its link gone, and only opening it again dials the device.</summary>
    private static readonly TimeSpan ReopenAfterSilence = TimeSpan.FromSeconds(15);

    private string? reported;

    private string Port => source.Spec.Location;

    public void Prepare()
    {
        // A port that is missing may be plugged in later.
    }

    public void Read(ReaderThread run)
    {
        do
        {
            try
            {
                using var port = new SerialPort(Port, baud) { ReadTimeout = ReadTimeoutMs, ReadBufferSize = 1 << 16 };
                port.Open();
                RaiseDtr(port);
                Receive(port, run);
            }
            catch (Exception e)
                when (e is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException
                || (e is OperationCanceledException && !run.Stop.IsCancellationRequested))
            {
                Report(OperatingSystem.IsWindows() || File.Exists(Port)
                    ? $"the port cannot be read ({(e.InnerException ?? e).Message.TrimEnd('.')})"
                    : "the port is not there");
            }
        }
        while (!run.Stop.WaitHandle.WaitOne(BetweenTries));
    }

    /// <summary>Many USB boards send nothing until the host raises DTR. A pseudo-terminal has no such line.</summary>
    private static void RaiseDtr(SerialPort port)
    {
        try
        {
            port.DtrEnable = true;
        }
        catch (IOException)
        {
        }
    }

    private void Receive(SerialPort port, ReaderThread run)
    {
        var input = new LinkInput(services, source);
        var bytes = new byte[4096];
        using IDisposable closer = run.Using(input);
        while (input.Silence < ReopenAfterSilence)
        {
            int count = ReadSome(port, bytes);
            bool heard;
            using (run.Working())
            {
                heard = input.Push(bytes.AsSpan(0, count));
            }

            if (heard)
            {
                reported = null;
            }
            else if (input.TooNew is not null || input.IsNoise)
            {
                Report(input.TooNew
                    ?? $"bytes arrive but no packets; check the device and the speed, {baud} baud{Hints.For(Remedy.Baud)}");
            }
        }
    }

    private static int ReadSome(SerialPort port, byte[] bytes)
    {
        try
        {
            int count = port.Read(bytes, 0, bytes.Length);
            return count > 0 ? count : throw new IOException("it was closed");
        }
        catch (TimeoutException)
        {
            // Asking for the count is what fails on a port that has gone.
            _ = port.BytesToRead;
            return 0;
        }
    }

    private void Report(string cause)
    {
        source.Enter(SourceState.Gap, cause);
        if (reported != cause)
        {
            reported = cause;
            services.Warn($"{Port}: {cause}; trying again until it works");
        }
    }
}
