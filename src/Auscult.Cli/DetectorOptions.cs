using System.CommandLine;
using System.Globalization;
using Auscult.Detection;

namespace Auscult.Cli;

/// <summary>The options that choose detectors: <c>--mode</c>, <c>--model</c> and <c>--min-confidence</c>.</summary>
internal sealed class DetectorOptions
{
    private const string ModelFlag = "--model";
    private const string ConfidenceFlag = "--min-confidence";

    private readonly Option<string?> mode;

    private readonly Option<string[]> models = new(ModelFlag)
    {
        Description = "Models from 'auscult train', each in place of its mode's shipped one. Default: the shipped ones.",
        HelpName = "FILE…",
    };

    private readonly Option<string[]> confidences = new(ConfidenceFlag)
    {
        Description = "The least confidence of an event, up to 1: 0.8 for all labels, wheeze=0.3 for one. Higher gives fewer. "
            + "Default: the model's own.",
        HelpName = "[LABEL=]P…",
    };

    /// <param name="purpose">The first words of the help for <c>--mode</c>.</param>
    public DetectorOptions(string purpose = "What to look for") => mode = new("--mode")
    {
        Description = $"{purpose}, one or several: {string.Join(", ", Analyzer.ModeNames)}. Default: lung, or that of --model.",
        HelpName = "MODE[,MODE…]",
    };

    /// <summary>
    /// Repeats <c>--model</c> and <c>--min-confidence</c> before each further value that follows them. The parser would take
    /// either one value only, or the recordings after them too.
    /// </summary>
    public static string[] Expand(string[] args)
    {
        if (args is not ["analyze" or "batch" or "monitor" or "review" or "evaluate", ..])
        {
            return args;
        }

        List<string> expanded = [];
        for (int i = 0; i < args.Length; i++)
        {
            if (args[i] == "--")
            {
                return [.. expanded, .. args[i..]];
            }

            string? flag = expanded.Count >= 2 ? expanded[^2] : null;
            if ((flag == ModelFlag && IsModel(args[i])) || (flag == ConfidenceFlag && IsConfidence(args[i])))
            {
                expanded.Add(flag);
            }

            expanded.Add(args[i]);
        }

        return [.. expanded];
    }

    public void AddTo(Command command) => Array.ForEach<Option>([mode, models, confidences], command.Add);

    /// <summary>For a command that names its models in its own way.</summary>
    public void AddConfidenceTo(Command command) => command.Add(confidences);

    /// <summary>Such as <c>lung,body</c>; null if none is given.</summary>
    public string? Modes(ParseResult parsed)
    {
        string? text = parsed.GetValue(mode);
        string[] names = text?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) ?? [];
        return names.Except(Analyzer.ModeNames).FirstOrDefault() is { } unknown
            ? throw new ArgumentException($"--mode takes {string.Join(", ", Analyzer.ModeNames)}, not '{unknown}'")
            : text;
    }

    public string[] Models(ParseResult parsed) => parsed.GetValue(models) ?? [];

    public MinConfidence[] Confidences(ParseResult parsed)
    {
        try
        {
            return [.. (parsed.GetValue(confidences) ?? []).SelectMany(Parts).Select(MinConfidence.Parse)];
        }
        catch (FormatException e)
        {
            throw new ArgumentException($"{ConfidenceFlag}: {e.Message}", e);
        }
    }

    // Only settings with labels make a list, so that a decimal comma is refused and not read as two numbers.
    private static string[] Parts(string text) =>
        text.Split(',') is var parts && parts.Skip(1).All(part => part.Contains('=')) ? parts : [text];

    private static bool IsConfidence(string word) => word is [not '-', ..] && !Path.Exists(word)
        && double.TryParse(word.AsSpan(word.LastIndexOf('=') + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static bool IsModel(string word) => word is [not '-', ..] && !Directory.Exists(word)
        && (word.EndsWith(".model", StringComparison.OrdinalIgnoreCase) || Model.IsModel(word));
}
