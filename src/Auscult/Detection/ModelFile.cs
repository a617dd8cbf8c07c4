using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Auscult.Detection;

/// <summary>
/// A model on disk: JSON of <c>format</c>, <c>version</c>, <c>model</c> and a <c>checksum</c> of the model's text.
/// </summary>
internal static class ModelFile
{
    public const int MostBytes = 256 << 20;

    private const string Format = "auscult-model";
    private const int Version = 2;

    public static (byte[] Bytes, string Checksum) Write(ModelParts parts)
    {
        var bytes = new MemoryStream();
        var options =
            new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var writer = new Utf8JsonWriter(bytes, options);
        writer.WriteStartObject();
        writer.WriteString("format", Format);
        writer.WriteNumber("version", Version);
        writer.WritePropertyName("model");
        writer.Flush();
        int start = (int)bytes.Length;
        JsonSerializer.Serialize(writer, parts, ModelJson.Default.ModelParts);
        writer.Flush();
        string checksum = Checksum(bytes.GetBuffer().AsSpan(start, (int)bytes.Length - start));
        writer.WriteString("checksum", checksum);
        writer.WriteEndObject();
        writer.Flush();
        return ([.. bytes.ToArray(), (byte)'\n'], checksum);
    }

    /// <exception cref="InputException">It is no model, is damaged, or comes from a newer version.</exception>
    public static (ModelParts Parts, string Checksum) Read(ReadOnlyMemory<byte> bytes, string name)
    {
        if (bytes.Span[..Math.Min(256, bytes.Length)].IndexOf("\"auscult-model\""u8) < 0)
        {
            throw new InputException(
                name, $"is not an Auscult model, or its start is damaged; training makes one{Hints.For(Remedy.Train)}");
        }

        try
        {
            using var document = JsonDocument.Parse(bytes.Span.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes);
            int version = document.RootElement.GetProperty("version").GetInt32();
            if (version > Version)
            {
                throw new InputException(
                    name, $"comes from a newer Auscult (model version {version}; this one reads {Version}); update Auscult");
            }

            ReadOnlySpan<byte> text = JsonMarshal.GetRawUtf8Value(document.RootElement.GetProperty("model"));
            string checksum = Checksum(text);
            if (version < 1 || checksum != document.RootElement.GetProperty("checksum").GetString())
            {
                throw new JsonException("its checksum does not match");
            }

            var parts = (ModelParts)RecordBinder.Bind(document.RootElement.GetProperty("model"), typeof(ModelParts));
            _ = (parts.FrontEnd.Start(), parts.StartClassifier(), parts.StartDecoder());
            return (parts, checksum);
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException
            or ArgumentException or NotSupportedException or OverflowException)
        {
            string cause = e.Message.Split([". ", " ("], 2, StringSplitOptions.None)[0].TrimEnd('.');
            throw new InputException(name, $"is a damaged model ({cause}); copy or train it again", e);
        }
    }

    /// <summary>64-bit FNV-1a. It skips white space, so that a checkout that changes line ends does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static string Checksum(ReadOnlySpan<byte> text)
    {
        ulong hash = 14695981039346656037;
        foreach (byte b in text)
        {
            hash = b is (byte)' ' or (byte)'\r' or (byte)'\n' or (byte)'\t' ? hash : (hash ^ b) * 1099511628211;
        }

        return hash.ToString("x16", null);
    }
}
