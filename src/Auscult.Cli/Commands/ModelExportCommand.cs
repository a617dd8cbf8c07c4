using System.CommandLine;
using Auscult.Detection;
using Auscult.Device;

namespace Auscult.Cli.Commands;

internal static class ModelExportCommand
{
    private enum Target
    {
        Onnx,
    }

    public static Command Create()
    {
        var model = new Argument<string>("MODEL") { Description = "A model file, or a shipped model: lung or body." };
        var target = CommonOptions.Choice("--to", "onnx: the network, with its front end's settings as metadata.", Target.Onnx);
        (target.DefaultValueFactory, target.Required) = (null, true);
        var output = new Option<string>("--out") { Description = "The file to write.", HelpName = "PATH", Required = true };
        var command = new Command("export", "Write a model for another runtime.") { model, target, output };
        command.SetAction(parsed => ToOnnx(parsed.GetRequiredValue(model), parsed.GetRequiredValue(output)));
        return command;
    }

    private static void ToOnnx(string nameOrPath, string path)
    {
        Model model = Model.Load(nameOrPath);
        if (path == "" || (File.Exists(nameOrPath) && Path.GetFullPath(nameOrPath) == Path.GetFullPath(path)))
        {
            throw new ArgumentException("--out needs a file of its own, such as model.onnx");
        }

        OnnxExport.Save(model, path);
        Terminal.Note($"Wrote {path}: features [batch, frames, width] in, probabilities of {string.Join(", ", model.Labels)} out.");
    }
}
