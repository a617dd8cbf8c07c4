using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Auscult.Detection;

/// <summary>
/// Builds records from JSON as <see cref="ModelJson"/> writes it, through their constructors. The serializer would do the
/// same, but compiles some 700 methods first, which takes longer than analysing a short clip. Only the types that the
/// records themselves name can be built.
/// </summary>
internal static class RecordBinder
{
    /// <exception cref="JsonException">A member is missing, unknown or null.</exception>
    /// <exception cref="InvalidOperationException">A value is of another kind than its member.</exception>
    /// <exception cref="FormatException">A number or the base64 of some weights is malformed.</exception>
    public static object Bind(JsonElement json, Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return json.ValueKind == JsonValueKind.Null ? throw new JsonException("a value is null")
            : type == typeof(string) ? json.GetString()!
            : type == typeof(int) ? json.GetInt32()
            : type == typeof(double) ? json.GetDouble()
            : type == typeof(bool) ? json.GetBoolean()
            : type == typeof(float) ? json.GetSingle()
            : type == typeof(long) ? json.GetInt64()
            : type == typeof(float[]) ? PackedFloats.Unpack(json.GetBytesFromBase64())
            : type.IsEnum ? BindEnum(json.GetString()!, type)
            : type.IsArray ? BindArray(json, type.GetElementType()!)
            : type.IsInterface ? BindArray(json, type.GenericTypeArguments[0])
            : BindRecord(json, type);
    }

    private static object BindEnum(string name, Type type) =>
        Array.Find(Enum.GetNames(type), member => Spelt(member) == name) is { } known
            ? Enum.Parse(type, known)
            : throw new JsonException($"'{name}' is unknown");

    private static Array BindArray(JsonElement json, Type element)
    {
        var array = Array.CreateInstance(element, json.GetArrayLength());
        int count = 0;
        foreach (JsonElement item in json.EnumerateArray())
        {
            array.SetValue(Bind(item, element), count++);
        }

        return array;
    }

    private static object BindRecord(JsonElement json, Type type)
    {
        int members = 0;
        if (type.IsAbstract)
        {
            string? kind = json.GetProperty("type").GetString();
            type = type.GetCustomAttributes<JsonDerivedTypeAttribute>()
                .FirstOrDefault(known => Equals(known.TypeDiscriminator, kind))?.DerivedType
                ?? throw new JsonException($"'{kind}' is unknown");
            members++;
        }

        ConstructorInfo constructor = type.GetConstructors()[0];
        ParameterInfo[] parameters = constructor.GetParameters();
        object?[] arguments = new object?[parameters.Length];
        foreach (ParameterInfo parameter in parameters)
        {
            bool given = json.TryGetProperty(Spelt(parameter.Name!), out JsonElement value);
            members += given ? 1 : 0;
            arguments[parameter.Position] = given ? Bind(value, parameter.ParameterType)
                : parameter.HasDefaultValue ? Type.Missing
                : throw new JsonException($"'{Spelt(parameter.Name!)}' is missing");
        }

        return members == json.GetPropertyCount()
            ? constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null)
            : throw new JsonException($"its {Spelt(type.Name)} has an unknown member");
    }

    private static string Spelt(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);
}
