using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;

namespace Auscult.Sensors;

/// <summary>A kind of JSON file that states its format and version, and whose faults become one clear line.</summary>
/// <param name="Noun">What messages call it.</param>
/// <param name="Version">The newest version that can be read.</param>
/// <param name="Source">Where a user gets such a file.</param>
/// <param name="Remedies">The steps that <paramref name="Source"/> speaks of.</param>
internal sealed partial record VersionedJson(string Noun, int Version, string Source, params Remedy[] Remedies)
{
    private const long LargestBytes = 64 << 20;

    public string Format => $"auscult-{Noun}";

    public static string ReadText(string path)
    {
        try
        {
            return new FileInfo(path).Length <= LargestBytes
                ? Formats.InputFile.RequireUnicode(File.ReadAllText(path), path)
                : throw new InputException(path, $"is over {LargestBytes >> 20} MB, and so not a sensor or process file");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {e.Message}", e);
        }
    }

    public static string Write<TDocument>(TDocument document, JsonTypeInfo<TDocument> type)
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
            JsonSerializer.Serialize(writer, document, type);
        }

        // A table of a thousand numbers reads better on one line than on a thousand.
        return BreakBeforeNumber().Replace(System.Text.Encoding.UTF8.GetString(bytes.ToArray()), " ") + "\n";
    }

    public T Parse<TDocument, T>(string json, string name, JsonTypeInfo<TDocument> type, Func<TDocument, T> build)
    {
        try
        {
            CheckVersion(json, name);
            return build(JsonSerializer.Deserialize(json, type)!);
        }
        catch (JsonException e)
        {
            string cause = TypeName().Replace(e.Message.Split([" Path: ", " LineNumber: "], default)[0], "$1").TrimEnd('.');
            throw new InputException(name, $"is not a valid {Noun} file: line {e.LineNumber + 1}: {cause}", e);
        }
        catch (NotSupportedException e)
        {
            throw new InputException(name, $"is not a valid {Noun} file: every stage needs a \"type\"", e);
        }
        catch (ArgumentException e)
        {
            throw new InputException(name, $"is not a valid {Noun} file: {e.Message}", e);
        }
    }

    // Comes first, because a newer file may hold parts that this version cannot parse.
    private void CheckVersion(string json, string name)
    {
        using var document =
            JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        JsonElement root = document.RootElement;
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format)
            || format.ToString() != Format)
        {
            throw new InputException(
                name, $"is not a {Noun} file (no \"format\": \"{Format}\"); {Source}{Hints.For(Remedies)}");
        }

        if (!root.TryGetProperty("version", out var number) || number.ValueKind != JsonValueKind.Number || number.GetDouble() < 1)
        {
            throw new InputException(name, $"states no version; add \"version\": {Version}");
        }

        if (number.GetDouble() > Version)
        {
            throw new InputException(
                name, $"is a {Noun} file of version {number}, newer than this Auscult reads ({Version}); update Auscult");
        }
    }

    [GeneratedRegex(@"\n *(?=-?\d)|(?<=\d)\n *(?=\])")]
    private static partial Regex BreakBeforeNumber();

    [GeneratedRegex(@"(?:\.NET member contained in type )?(?:Auscult|System)(?:\.\w+)*\.(\w+)")]
    private static partial Regex TypeName();
}
