using System.CommandLine;
using System.Globalization;
using Auscult.Studies;

namespace Auscult.Cli;

/// <summary>The options that say which recordings a study takes and how it divides them.</summary>
internal sealed class StudyOptions
{
    private readonly Option<string?> split = LearningOptions.Split();
    private readonly Option<int> recordings = CommonOptions.Positive(new Option<int>("--recordings")
    {
        Description = "Use at most this many recordings, drawn evenly from the classes and subjects.",
        HelpName = "N",
        DefaultValueFactory = _ => new StudyPlan().MostRecordings,
    });

    private readonly Option<string?> label = new("--label")
    {
        Description = "The one sound to find. Default: wheeze in lung sounds, and all classes of throat sounds.",
        HelpName = "LABEL",
    };

    private readonly Option<string?> source =
        new("--source") { Description = "Use only the recordings in this folder of LABELS. Default: all.", HelpName = "NAME" };
    private readonly Option<bool> wholeFiles =
        new("--whole-files") { Description = "Ignore the labels' times: learn and judge whole recordings." };
    private readonly Option<bool> events = new("--events")
    {
        Description = "Judge a breath by the events found in it, as evaluate does. Networks are always judged so; "
            + "under other recipes its frames vote by default.",
    };

    public Option[] All => [split, recordings, label, source, wholeFiles, events];

    public static double LevelOf(string text) =>
        double.TryParse(text.Replace("db", "", StringComparison.OrdinalIgnoreCase), NumberStyles.Float,
            CultureInfo.InvariantCulture, out double level)
            ? level
            : throw new ArgumentException($"--spl takes a level in dB, such as 40, not '{text}'");

    public StudyPlan Read(ParseResult parsed) => new()
    {
        Split = LearningOptions.SplitOf(parsed.GetValue(split)),
        MostRecordings = parsed.GetValue(recordings) is > 1 and var most
            ? most
            : throw new ArgumentException("--recordings takes 2 or more"),
        Label = parsed.GetValue(label),
        Source = parsed.GetValue(source),
        WholeFiles = parsed.GetValue(wholeFiles),
        ByEvents = parsed.GetValue(events),
    };
}
