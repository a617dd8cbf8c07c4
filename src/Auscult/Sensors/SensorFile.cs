using System.Text.Json;
using System.Text.Json.Serialization;
using Auscult.Sensors.Cantilevers;

namespace Auscult.Sensors;

/// <summary>A sensor as versioned JSON.</summary>
internal static class SensorFile
{
    private static readonly VersionedJson Kind =
        new("sensor", Version: 2, "design or measure a sensor to get one", Remedy.Design, Remedy.MeasureResponse);

    public static Sensor Read(string path) => File.Exists(path)
        ? Parse(VersionedJson.ReadText(path), path)
        : throw new InputException(path, $"is neither a sensor file nor a preset ({string.Join(", ", SensorPresets.Names)})");

    public static Sensor Parse(string json, string name) => Kind.Parse(
        json, name, SensorJson.Default.SensorDocument,
        stored => new Sensor(stored.Name ?? Path.GetFileNameWithoutExtension(name), stored.Stages, stored.Band, stored.Note));

    /// <summary>
    /// Writes the lowest version that holds the sensor, so that older releases and saved studies still know it.
    /// </summary>
    public static string Write(Sensor sensor) => VersionedJson.Write(
        new SensorDocument(
            Kind.Format, sensor.Stages.Max(stage => stage.FileVersion), sensor.Stages, sensor.Name, sensor.Note, sensor.Band),
        SensorJson.Default.SensorDocument);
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
[JsonSerializable(typeof(ProcessDocument))]
internal sealed partial class SensorJson : JsonSerializerContext;
