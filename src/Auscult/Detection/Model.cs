using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>A trained detector of lung or body sounds. It is data only, never changes, and serves many threads at once.</summary>
/// <example>
/// <code>
/// using var recording = Recording.Open("night.flac");
/// foreach (SoundEvent found in Model.Lung.Detect(recording))
///     Console.WriteLine($"{found.Start} {found.Label}");
/// </code>
/// </example>
public sealed class Model
{
    private static readonly Lazy<Model> ShippedLung = new(() => Shipped("lung")), ShippedBody = new(() => Shipped("body"));

    private string? checksum;

    internal Model(ModelParts parts, string? checksum = null) => (Parts, this.checksum) = (parts, checksum);

    /// <summary>The shipped model for wheezes and crackles.</summary>
    public static Model Lung => ShippedLung.Value;

    /// <summary>The shipped model for coughs and other throat sounds.</summary>
    public static Model Body => ShippedBody.Value;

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

    /// <summary>Loads a model file, or the shipped model <c>lung</c> or <c>body</c>.</summary>
    /// <exception cref="InputException">The file is missing, damaged or from a newer version.</exception>
    public static Model Load(string nameOrPath) => nameOrPath switch
    {
        "lung" => Lung,
        "body" => Body,
        _ when !Path.Exists(nameOrPath) =>
            throw new InputException(nameOrPath, "no such file; the shipped models are lung and body"),
        _ => Read(InputFile.Open(nameOrPath), nameOrPath),
    };

    /// <summary>Writes the model as one file, whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, stream => stream.Write(ModelFile.Write(Parts).Bytes));

    /// <summary>Starts a detector for a stream of <see cref="Channels"/> interleaved channels at any rate.</summary>
    /// <exception cref="ArgumentException">The rate is too low to hold the sounds.</exception>
    public IDetector CreateDetector(double sampleRateHz) => new ModelDetector(Parts, sampleRateHz);

    /// <summary>Reads a recording to its end, giving its events in order of their start as it goes.</summary>
    /// <param name="recording">An array model takes all its channels; any other takes <see cref="Recording.Mono"/>.</param>
    /// <param name="threads">With two or more, reading and features run beside the classifier. The events are the same.</param>
    /// <exception cref="InputException">
    /// It is damaged, shorter than 0.2 s, or has the wrong channels or too low a rate.
    /// </exception>
    public IEnumerable<SoundEvent> Detect(Recording recording, int threads = 1) =>
        RecordingScan.Events(Parts, recording, threads);

    private static Model Shipped(string name) => Read(
        typeof(Model).Assembly.GetManifestResourceStream($"models/{name}.model")
            ?? throw new InputException(name, "is not in this build"), name);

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
