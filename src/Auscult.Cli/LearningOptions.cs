using System.CommandLine;
using Auscult.Detection.Training;
using Auscult.Formats;
using Auscult.Learning;

namespace Auscult.Cli;

/// <summary>What the commands that learn from labelled recordings have in common.</summary>
internal sealed class LearningOptions
{
    public const string RecipeHelp =
        "one of the recipes below, or a recipe file. Settings may follow, as in bands-svm:bands=40,kernel=linear.";

    private readonly Option<int> seed = CommonOptions.Seed(), threads = CommonOptions.Threads();
    private readonly Option<string?> channel = CommonOptions.Channel();
    private readonly Option<double?> rate = CommonOptions.Rate();

    public static Argument<string> Labels() =>
        new("LABELS")
        {
            Description = "A table of labels; or a folder with a subfolder for each class, "
                + "or with Audacity, Raven, ICBHI or SPRSound labels beside the recordings.",
        };

    public static Option<string?> Split() => new("--split")
    {
        Description = "How to divide the recordings into training and test: see below. Default: subject:5.",
        HelpName = "SPLIT",
    };

    public static Split SplitOf(string? text) => text is null ? Learning.Split.Default : Learning.Split.Parse(text);

    /// <summary>Loads labels, and prints what was guessed or left out.</summary>
    public static LabelSet Load(string path)
    {
        var labels = LabelSet.Load(path);
        Warn(labels.Warnings);
        return labels;
    }

    public static void Warn(IEnumerable<string> warnings) => warnings.ToList().ForEach(Terminal.Warn);

    public Command AddTo(Command command)
    {
        Array.ForEach<Option>([seed, threads, channel, rate], command.Options.Add);
        return command;
    }

    public TrainingOptions Read(ParseResult parsed, IProgress<WorkProgress> progress) => new()
    {
        Seed = parsed.GetValue(seed),
        Threads = parsed.GetValue(threads),
        Recording = new() { Channel = parsed.GetValue(channel), RateHz = parsed.GetValue(rate) },
        Progress = progress,
    };
}
