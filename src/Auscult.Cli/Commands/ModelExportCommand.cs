using System.CommandLine;
using Auscult.Detection;
using Auscult.Device;
using Auscult.Reports;
using Auscult.Sensors.Calibration;
using static Auscult.Cli.CommonOptions;

namespace Auscult.Cli.Commands;

internal static class ModelExportCommand
{
    private const int WearableFlashBytes = 256 * 1024, WearableRamBytes = 64 * 1024;
    private const string Pulse = "pulse";

    private enum Target
    {
        Onnx,
        C,
    }

    public static Command Create()
    {
        var model = new Argument<string>("MODEL")
        {
            Description = "A model file, or a shipped model: lung, body, breath or heart. "
                + "For C, also pulse, chest, or several with commas.",
        };
        var target = CommonOptions.Choice(
            "--to",
            "onnx: the network, with the settings of its features as metadata. c: a C99 library from samples to events.",
            Target.Onnx);
        (target.DefaultValueFactory, target.Required) = (null, true);
        Option<string?> output = Text("--out", "PATH", "The ONNX file, or the C library's folder.");
        output.Required = true;
        Option<string?> gate =
            Text("--gate", "FILE", "For a bodybeat model in C: a model of the recipe 'gate'. Default: the shipped one.");
        Option<string?> calibration =
            Text("--calibration", "FILE", "For pulse: the microphone to undo, from 'auscult calibrate', or 'electret'.");
        var rate = CommonOptions.Positive(new Option<int?>("--rate")
        {
            Description = "For an array's band energies in C: how fast the chip samples each channel. Default: 2000.",
            HelpName = "HZ",
        });
        var input = CommonOptions.Choice(
            "--input", "For ONNX: whether the graph takes features, or samples and computes them itself.", OnnxInput.Features);
        Option<string?> prefix = Text(
            "--prefix", "NAME", "For C: NAME.h, NAME_t and NAME_push, so that two libraries link together. Default: auscult.");
        var inputRate = CommonOptions.Positive(new Option<int?>("--input-rate")
        {
            Description = "For C: the microphone's rate, such as 16000. Adds a decimator and a DC blocker. Default: the model's.",
            HelpName = "HZ",
        });
        var format = CommonOptions.Choice("--format", "For C: how to print its sizes.", OutputFormat.Table);
        var command = new Command("export", "Write a model as ONNX, or as a C library for a microcontroller.")
        {
            model, target, output, input, prefix, inputRate, gate, rate, calibration, format,
        };
        command.SetAction(parsed =>
        {
            (string name, string path) = (parsed.GetRequiredValue(model), parsed.GetRequiredValue(output)!);
            void Refuse(string what, params Option[] options)
            {
                if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
                {
                    throw new ArgumentException($"{stray.Name} does not apply to {what}; leave it out");
                }
            }

            var options = new FirmwareOptions { Prefix = parsed.GetValue(prefix), InputRateHz = parsed.GetValue(inputRate) };
            if (parsed.GetValue(target) == Target.Onnx)
            {
                Refuse("ONNX", prefix, inputRate, gate, rate, calibration);
                ToOnnx(name, path, parsed.GetValue(input));
            }
            else if (name == Pulse)
            {
                Refuse("pulse", input, gate, rate);
                var microphone = parsed.GetValue(calibration) is { } file ? MicrophoneCalibration.Load(file) : null;
                ToC(FirmwareLibrary.ForPulse(microphone, options), path, parsed.GetValue(format));
            }
            else
            {
                Refuse("C", input);
                Refuse("a model, only to pulse", calibration);
                options = options with
                {
                    Gate = parsed.GetValue(gate) is { } file ? Model.Load(file) : null,
                    ArrayRateHz = parsed.GetValue(rate),
                };
                ToC(FirmwareLibrary.ForModels(name, options), path, parsed.GetValue(format));
            }
        });
        return command;
    }

    private static void ToOnnx(string nameOrPath, string path, OnnxInput input)
    {
        Model model = nameOrPath != Pulse
            ? Model.Load(nameOrPath)
            : throw new ArgumentException("the pulse detector is not a network, so it has no ONNX form; use --to c");
        if (path is "" or "-" || (File.Exists(nameOrPath) && FilePaths.AreSame(nameOrPath, path)))
        {
            throw new ArgumentException("--out needs a file of its own, such as model.onnx");
        }

        OnnxExport.Save(model, path, input);
        string takes = input == OnnxInput.Features ? "features [batch, frames, width]"
            : $"waveform [batch, samples{(model.Channels > 1 ? ", channels" : "")}] at the metadata's sample_rate_hz";
        Terminal.Note($"Wrote {path}: {takes} in, probabilities of {string.Join(", ", model.Labels)} out.");
    }

    private static void ToC(FirmwareLibrary library, string folder, OutputFormat format)
    {
        library.WriteTo(
            folder is not ("" or "-") ? folder : throw new ArgumentException("--out needs a folder, such as firmware/auscult"));
        var table = new ResultTable("model", "rate_hz", "channels", "flash_bytes", "ram_bytes", "m4_flash_bytes", "m4_ram_bytes");
        table.Add(library.Name, library.SampleRateHz, library.Channels, library.FlashBytes, library.RamBytes,
            library.CortexM4FlashBytes, library.CortexM4RamBytes);
        Terminal.Print(table, format);
        Terminal.Note($"Wrote a C99 library to {folder}; start with {library.Prefix}.h and examples/stream.c. "
            + "Flash and RAM are for a Cortex-M3, and then for an M4 or M33.");
        if (library.FlashBytes > WearableFlashBytes || library.RamBytes > WearableRamBytes)
        {
            Terminal.Warn("it needs more than the 256 KB of flash and 64 KB of RAM of a small wearable; "
                + "check your chip, or export fewer or smaller models");
        }
    }
}
