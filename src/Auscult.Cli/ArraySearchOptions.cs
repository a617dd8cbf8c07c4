using System.CommandLine;
using Auscult.Detection.Training;
using Auscult.Sensors;
using Auscult.Studies;

namespace Auscult.Cli;

/// <summary>The part of <c>design array</c> that fits the resonances to labelled recordings.</summary>
internal sealed class ArraySearchOptions
{
    private const string DefaultLevel = "40";

    private readonly Option<string?> labels = new("--for")
    {
        Description = "Search the resonances for the best detection on these labelled recordings. The options from here on go "
            + "with it.",
        HelpName = "LABELS",
    };

    private readonly Option<string?> level =
        new("--spl") { Description = $"With --for: the level in the body, in dB SPL. Default: {DefaultLevel}.", HelpName = "DB" };
    private readonly Option<string?> recipe =
        new("--recipe") { Description = "With --for: the classifier to use. Default: bands-svm.", HelpName = "NAME|FILE" };
    private readonly Option<int> threads = CommonOptions.Threads();
    private readonly StudyOptions study = new();

    public Option[] All => [labels, level, recipe, .. study.All, threads];

    /// <summary>Null without <c>--for</c>.</summary>
    public ArraySearchResult? Run(ParseResult parsed, FrequencyBand band, int channels, int seed, bool frequenciesGiven)
    {
        if (parsed.GetValue(labels) is not { } path)
        {
            return All.FirstOrDefault(option => option != threads && parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new ArgumentException($"{stray.Name} goes with --for LABELS")
                : null;
        }

        if (frequenciesGiven)
        {
            throw new ArgumentException("--for finds the frequencies; leave out --frequencies");
        }

        var (plan, splDb) = (study.Read(parsed), StudyOptions.LevelOf(parsed.GetValue(level) ?? DefaultLevel));
        Recipe? scorer = parsed.GetValue(recipe) is { } name ? RecipeSettings.Load(name) : null;
        using var progress = new ProgressDisplay();
        var options = new TrainingOptions { Seed = seed, Threads = parsed.GetValue(threads), Progress = progress };
        ArraySearchResult result = new ArraySearch(LearningOptions.Load(path).Recordings, plan, options)
            .Run(band, channels, splDb, scorer);
        LearningOptions.Warn(result.Warnings);
        Terminal.Note($"Searched on {result.Method} Each subject is scored by a search made without it.");
        return result;
    }
}
