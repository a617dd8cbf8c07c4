using System.CommandLine;
using Auscult.Detection.Training;
using Auscult.Formats;
using Auscult.Sensors;
using Auscult.Studies;

namespace Auscult.Cli.Commands;

internal sealed class CompareCommand
{
    private readonly Argument<string> labels = LearningOptions.Labels();
    private readonly Option<string[]> sensors = new("--sensor")
    {
        Description =
            $"Give it once for each sensor; gains are over the first. A sensor file, or {string.Join(", ", Sensor.PresetNames)}.",
        HelpName = "NAME|FILE",
        DefaultValueFactory = _ => ["reference", "array"],
    };

    private readonly Option<string> levels = new("--spl")
    {
        Description = "The RMS levels at which the recordings are played.",
        HelpName = "DB,DB,…",
        DefaultValueFactory = _ => "20,30,40,50,60,80",
    };

    private readonly Option<string[]> recipes = new("--recipe")
    {
        Description = $"May be repeated: {LearningOptions.RecipeHelp}",
        HelpName = "NAME|FILE",
        DefaultValueFactory = _ => ["bands-svm"],
    };

    private readonly Option<string?> report =
        new("--report") { Description = "Write a page with the plots and the table.", HelpName = "FILE.html" };
    private readonly Option<string?> plot = new("--plot") { Description = "Write the main plots.", HelpName = "FILE.svg" };
    private readonly Option<string?> state = new("--state")
    {
        Description = "Keep finished runs here, for later studies too. Default: your data folder, until the study ends.",
        HelpName = "DIR",
    };

    private readonly Option<OutputFormat> format = CommonOptions.Format();
    private readonly StudyOptions study = new();
    private readonly LearningOptions learning = new();

    public static Command Create()
    {
        var c = new CompareCommand();
        var command = new Command(
            "compare", "Train and test through each sensor at each level. If it is stopped, the same command goes on.")
        {
            c.labels, c.sensors, c.levels, c.recipes, c.report, c.plot, c.state, c.format,
        };
        Array.ForEach(c.study.All, command.Options.Add);
        command.SetAction(c.Run);
        return c.learning.AddTo(command);
    }

    private static string? DefaultStateFolder() =>
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is [_, ..] folder
            ? Path.Join(folder, "auscult", "compare")
            : null;

    private void Run(ParseResult parsed)
    {
        double[] levelsDb = [.. parsed.GetValue(levels)!.Split(',').Select(StudyOptions.LevelOf)];
        StudyPlan plan = study.Read(parsed);
        Recipe[] chosen = [.. parsed.GetValue(recipes)!.Distinct().Select(RecipeSettings.Load)];
        Sensor[] opened = [.. parsed.GetValue(sensors)!.Select(Sensor.Open)];
        LabelSet set = LearningOptions.Load(parsed.GetValue(labels)!);
        ScoreOutput.Guard([parsed.GetValue(report), parsed.GetValue(plot)], set,
            [parsed.GetValue(labels), .. parsed.GetValue(sensors)!, .. parsed.GetValue(recipes)!]);

        using var progress = new ProgressDisplay();
        Comparison result = new SensorStudy(set.Recordings, plan, learning.Read(parsed, progress))
        {
            StateFolder = parsed.GetValue(state) ?? DefaultStateFolder(),
            KeepsState = parsed.GetValue(state) is not null,
        }.Compare(opened, levelsDb, chosen);
        if (result.ResumedRuns > 0)
        {
            Terminal.Note($"Resumed: {result.ResumedRuns} of {result.Rows.Count} runs were already done.");
        }

        string names = string.Join(", ", chosen.Select(recipe => recipe.Name));
        string method = $"{names} on {result.Method}{(opened.Length > 1 ? $" Gains are over {result.Sensors[0].Name}." : "")}";
        ScoreOutput.Print(
            result.ToTable(parsed.GetValue(format) == OutputFormat.Table), parsed.GetValue(format), method, result.Warnings);
        ScoreOutput.Save(parsed.GetValue(report), result.ToPage, parsed.GetValue(plot), result.ToSvg);
    }
}
