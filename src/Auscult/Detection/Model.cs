using System.Collections.Concurrent;
using System.ComponentModel;
using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>A trained detector of one mode's sounds. It is data only, never changes, and serves many threads at once.</summary>
/// <example>
/// <code>
/// using var recording = Recording.Open("night.flac");
/// foreach (SoundEvent found in Model.Lung.Detect(recording))
///     Console.WriteLine($"{found.Start} {found.Label}");
/// </code>
/// </example>
public sealed class Model
{
    private static readonly ConcurrentDictionary<string, Lazy<Model>> ShippedModels = new();

    private string? checksum;

    internal Model(ModelParts parts, string? checksum = null)
    {
        Parts = parts;
        Original = this;
        this.checksum = checksum;
    }

    /// <summary>The shipped model for wheezes and crackles.</summary>
    public static Model Lung => Shipped("lung");

    /// <summary>The shipped model for coughs and other throat sounds.</summary>
    public static Model Body => Shipped("body");

    /// <summary>The shipped model for the phases of breathing.</summary>
    public static Model Breath => Shipped("breath");

    /// <summary>The shipped model for the heart sounds.</summary>
    public static Model Heart => Shipped("heart");

    /// <summary>Its origin, scores and limits.</summary>
    public ModelCard Card => Parts.Card;

    /// <summary>The kind of sound that it was trained on.</summary>
    public SoundMode Mode => Parts.Mode;

    /// <summary>The labels that it tells apart. <c>normal</c> and <c>background</c> never become events.</summary>
    public IReadOnlyList<string> Labels => Parts.Labels;

    /// <summary>The channels that it takes: 1, or all those of the array that it was trained on.</summary>
    public int Channels => Parts.FrontEnd.Channels;

    /// <summary>A hash of its content, which differs between any two models.</summary>
    public string Checksum => checksum ??= ModelFile.Write(Parts).Checksum;

    internal ModelParts Parts { get; }

    /// <summary>The model as it was trained or loaded, before any threshold was moved. Results name its checksum.</summary>
    internal Model Original { get; private init; }

    /// <summary>The thresholds that differ from <see cref="Original"/>'s, by label.</summary>
    internal IReadOnlyList<KeyValuePair<string, double>> MinConfidences { get; private init; } = [];

    private static IEnumerable<string> ShippedNames =>
        Catalogue.Shipped.Detectors.Where(mode => mode.TakesModel).Select(mode => mode.Name);

    /// <summary>Loads a model file, or a mode's shipped model by its name, such as <c>lung</c>.</summary>
    /// <exception cref="InputException">The file is missing, damaged or from a newer version.</exception>
    public static Model Load(string nameOrPath)
    {
        if (ShippedNames.Contains(nameOrPath))
        {
            return Shipped(nameOrPath);
        }

        if (!Path.Exists(nameOrPath))
        {
            string names = $"{string.Join(", ", ShippedNames.SkipLast(1))} and {ShippedNames.Last()}";
            throw new InputException(nameOrPath, $"no such file; the shipped models are {names}");
        }

        return Read(InputFile.Open(nameOrPath), nameOrPath);
    }

    /// <summary>Whether this is a shipped model's name or a file that begins like a model.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static bool IsModel(string nameOrPath)
    {
        if (!File.Exists(nameOrPath))
        {
            return ShippedNames.Contains(nameOrPath);
        }

        try
        {
            // Reading from a pipe would take a recording's header away.
            using FileStream? file = InputFile.HasNoLength(nameOrPath) ? null : InputFile.Open(nameOrPath);
            Span<byte> head = stackalloc byte[256];
            return head[..(file?.Read(head) ?? 0)].IndexOf("\"auscult-model\""u8) >= 0;
        }
        catch (Exception e) when (e is InputException or IOException)
        {
            return false;
        }
    }

    /// <summary>The same model, giving every sound from this confidence up. Poor quality keeps its threshold.</summary>
    /// <param name="confidence">Above 0, up to 1. It may lie above or below the model's own thresholds.</param>
    public Model WithMinConfidence(double confidence) => Parts.EventLabels.Where(label => label != SoundLabels.PoorQuality)
        .Aggregate(this, (model, label) => model.WithMinConfidence(label, confidence));

    /// <summary>The same model, giving one label's events from this confidence up.</summary>
    /// <param name="label">One that the model gives events of.</param>
    /// <param name="confidence">Above 0, up to 1. It may lie above or below the model's own threshold.</param>
    /// <exception cref="ArgumentException">It gives no such events, or the confidence is out of range.</exception>
    public Model WithMinConfidence(string label, double confidence)
    {
        new MinConfidence(label, confidence).CheckAgainst([DetectorSetup.Of(this)]);
        if (confidence is not (> 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(confidence), confidence, "a confidence is above 0 and up to 1");
        }

        // From the original each time, so that the order of the calls leaves no trace.
        var moved = MinConfidences.Where(pair => pair.Key != label).Append(new(label, confidence))
            .OrderBy(pair => pair.Key, StringComparer.Ordinal).ToList();
        EventRules rules =
            moved.Aggregate(Original.Parts.Events, (before, pair) => before.WithMinConfidence(pair.Key, pair.Value));
        return new(Parts with { Events = rules }) { Original = Original, MinConfidences = moved };
    }

    /// <summary>Writes the model as one file, whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, stream => stream.Write(ModelFile.Write(Parts).Bytes));

    /// <summary>Starts a detector for a stream of <see cref="Channels"/> interleaved channels at any rate.</summary>
    /// <exception cref="ArgumentException">The rate is too low to hold the sounds.</exception>
    public IDetector CreateDetector(double sampleRateHz) => new ModelDetector(Parts, sampleRateHz);

    /// <summary>Reads a recording to its end, giving its events in order of their start as it goes.</summary>
    /// <param name="recording">An array model takes all its channels; any other takes <see cref="Recording.Mono"/>.</param>
    /// <param name="threads">The cores to use. The events do not depend on it.</param>
    /// <exception cref="InputException">
    /// It is damaged, shorter than 0.2 s, or has the wrong channels or too low a rate.
    /// </exception>
    public IEnumerable<SoundEvent> Detect(Recording recording, int threads = 1)
    {
        var scan = new RecordingScan(RecordingScan.Fitted(recording, Channels), [DetectorSetup.Of(this)]) { Threads = threads };
        foreach (SoundEvent sound in scan.Events())
        {
            yield return sound;
        }
    }

    internal static Model Shipped(string name) => ShippedModels.GetOrAdd(name, _ => new(() => Read(
        typeof(Model).Assembly.GetManifestResourceStream($"models/{name}.model")
            ?? throw new InputException(name, "is not in this build"), name))).Value;

    private static Model Read(Stream opened, string name)
    {
        using Stream stream = opened;
        if (!stream.CanSeek || stream.Length > ModelFile.MostBytes)
        {
            throw new InputException(
                name, $"is not an Auscult model, which is a plain file under {ModelFile.MostBytes >> 20} MB");
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var (parts, checksum) = ModelFile.Read(bytes, name);
        return new(parts, checksum);
    }
}
