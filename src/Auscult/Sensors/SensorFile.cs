using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace Auscult.Sensors;

/// <summary>A sensor as versioned JSON.</summary>
internal static partial class SensorFile
{
    private const string Format = "auscult-sensor";
    private const int Version = 1;
    private const long LargestBytes = 64 << 20;

    public static Sensor Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, $"is neither a sensor file nor a preset ({string.Join(", ", SensorPresets.Names)})");
        }

        try
        {
            return new FileInfo(path).Length <= LargestBytes
                ? Parse(Formats.InputFile.RequireUnicode(File.ReadAllText(path), path), path)
                : throw NotASensor(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {e.Message}", e);
        }
    }

    public static Sensor Parse(string json, string name)
    {
        try
        {
            CheckVersion(json, name);
            SensorDocument document = JsonSerializer.Deserialize(json, SensorJson.Default.SensorDocument)!;
            return new(document.Name ?? Path.GetFileNameWithoutExtension(name), document.Stages, document.Band, document.Note);
        }
        catch (JsonException e)
        {
            string cause = TypeName().Replace(e.Message.Split([" Path: ", " LineNumber: "], default)[0], "$1").TrimEnd('.');
            throw new InputException(name, $"is not a valid sensor file: line {e.LineNumber + 1}: {cause}", e);
        }
        catch (NotSupportedException e)
        {
            throw new InputException(name, "is not a valid sensor file: every stage needs a \"type\"", e);
        }
        catch (ArgumentException e)
        {
            throw new InputException(name, $"is not a valid sensor file: {e.Message}", e);
        }
    }

    public static string Write(Sensor sensor)
    {
        using var bytes = new MemoryStream();
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            var document = new SensorDocument(Format, Version, sensor.Stages, sensor.Name, sensor.Note, sensor.Band);
            JsonSerializer.Serialize(writer, document, SensorJson.Default.SensorDocument);
        }

        // A table of a thousand numbers reads better on one line than on a thousand.
        return BreakBeforeNumber().Replace(System.Text.Encoding.UTF8.GetString(bytes.ToArray()), " ") + "\n";
    }

    // Comes first, because a newer file may hold stages that this version cannot parse.
    private static void CheckVersion(string json, string name)
    {
        using var document =
            JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        JsonElement root = document.RootElement;
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format)
            || format.ToString() != Format)
        {
            throw NotASensor(name);
        }

        if (!root.TryGetProperty("version", out var number) || number.ValueKind != JsonValueKind.Number || number.GetDouble() < 1)
        {
            throw new InputException(name, $"states no version; add \"version\": {Version}");
        }

        if (number.GetDouble() > Version)
        {
            throw new InputException(
                name, $"is a sensor file of version {number}, newer than this Auscult reads ({Version}); update Auscult");
        }
    }

    private static InputException NotASensor(string name) =>
        new(name, $"is not a sensor file (no \"format\": \"{Format}\"); "
            + "'auscult design' and 'auscult measure response' write one with --out");

    [GeneratedRegex(@"\n *(?=-?\d)|(?<=\d)\n *(?=\])")]
    private static partial Regex BreakBeforeNumber();

    [GeneratedRegex(@"(?:\.NET member contained in type )?(?:Auscult|System)(?:\.\w+)*\.(\w+)")]
    private static partial Regex TypeName();
}

internal sealed record SensorDocument(
    string Format,
    int Version,
    [property: JsonPropertyOrder(1)] IReadOnlyList<SensorStage> Stages,
    string? Name = null,
    string? Note = null,
    FrequencyBand? Band = null);

// A misspelt or repeated key is refused, since it would otherwise leave a default in force unnoticed.
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowOutOfOrderMetadataProperties = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(SensorDocument))]
internal sealed partial class SensorJson : JsonSerializerContext;
