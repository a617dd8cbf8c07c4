using System.CommandLine;
using Auscult.Formats;
using Auscult.Sensors.Measurement;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>What the measure commands share: reading recordings, naming their faults, and printing.</summary>
internal sealed class BenchInput(
    string channelHelp = "The channel to use, by number (from 1) or name. Default: the first that is not silent.")
{
    private static readonly double[] ThirdOctaves = [1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8];

    private readonly Option<double?> rate = CommonOptions.Rate();
    private readonly Option<OutputFormat> format = CommonOptions.Format();
    private readonly Option<string?> table =
        new("--table") { Description = "Print only this table. Default: all, or the first in CSV.", HelpName = "NAME" };
    private readonly Option<string?> channel = new("--channel") { Description = channelHelp, HelpName = "N|NAME" };
    private readonly Option<string?> plot = SensorOptions.Plot();
    private readonly List<string> paths = [];

    public Option[] All => [channel, rate, format, table, plot];

    /// <summary>The usual third-octave frequencies that lie in a band.</summary>
    public static double[] ThirdOctavesIn(Auscult.Sensors.FrequencyBand band) =>
        [.. Enumerable.Range(-1, 7).SelectMany(decade => ThirdOctaves.Select(f => Math.Round(f * Math.Pow(10, decade), 3)))
            .Where(band.Contains)];

    public static BenchSignal Signal(BenchRecording recording, int index)
    {
        BenchSignal signal = recording.Signal(index);
        WarnIfClipped(signal.Name, signal.ClippedShare);
        return signal;
    }

    public static void WarnIfClipped(string name, double share)
    {
        if (share > 0)
        {
            Terminal.Warn($"{name}: is clipped ({100 * share:G2}% of its samples), so its figures are off; lower the gain");
        }
    }

    public BenchRecording Read(ParseResult parsed, string path) => Read(parsed, path, recording => new BenchRecording(recording));

    /// <summary>Opens a recording for a reader that takes it to its end, and prints its warnings afterwards.</summary>
    public T Read<T>(ParseResult parsed, string path, Func<Recording, T> read)
    {
        paths.Add(path);
        using var recording = RecordingInput.Open(path, RecordingInput.Undated with { RateHz = parsed.GetValue(rate) });
        T result = read(recording);
        Terminal.Warn(path, recording.Warnings);
        return result;
    }

    /// <summary>The chosen channels' names; null for all.</summary>
    public string[]? ChosenNames(ParseResult parsed) => parsed.GetValue(channel)?.Split(',');

    /// <summary>The chosen channel, or else the first with sound.</summary>
    public BenchSignal One(ParseResult parsed, BenchRecording recording, int except = -1) =>
        Signal(recording, parsed.GetValue(channel) is { } name
            && recording.Channels > 1 ? recording.IndexOf(name) : recording.FirstSounding(except));

    /// <summary>The chosen channels, or else all.</summary>
    public int[] Chosen(ParseResult parsed, BenchRecording recording, int except = -1) => ChosenNames(parsed) is { } names
        ? [.. names.Select(recording.IndexOf)]
        : [.. Enumerable.Range(0, recording.Channels).Where(index => index != except)];

    /// <summary>Writes a file if its option was given, but never over a recording that was read.</summary>
    public void Save(ParseResult parsed, Option<string?> option, Func<string> text)
    {
        OutputGuard.RefuseInputs(parsed, option, [.. paths]);
        parsed.Save(option, text);
    }

    public void Finish(ParseResult parsed, Findings findings, Func<string> svg)
    {
        Save(parsed, plot, svg);
        findings.Print(parsed.GetValue(format), parsed.GetValue(table));
    }
}
