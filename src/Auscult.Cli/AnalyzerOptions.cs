using System.CommandLine;
using Auscult.Detection;

namespace Auscult.Cli;

/// <summary>The options that say how recordings are analysed.</summary>
internal sealed class AnalyzerOptions
{
    private readonly Option<SoundMode> mode =
        CommonOptions.Choice("--mode", "What to look for. With --model, the model's own mode.", SoundMode.Lung);

    private readonly Option<string?> model = new("--model")
    {
        Description = "A model from 'auscult train', in place of the mode's shipped one.",
        HelpName = "FILE",
    };

    private readonly Option<string?> calibration = new("--calibration")
    {
        Description = "For a pulse: the microphone to undo, from 'auscult calibrate', or the preset 'electret'.",
        HelpName = "FILE",
    };

    private readonly Option<string?> channel = CommonOptions.Channel();
    private readonly Option<double?> rate = CommonOptions.Rate();

    public void AddTo(Command command) => Array.ForEach<Option>([mode, model, channel, rate, calibration], command.Add);

    public Analyzer Create(ParseResult parsed)
    {
        SoundMode? asked = parsed.GetResult(mode) is { Implicit: false } ? parsed.GetValue(mode) : null;
        return Analyzer.Create(asked, parsed.GetValue(model), parsed.GetValue(calibration)) with
        {
            Channel = parsed.GetValue(channel),
            RateHz = parsed.GetValue(rate),
        };
    }
}
