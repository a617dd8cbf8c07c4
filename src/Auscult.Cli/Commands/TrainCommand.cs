using System.CommandLine;
using Auscult.Detection;
using Auscult.Detection.Training;
using Auscult.Formats;

namespace Auscult.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create()
    {
        var labels = new Argument<string>("LABELS") { Description = "A label table, or a folder of labelled recordings." };
        var recipe = new Option<string>("--recipe")
        {
            Description = $"A recipe file, or one of: {string.Join(", ", Recipe.Names)}.",
            HelpName = "NAME|FILE",
            Required = true,
        };
        var output = new Option<string>("--out") { Description = "The model file to write.", HelpName = "MODEL", Required = true };
        var (seed, threads, channel, rate) = (CommonOptions.Seed(), CommonOptions.Threads(), CommonOptions.Channel(), CommonOptions.Rate());
        var command = new Command("train", "Trains a model on labelled recordings. If it is stopped, the same command goes on from there.")
        {
            labels, recipe, output, seed, threads, channel, rate,
        };
        command.SetAction(parsed =>
        {
            Recipe chosen = Recipe.Load(parsed.GetRequiredValue(recipe));
            LabelSet set = LabelSet.Load(parsed.GetRequiredValue(labels));
            set.Warnings.ToList().ForEach(Terminal.Warn);
            string path = parsed.GetRequiredValue(output);
            Model model;
            using (var progress = new ProgressDisplay())
            {
                model = chosen.Train(set, new()
                {
                    Seed = parsed.GetValue(seed),
                    Threads = parsed.GetValue(threads),
                    CheckpointPath = path + ".checkpoint",
                    Recording = new() { Channel = parsed.GetValue(channel), RateHz = parsed.GetValue(rate) },
                    Progress = progress,
                });
            }

            model.Save(path);
            Terminal.Note($"Wrote {path}, which knows {string.Join(", ", model.Labels)}. 'auscult model show {path}' prints its card.");
            return ExitStatus.Done;
        });
        return command;
    }
}
