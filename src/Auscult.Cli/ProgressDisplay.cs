using System.Diagnostics;

namespace Auscult.Cli;

/// <summary>Progress and time left on standard error: a bar on a terminal, and a line now and then in a log.</summary>
internal sealed class ProgressDisplay : IProgress<WorkProgress>, IDisposable
{
    private const int BarWidth = 20;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TimeSpan interval = TimeSpan.FromSeconds(Terminal.IsInteractive ? 0.2 : 10);
    private (string? Name, TimeSpan Began, long DoneThen) stage;
    private TimeSpan shown;

    public void Report(WorkProgress value)
    {
        lock (gate)
        {
            TimeSpan now = clock.Elapsed;
            if (value.Stage != stage.Name)
            {
                stage = (value.Stage, now, value.Done);
            }

            if (now - shown < interval)
            {
                return;
            }

            shown = now;
            long done = value.Done - stage.DoneThen;
            string left = done > 0 ? $", {Clock((now - stage.Began) * ((value.Total - value.Done) / (double)done))} left" : "";
            string text = $"{value.Stage} {value.Done}/{value.Total}{left}{(value.Detail is null ? "" : ", " + value.Detail)}";
            if (Terminal.IsInteractive)
            {
                int filled = (int)Math.Clamp(BarWidth * value.Done / Math.Max(1, value.Total), 0, BarWidth);
                Terminal.Status($"{new string('█', filled)}{new string('░', BarWidth - filled)} {text}");
            }
            else
            {
                Terminal.Note(text);
            }
        }
    }

    public void Dispose()
    {
        if (Terminal.IsInteractive)
        {
            Terminal.Status("");
        }
    }

    private static string Clock(TimeSpan time) => $"{(long)time.TotalMinutes}:{time.Seconds:00}";
}
