using System.CommandLine;
using Auscult.Detection;
using Auscult.Device;
using Auscult.Reports;

namespace Auscult.Cli.Commands;

internal static class ModelExportCommand
{
    private const int WearableFlashBytes = 256 * 1024, WearableRamBytes = 64 * 1024;

    private enum Target
    {
        Onnx,
        C,
    }

    public static Command Create()
    {
        var model = new Argument<string>("MODEL") { Description = "A model file, or a shipped model: lung or body. For C, also pulse." };
        var target = CommonOptions.Choice(
            "--to", "onnx: the network, with its front end's settings as metadata. c: a C99 library for a microcontroller.", Target.Onnx);
        (target.DefaultValueFactory, target.Required) = (null, true);
        var output = new Option<string>("--out") { Description = "The ONNX file, or the C library's folder.", HelpName = "PATH", Required = true };
        var gate = new Option<string?>("--gate") { Description = "For a bodybeat model in C: a gate of your own.", HelpName = "FILE" };
        var rate = CommonOptions.Positive(new Option<int?>("--rate")
        {
            Description = "For an array's band energies in C: how fast the chip samples each channel. Default: 2000.",
            HelpName = "HZ",
        });
        var format = CommonOptions.Format();
        var command = new Command("export", "Write a model for another runtime.") { model, target, output, gate, rate, format };
        command.SetAction(parsed =>
        {
            (string name, string path) = (parsed.GetRequiredValue(model), parsed.GetRequiredValue(output));
            if (parsed.GetValue(target) == Target.Onnx)
            {
                ToOnnx(name, path);
                return;
            }

            var options = new FirmwareOptions
            {
                Gate = parsed.GetValue(gate) is { } file ? Model.Load(file) : null,
                ArrayRateHz = parsed.GetValue(rate),
            };
            ToC(FirmwareLibrary.For(Model.Load(name), options), path, parsed.GetValue(format));
        });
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

    private static void ToC(FirmwareLibrary library, string folder, OutputFormat format)
    {
        library.WriteTo(folder != "" ? folder : throw new ArgumentException("--out needs a folder, such as firmware/auscult"));
        var table = new ResultTable("model", "rate_hz", "channels", "flash_bytes", "ram_bytes");
        Terminal.Print(table.Add(library.Name, library.SampleRateHz, library.Channels, library.FlashBytes, library.RamBytes), format);
        Terminal.Note($"Wrote a C99 library to {folder}; start with auscult.h and examples/stream.c. Flash and RAM are for a Cortex-M3.");
        if (library.FlashBytes > WearableFlashBytes || library.RamBytes > WearableRamBytes)
        {
            Terminal.Warn("it needs more than the 256 KB of flash and 64 KB of RAM of a small wearable; check your chip, or train a smaller model");
        }
    }
}
