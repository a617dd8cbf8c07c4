using Auscult.Detection;
using Auscult.Features;
using static Auscult.Device.SignalTables;

namespace Auscult.Device;

/// <summary>BodyBeat's half on the chip: spectra for a model that stays on the host, behind a gate.</summary>
internal static class BodyBeatExport
{
    public static FirmwareSource Source(Model model, BodyBeatFeatures features, FirmwareOptions options)
    {
        Model gate = options.Gate ?? ModelExport.ShippedGate.Value;
        FirmwareSource source = ModelExport.Begin(model, features.SampleRateHz, gate.Labels, options);
        const int Frame = GateFeatures.FrameSamples;
        if (features is not { SampleRateHz: 8000, FrameSamples: Frame, Channels: 1, HopSamples: Frame or Frame / 2 })
        {
            throw source.Refusal("the gate needs one channel at 8000 Hz, in frames of 1024 samples with an overlap of 0 or 0.5");
        }

        if (gate.Parts is not
            {
                FrontEnd: GateFeatures, Classifier: NetworkClassifier { Stride: 1 } network,
                Events: ThresholdRules { Thresholds: [var rule] },
            })
        {
            throw new InputException(
                gate.Card.Name, $"is not a gate; train one with the recipe 'gate'{Hints.For(Remedy.TrainGate)}");
        }

        source.Credits.AddRange(
            [$"Gate, checksum {gate.Checksum}.", .. gate.Card.Limits.Except(model.Card.Limits), .. gate.Card.Data]);
        int stride = Frame / features.HopSamples, ahead = network.Network.AheadFrames, width = gate.Parts.FrontEnd.Width;
        return source.WithRing(Frame, features.HopSamples, lastBin: Frame / 2).WithNetwork(network)
            .Module("bodybeat", codeBytes: 1600, stateBytes: ((ahead + 1) * stride * (Frame + 4)) + (4 * width) + 64)
            .Define("AUSCULT_FEATURES", width)
            .Define("AUSCULT_GATE_STRIDE", stride)
            .Define("AUSCULT_GATE_AHEAD", ahead)
            .Define("AUSCULT_GATE_THRESHOLD", ModelExport.Probability(rule.On))
            .Define("AUSCULT_GATE_BANDS", GateFeatures.Bands)
            .Define("AUSCULT_GATE_RANGE", Fixed(GateFeatures.Range, 16))
            .Define("AUSCULT_GATE_DRIFT", Fixed(GateFeatures.Drift, 16))
            .Table("auscult_gate_edges", GateFeatures.Edges.ToArray())
            .Table("auscult_level_table", Enumerable.Range(256, 256).Select(i => (ushort)Fixed(Math.Log2((i + 0.5) / 256), 8)));
    }
}
