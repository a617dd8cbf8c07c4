using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Auscult.Detection.Training;
using Auscult.Learning.Networks;

namespace Auscult.Detection;

/// <summary>How models and recipes are spelt. An unknown name is an error: a mistyped setting must not pass unnoticed.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    ReadCommentHandling = JsonCommentHandling.Skip,
    AllowOutOfOrderMetadataProperties = true,
    AllowTrailingCommas = true,
    IgnoreReadOnlyProperties = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(PackedFloats), typeof(SnakeCase<SoundMode>), typeof(SnakeCase<LayerKind>)])]
[JsonSerializable(typeof(ModelParts))]
[JsonSerializable(typeof(RecipeParts))]
internal sealed partial class ModelJson : JsonSerializerContext;

internal sealed class SnakeCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false)
    where T : struct, Enum;

/// <summary>Weights as base64 of little-endian 32-bit floats: exact, and a third the size of decimals.</summary>
internal sealed class PackedFloats : JsonConverter<float[]>
{
    public override float[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Unpack(reader.GetBytesFromBase64());

    public static float[] Unpack(byte[] bytes)
    {
        float[] values = MemoryMarshal.Cast<byte, float>(bytes).ToArray();
        return bytes.Length % sizeof(float) == 0 && Array.TrueForAll(values, float.IsFinite)
            ? values
            : throw new JsonException("weights must be whole, finite numbers");
    }

    public override void Write(Utf8JsonWriter writer, float[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
}
