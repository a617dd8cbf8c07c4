using System.CommandLine;
using Auscult.Cli.Commands.Sensors;
using Auscult.Detection;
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
        Description = $"Give it once for each sensor; the others are compared with the first. {ChainOptions.SensorHelp} "
            + "Default: reference and array.",
        HelpName = "NAME|FILE",
    };

    private readonly Option<string> levels = new("--spl")
    {
        Description = "The RMS levels in the body at which the recordings are played, in dB SPL.",
        HelpName = "DB,DB,…",
        DefaultValueFactory = _ => "20,30,40,50,60,80",
    };

    private readonly Option<string[]> recipes = new("--recipe")
    {
        Description = $"Train {LearningOptions.RecipeHelp} May be repeated.",
        HelpName = "NAME|FILE",
        DefaultValueFactory = _ => ["bands-svm"],
    };

    private readonly Option<string[]> models = new("--model")
    {
        Description = "Score this trained model through each sensor, in place of the default recipe. May be repeated.",
        HelpName = "NAME|FILE",
    };

    private readonly Option<bool> unseen =
        new("--unseen") { Description = "Leave out the subjects that --model was trained on." };
    private readonly RoomOptions room = new();
    private readonly Typed<double?> leakage =
        SensorOptions.Level("--leakage", "With --outside: the gain of room sound in sensors that state none, such as -30.");

    private readonly Option<string?> report =
        SensorOptions.Output("--report", "html", "Write a page with the plots and the table.");
    private readonly Option<string?> plot = SensorOptions.Output("--plot", "svg", "Write the main plots.");
    private readonly Option<string?> state = new("--state")
    {
        Description = "Keep finished runs here, for later studies too. Default: your data folder, until the study ends.",
        HelpName = "DIR",
    };

    private readonly Option<bool> noSound = CommonOptions.NeverSound();
    private readonly Option<OutputFormat> format = CommonOptions.Format();
    private readonly StudyOptions study = new();
    private readonly LearningOptions learning = new();

    public static Command Create()
    {
        var c = new CompareCommand();
        var command = new Command(
            "compare", "Find which sensor detects best, by playing labelled recordings through each. A rerun resumes.")
        {
            c.labels, c.sensors, c.levels, c.recipes, c.models, c.unseen,
        }.With([.. c.room.All, c.leakage, c.report, c.noSound, c.plot, c.state, c.format, .. c.study.All]);
        command.SetAction(c.Run);
        return c.learning.AddTo(command);
    }

    private static string? DefaultStateFolder() =>
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is [_, ..] folder
            ? Path.Join(folder, "auscult", "compare")
            : null;

    private Sensor[] OpenSensors(ParseResult parsed, RoomSound? outside)
    {
        string[] names = parsed.GetValue(sensors) is [_, ..] given ? given : ["reference", "array"];
        Sensor[] opened = [.. names.Select(Sensor.Open)];
        if (leakage.From(parsed) is { } db)
        {
            return outside is null
                ? throw new ArgumentException("--leakage goes with --outside")
                : [.. opened.Select(sensor => sensor.HearsOutside ? sensor : sensor.With(new Leakage(db)))];
        }

        return outside is null || opened.Any(sensor => sensor.HearsOutside)
            ? opened
            : throw new ArgumentException("no outside sound gets into these sensors; state their leakage, such as --leakage -30");
    }

    private void Run(ParseResult parsed)
    {
        double[] levelsDb = [.. parsed.GetValue(levels)!.Split(',').Select(StudyOptions.LevelOf)];
        string[] modelNames = parsed.GetValue(models) ?? [];
        if (modelNames is [] && parsed.GetValue(unseen))
        {
            throw new ArgumentException("--unseen goes with --model");
        }

        Model[] trained = [.. modelNames.Select(Model.Load)];
        StudyPlan plan =
            study.Read(parsed) with { Outside = room.Read(parsed), UnseenBy = parsed.GetValue(unseen) ? trained : [] };
        Recipe[] chosen =
            trained is [] || parsed.Has(recipes) ? [.. parsed.GetValue(recipes)!.Distinct().Select(RecipeSettings.Load)] : [];
        Sensor[] opened = OpenSensors(parsed, plan.Outside);
        LabelSet set = LearningOptions.Load(parsed.GetValue(labels)!);
        string[] named = [.. parsed.GetValue(sensors)!, .. parsed.GetValue(recipes)!, .. modelNames];
        ScoreOutput.Guard(parsed, [report, plot], set, [parsed.GetValue(labels), plan.Outside?.Path, .. named]);

        if (plan.Outside is { } outside)
        {
            // Inside the study, its fault would come late, and with advice meant for the labelled recordings.
            FlagHints.Without(() => Recording.Open(outside.Path)).Dispose();
        }

        using var progress = new ProgressDisplay();
        Comparison result = new SensorStudy(set.Recordings, plan, learning.Read(parsed, progress))
        {
            StateFolder = parsed.GetValue(state) ?? DefaultStateFolder(),
            KeepsState = parsed.GetValue(state) is not null,
        }.Compare(opened, levelsDb, chosen, trained);
        if (result.ResumedRuns > 0)
        {
            Terminal.Note($"Resumed: {result.ResumedRuns} of {result.Rows.Count} runs were already done.");
        }

        string names = string.Join(", ", result.Rows.Select(row => row.Recipe).Distinct());
        string method = $"{names} on {result.Method}{(opened.Length > 1 ? $" Gains are over {result.Sensors[0].Name}." : "")}";
        ScoreOutput.Print(
            result.ToTable(parsed.GetValue(format) == OutputFormat.Table), parsed.GetValue(format), method, result.Warnings);
        ScoreOutput.Save(parsed.GetValue(report), result.ToPage, parsed.GetValue(plot), result.ToSvg);
    }
}
