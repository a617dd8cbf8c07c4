using Auscult.Detection;

namespace Auscult.Device;

/// <summary>Chooses the runtime's folders for a model: its features, its classifier, and the event rules.</summary>
internal static class ModelExport
{
    public static FirmwareSource Source(Model model)
    {
        ModelParts parts = model.Parts;
        string name = string.Concat(parts.Card.Name.Where(c => c is >= ' ' and <= '~').Take(60));
        var source = new FirmwareSource(name, (int)parts.FrontEnd.SampleRateHz, model.Channels, parts.Labels);
        if (source.SampleRateHz != parts.FrontEnd.SampleRateHz || source.SampleRateHz > ushort.MaxValue)
        {
            throw source.Refusal("the chip samples at a whole number of hertz, up to 65535; train at such a rate");
        }

        source.Credits.AddRange([$"Model {name}, checksum {model.Checksum}.", .. parts.Card.Limits, .. parts.Card.Data]);
        source.WithFeatures(parts.FrontEnd);
        switch (parts.Classifier)
        {
            case NetworkClassifier network:
                source.WithNetwork(network).Define("AUSCULT_SOFTMAX", network.Softmax);
                break;
            default:
                throw source.Refusal("the chip does not have its kind of classifier");
        }

        return source.WithEvents(parts)
            .Module("detector", codeBytes: 400, stateBytes: 56 + (2 * parts.Labels.Length))
            .Define("AUSCULT_STRIDE", parts.Classifier.Stride);
    }

    private static FirmwareSource WithEvents(this FirmwareSource source, ModelParts parts)
    {
        if (parts.Events is not ThresholdRules { Thresholds: [_, ..] thresholds } rules)
        {
            throw source.Refusal("it has no thresholds that make events");
        }

        static int Probability(double value) => (int)Math.Ceiling(value * short.MaxValue);
        int Steps(double seconds, Func<double, double> round) => (int)Math.Min(round(seconds / parts.StepSeconds), int.MaxValue);
        (string, int)[] Row(Threshold rule) =>
        [
            ("label", Array.IndexOf(parts.Labels, rule.Label)),
            ("on", Probability(rule.On)),
            ("off", Probability(rule.Off)),
            ("primed", Probability(Math.Min(rule.On, rule.Primed))),
            ("least", Math.Max(1, Steps(rule.LeastSeconds, steps => Math.Ceiling(steps - 1e-6)))),
            ("gap", Steps(rule.GapSeconds, steps => steps + 1e-6)),
            ("longest", Steps(rule.LongestSeconds, Math.Ceiling)),
            ("primed_steps", Steps(rule.PrimedSeconds, Math.Floor)),
            ("shortest_ms", rule.Label == SoundLabels.Crackle ? 100 : 1),
        ];

        return source.Module("events", codeBytes: 700, stateBytes: 8 + (40 * thresholds.Length))
            .Define("AUSCULT_STEP_SAMPLES", (long)Math.Round(parts.StepSeconds * source.SampleRateHz))
            .Define("AUSCULT_RULES", thresholds.Length)
            .Define("AUSCULT_EXCLUSIVE", rules.Exclusive)
            .Define("AUSCULT_VETO_RULE", Array.FindLastIndex(thresholds, rule => rule.Label == SoundLabels.PoorQuality))
            .Structs("auscult_rule", "auscult_rules", [.. thresholds.Select(Row)]);
    }
}
