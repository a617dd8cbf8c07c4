using System.Text.Json;
using System.Text.Json.Serialization;

namespace Auscult.Sensors;

/// <summary>A size, never negative. In text and in files it carries its unit: <c>2.5mm</c>, <c>5um</c>.</summary>
[JsonConverter(typeof(LengthConverter))]
public readonly record struct Length
{
    // Rounded, so that a size read back from its text is equal to the one written.
    private Length(double metres) => InMetres = metres is >= 0 and <= 1000
        ? Math.Round(metres, 12)
        : throw Check.Wrong($"a size must lie between 0 and 1000 m, not {metres * 1e3:G6}mm");

    /// <summary>The size in metres.</summary>
    public double InMetres { get; }

    /// <summary>The size in millimetres.</summary>
    public double InMillimetres => Math.Round(InMetres * 1e3, 9);

    /// <summary>A size in metres.</summary>
    public static Length Metres(double value) => new(value);

    /// <summary>A size in millimetres.</summary>
    public static Length Millimetres(double value) => new(value * 1e-3);

    /// <summary>A size in micrometres.</summary>
    public static Length Micrometres(double value) => new(value * 1e-6);

    /// <summary>Reads a number with one of the units nm, um (or µm), mm, cm and m.</summary>
    /// <exception cref="ArgumentException">The text lacks a unit, or is negative or no number.</exception>
    public static Length Parse(string text) => Quantity.Size.Parse(text) is >= 0 and var metres
        ? new(metres)
        : throw Check.Wrong($"'{text}' is negative; a size must be above 0");

    /// <summary>The size with its unit, as <see cref="Parse"/> reads it.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            InMetres is > 0 and < 1e-4 ? $"{InMetres * 1e6:0.######}um" : (FormattableString)$"{InMillimetres:0.#########}mm");
}

internal sealed class LengthConverter : JsonConverter<Length>
{
    public override Length Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.String
            ? Length.Parse(reader.GetString()!)
            : throw new ArgumentException("a size must be text with a unit, such as \"2.5mm\"");

    public override void Write(Utf8JsonWriter writer, Length value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
