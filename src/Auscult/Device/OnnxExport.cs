using System.Globalization;
using System.Text.Json;
using Auscult.Detection;
using Google.Protobuf;
using Onnx;

namespace Auscult.Device;

/// <summary>What an ONNX export takes.</summary>
public enum OnnxInput
{
    /// <summary><c>features</c> [batch, frames, width], which the caller computes.</summary>
    Features,

    /// <summary><c>waveform</c> [batch, samples] at the model's rate; for an array, [batch, samples, channels].</summary>
    Waveform,
}

/// <summary>
/// A model's network as ONNX: features or samples in, <c>probabilities</c> and <c>logits</c> [batch, steps, labels] out.
/// The front end's settings, the labels, the event rules and the card go along as metadata.
/// </summary>
public static class OnnxExport
{
    private const int MetadataVersion = 1;

    /// <summary>Writes the file, whole or not at all.</summary>
    /// <exception cref="ArgumentException">The model is no network.</exception>
    public static void Save(Model model, string path) => Save(model, path, OnnxInput.Features);

    /// <summary>Writes the file, whole or not at all.</summary>
    /// <exception cref="ArgumentException">The model is no network, or its front end has no ONNX form.</exception>
    public static void Save(Model model, string path, OnnxInput input)
    {
        byte[] bytes = ToBytes(model, input);
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }

    /// <summary>The file's content.</summary>
    /// <exception cref="ArgumentException">The model is no network.</exception>
    public static byte[] ToBytes(Model model) => ToBytes(model, OnnxInput.Features);

    /// <summary>The file's content.</summary>
    /// <exception cref="ArgumentException">The model is no network, or its front end has no ONNX form.</exception>
    public static byte[] ToBytes(Model model, OnnxInput input)
    {
        ModelParts parts = model.Parts;
        if (parts.Classifier is not NetworkClassifier classifier)
        {
            throw new ArgumentException(
                $"'{model.Card.Name}' is no network, and only networks go to ONNX; export it to C{Hints.For(Remedy.ExportToC)}");
        }

        var graph = new OnnxGraph(classifier.Network, classifier.Softmax, input == OnnxInput.Waveform ? parts.FrontEnd : null);
        var leastSeconds = parts.Labels.Select(label => Number(Catalogue.Shipped.Label(label).LeastSeconds));
        (string Key, string Value)[] metadata =
        [
            ("auscult_metadata_version", Number(MetadataVersion)),
            ("mode", model.Mode.ToString().ToLowerInvariant()),
            ("labels", JsonSerializer.Serialize(parts.Labels, ModelJson.Default.StringArray)),
            ("sample_rate_hz", Number(parts.FrontEnd.SampleRateHz)),
            ("frame_rate_hz", Number(parts.FrontEnd.FrameRateHz)),
            ("frames_per_step", Number(classifier.Stride)),
            ("frames_before", Number(classifier.Network.MemoryFrames)),
            ("frames_ahead", Number(classifier.Network.AheadFrames)),
            ("front_end", JsonSerializer.Serialize(parts.FrontEnd, ModelJson.Default.FrontEnd)),
            ("event_rules", JsonSerializer.Serialize(parts.Events, ModelJson.Default.EventRules)),
            ("card", JsonSerializer.Serialize(parts.Card, ModelJson.Default.ModelCard)),
            ("checksum", model.Checksum),
            ("least_event_seconds", $"[{string.Join(',', leastSeconds)}]"),
        ];
        return new ModelProto
        {
            IrVersion = graph.OperatorSet > 13 ? 9 : 7,
            OpsetImport = { new OperatorSetIdProto { Version = graph.OperatorSet } },
            ProducerName = "Auscult",
            ProducerVersion = typeof(Model).Assembly.GetName().Version!.ToString(3),
            DocString = $"{model.Card.Description} A research tool, not a medical device.",
            Graph = graph.Graph,
            MetadataProps = { metadata.Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }) },
        }.ToByteArray();
    }

    private static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);
}
