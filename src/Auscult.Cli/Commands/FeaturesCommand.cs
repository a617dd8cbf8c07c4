using System.CommandLine;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;

namespace Auscult.Cli.Commands;

internal static class FeaturesCommand
{
    public static Command Create()
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Recordings, folders of them, or - for standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        var set = new Option<string>("--set")
        {
            Description = "The features; a recipe's name or file gives its own. Settings may follow, as in bands:bands=40.",
            HelpName = "logmel|mfcc|bands|bodybeat",
            DefaultValueFactory = _ => "logmel",
        };
        var format = CommonOptions.Format();
        var reading = new RecordingInput();
        var command = new Command("features", "Print the features of recordings, a row for each frame.")
        {
            paths, set, format, reading.Channel, reading.Rate,
        };
        command.SetAction(parsed =>
        {
            var features = FeatureSet.Named(parsed.GetValue(set)!);
            RecordingOptions options = reading.Read(parsed);
            FeatureWriter writer = parsed.GetValue(format) switch
            {
                OutputFormat.Csv => FeatureWriter.Csv(Terminal.Out),
                OutputFormat.Json => FeatureWriter.Json(Terminal.Out),
                _ => FeatureWriter.Text(Terminal.Out),
            };
            int failures = RecordingFiles.Find(parsed.GetValue(paths)!).Count(path => !Export(path, options, features, writer));
            writer.Finish();
            return failures > 0 ? ExitStatus.InputFailed : ExitStatus.Done;
        });
        return command;
    }

    private static bool Export(string path, RecordingOptions options, FeatureSet features, FeatureWriter writer)
    {
        try
        {
            using Recording recording = RecordingInput.Open(path, options);
            writer.Write(features, recording);
            Terminal.Warn(path, recording.Warnings);
            return true;
        }
        catch (InputException failure)
        {
            Terminal.Error(failure.Message);
            return false;
        }
    }
}
