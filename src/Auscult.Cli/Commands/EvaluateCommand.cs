using System.CommandLine;
using Auscult.Detection;
using Auscult.Detection.Evaluation;
using Auscult.Detection.Training;
using Auscult.Formats;
using Auscult.Learning;
using Auscult.Reports;

namespace Auscult.Cli.Commands;

internal sealed class EvaluateCommand
{
    private readonly Argument<string> labels = LearningOptions.Labels();
    private readonly Option<string[]> model = new("--model")
    {
        Description = "A model file, or lung, body, breath or heart. Two give their paired difference. Give this or --recipe.",
        HelpName = "FILE",
    };

    private readonly Option<Unit> unit = CommonOptions.Choice(
        "--unit",
        "stretch: each labelled breath, sound or file is right or wrong. event: found events are matched to labelled ones.",
        Unit.Stretch);
    private readonly DetectorOptions thresholds = new();
    private readonly Option<string?> recipe =
        new("--recipe") { Description = $"Cross-validate {LearningOptions.RecipeHelp}", HelpName = "NAME|FILE" };
    private readonly Option<string?> split = LearningOptions.Split();
    private readonly Option<bool> unseen =
        new("--unseen") { Description = "Score --model only on subjects that it was not trained on." };
    private readonly Option<string[]> sweep = new("--sweep")
    {
        Description = "Try the recipe at each value of a setting, as in bands=8,16 for bands-svm. May be repeated.",
        HelpName = "SETTING=A,B,…",
    };

    private readonly Option<string?> report =
        new("--report") { Description = "Write a page with plots and the worst mistakes.", HelpName = "FILE.html" };
    private readonly Option<string?> plot =
        new("--plot") { Description = "Write the plots of a sweep, or of --unit event.", HelpName = "FILE.svg" };
    private readonly Option<bool> noSound = CommonOptions.NoSound();
    private readonly Option<OutputFormat> format = CommonOptions.Format();
    private readonly LearningOptions learning = new();

    private enum Unit
    {
        Stretch,
        Event,
    }

    public static Command Create()
    {
        var e = new EvaluateCommand();
        var command = new Command("evaluate", "Score a model, or cross-validate a recipe, on labelled recordings.")
        {
            e.labels, e.model, e.unit, e.recipe, e.split, e.unseen, e.sweep, e.report, e.noSound, e.plot, e.format,
        };
        e.thresholds.AddConfidenceTo(command);
        command.SetAction(e.Run);
        return e.learning.AddTo(command);
    }

    private static (string Setting, string[] Values) SweepOf(string text, Recipe recipe)
    {
        string[] parts = text.Split('=', 2);
        string[] values = parts[^1].Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (parts.Length < 2 || values.Length == 0)
        {
            throw new ArgumentException($"--sweep takes a setting and its values, as in window_seconds=1,2,3, not '{text}'");
        }

        // A wrong value should be heard of now, and not after the sweeps before it.
        Array.ForEach(values, value => recipe.With($"{parts[0]}={value}"));
        return (parts[0], values);
    }

    private int Run(ParseResult parsed)
    {
        CheckUsage(parsed);
        Recipe? toTrain = parsed.GetValue(recipe) is { } name ? RecipeSettings.Load(name) : null;
        Split folds = LearningOptions.SplitOf(parsed.GetValue(split));
        var sweeps = parsed.GetValue(sweep)!.Select(text => SweepOf(text, toTrain!)).ToList();
        MinConfidence[] confidences = thresholds.Confidences(parsed);
        Model[] trained =
            [.. parsed.GetValue(model)!.Select(path => new Analyzer(Model.Load(path)).WithMinConfidence(confidences).Model!)];
        LabelSet set = LearningOptions.Load(parsed.GetValue(labels)!);
        ScoreOutput.Guard(parsed, [report, plot], set,
            [parsed.GetValue(labels), .. parsed.GetValue(model)!, parsed.GetValue(recipe)]);

        using var progress = new ProgressDisplay();
        TrainingOptions options = learning.Read(parsed, progress);
        var evaluator = new Evaluator(set.Recordings, options);
        bool forPeople = parsed.GetValue(format) == OutputFormat.Table;
        if (sweeps.Count > 0)
        {
            SweepResult[] results = [.. sweeps.Select(s => evaluator.Sweep(toTrain!, s.Setting, s.Values, folds))];
            ScoreOutput.Print(results.ToTable(forPeople), parsed.GetValue(format), $"{toTrain!.Name}: {results[0].Method}",
                results[0].Warnings);
            ScoreOutput.Save(parsed.GetValue(report), () => results.ToPage(toTrain.Name), parsed.GetValue(plot), results.ToSvg);
            return ExitStatus.Done;
        }

        if (parsed.GetValue(unit) == Unit.Event)
        {
            var events = new EventEvaluation(set.Recordings, trained, options, parsed.GetValue(unseen));
            int status = Print(parsed, events.ToTable(forPeople), events.Method, events.Warnings, events.Failures);
            ScoreOutput.Save(parsed.GetValue(report), events.ToPage, parsed.GetValue(plot), events.ToSvg);
            return status;
        }

        if (trained is [var first, var second])
        {
            var both = new ModelComparison(set.Recordings, first, second, options, parsed.GetValue(unseen));
            int status = Print(parsed, both.ToTable(forPeople), both.Method, both.Warnings, both.First.Failures);
            ScoreOutput.Save(parsed.GetValue(report), both.ToPage);
            return status;
        }

        EvaluationResult result = trained is []
            ? evaluator.CrossValidate(toTrain!, folds)
            : evaluator.Score(trained[0], parsed.GetValue(unseen));
        int outcome =
            Print(parsed, result.ToTable(forPeople), $"{result.Name}: {result.Method}", result.Warnings, result.Failures);
        ScoreOutput.Save(parsed.GetValue(report), () => result.ToPage(options), noSound: parsed.GetValue(noSound));
        return outcome;
    }

    private int Print(
        ParseResult parsed, ResultTable table, string method, IEnumerable<string> warnings,
        IReadOnlyList<InputException> failures)
    {
        failures.ToList().ForEach(failure => Terminal.Error(failure.Message));
        ScoreOutput.Print(table, parsed.GetValue(format), method, warnings);
        return failures.Count > 0 ? ExitStatus.InputFailed : ExitStatus.Done;
    }

    private void CheckUsage(ParseResult parsed)
    {
        bool hasModel = parsed.GetValue(model) is [_, ..], sweeps = parsed.GetValue(sweep) is [_, ..];
        bool byEvent = parsed.GetValue(unit) == Unit.Event;
        Refuse(parsed.GetValue(model) is { Length: > 2 }, "--model takes one model, or two to compare");
        Refuse(
            hasModel == parsed.GetValue(recipe) is not null,
            "give either --model, to score a trained model, or --recipe, to cross-validate one");
        Refuse(
            hasModel && (sweeps || parsed.GetValue(split) is not null),
            "--split and --sweep go with --recipe; a model is already trained");
        Refuse(
            !hasModel && parsed.GetValue(unseen),
            "--unseen goes with --model; a recipe is always tested on recordings that it has not seen");
        Refuse(
            !hasModel && (byEvent || thresholds.Confidences(parsed) is [_, ..]),
            "--unit event and --min-confidence go with --model; train the recipe first");
        Refuse(
            !sweeps && !byEvent && parsed.GetValue(plot) is not null,
            "--plot goes with --sweep or --unit event; for other plots, use --report");

        static void Refuse(bool isWrong, string fault)
        {
            if (isWrong)
            {
                throw new ArgumentException(fault);
            }
        }
    }
}
