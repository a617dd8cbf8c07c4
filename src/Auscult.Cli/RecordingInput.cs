using System.CommandLine;
using Auscult.Formats;

namespace Auscult.Cli;

/// <summary>How the commands that need no clock time read recordings: <c>--channel</c>, <c>--rate</c> and <c>-</c>.</summary>
internal sealed class RecordingInput
{
    public Option<string?> Channel { get; } = CommonOptions.Channel();

    public Option<double?> Rate { get; } = CommonOptions.Rate();

    /// <summary>With a start given, no recording warns that its own is unclear, which these commands could not mend.</summary>
    public static RecordingOptions Undated => new() { Start = new(DateTime.UnixEpoch, TimeSpan.Zero) };

    public static Recording Open(string path, RecordingOptions options) =>
        path == "-" ? Recording.Open(Console.OpenStandardInput(), path, options) : Recording.Open(path, options);

    public RecordingOptions Read(ParseResult parsed) =>
        Undated with { Channel = parsed.GetValue(Channel), RateHz = parsed.GetValue(Rate) };
}
