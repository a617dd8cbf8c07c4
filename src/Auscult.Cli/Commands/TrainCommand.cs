using System.CommandLine;
using Auscult.Detection;
using Auscult.Detection.Training;
using Auscult.Formats;

namespace Auscult.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create()
    {
        var (labels, learning) = (LearningOptions.Labels(), new LearningOptions());
        var recipe = new Option<string?>("--recipe")
        {
            Description = $"Train a new model from {LearningOptions.RecipeHelp} Give this or --from.",
            HelpName = "NAME|FILE",
        };
        var from = new Option<string?>("--from")
        {
            Description = "Adapt body, lung or a model file to a person, a microphone or a new label, from about ten examples.",
            HelpName = "MODEL",
        };
        var output = new Option<string>("--out") { Description = "The model file to write.", HelpName = "FILE", Required = true };
        var command = new Command(
            "train", "Train or adapt a model on labelled recordings. If a long training stops, the same command resumes it.")
        {
            labels, recipe, from, output,
        };
        learning.AddTo(command).SetAction(parsed =>
        {
            Model? start = parsed.GetValue(from) is { } name ? Model.Load(name) : null;
            Recipe? chosen = parsed.GetValue(recipe) is { } text ? RecipeSettings.Load(text) : null;

            // Naming the recipe that made the model says nothing new, so it is let pass.
            if (start is null ? chosen is null : chosen is not null && chosen.Name != start.Card.Name.Split(',')[0])
            {
                throw new ArgumentException("give either --recipe, to train a new model, or --from, to adapt one");
            }

            string path = parsed.GetRequiredValue(output);
            if (path is "body" or "lung" or "breath" or "heart" or "-")
            {
                throw new ArgumentException($"--out {path} would be taken for a shipped model or a pipe; name it my.model");
            }

            OutputGuard.RequireWritable(parsed, output);
            LabelSet set = LearningOptions.Load(parsed.GetRequiredValue(labels));
            string[] inputs = [parsed.GetRequiredValue(labels), parsed.GetValue(recipe) ?? ""];
            OutputGuard.RefuseInputs(parsed, output, [.. inputs, .. set.Recordings.Select(recording => recording.Path)]);
            LearningOptions.Warn(TrainingCheck.Warnings(set, start));
            T WithProgress<T>(Func<TrainingOptions, T> work)
            {
                using var progress = new ProgressDisplay();
                return work(learning.Read(parsed, progress));
            }

            Model model = WithProgress(options =>
                start?.Adapt(set, options) ?? chosen!.Train(set, options with { CheckpointPath = path + ".checkpoint" }));
            model.Save(path);
            if (start is null)
            {
                LearningOptions.Warn(WithProgress(options => TrainingCheck.Shortfalls(model, set, options)));
            }
            else
            {
                Print(WithProgress(options => AdaptationTrial.Run(start, set, options)));
            }

            Terminal.Note(
                $"Wrote {path}, which knows {string.Join(", ", model.Labels)}. 'auscult model show {path}' prints its card.");
            return ExitStatus.Done;
        });
        return command;
    }

    private static void Print(AdaptationTrial trial)
    {
        if (trial.Scores.Count > 0)
        {
            int width = trial.Scores.Max(score => score.Label.Length) + 2;
            Terminal.Out.WriteLine(trial.Method);
            Terminal.Out.WriteLine($"{"label".PadRight(width)}examples  before  after");
            foreach (var (label, examples, before, after) in trial.Scores)
            {
                Terminal.Out.WriteLine(
                    FormattableString.Invariant($"{label.PadRight(width)}{examples,8}{before,8:0.00}{after,7:0.00}"));
            }

            Terminal.Out.Flush();
        }

        LearningOptions.Warn(trial.Warnings);
    }
}
