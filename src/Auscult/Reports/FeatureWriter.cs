using System.Globalization;
using System.Text.Json;
using Auscult.Detection;
using Auscult.Formats;

namespace Auscult.Reports;

/// <summary>
/// Writes frames as they come, in the columns <c>file</c>, <c>start_s</c>, <c>end_s</c> and then the features' names.
/// </summary>
public sealed class FeatureWriter
{
    private const int LeastColumnWidth = 12;

    private readonly TextWriter writer;
    private readonly Style style;
    private string[]? columns;
    private bool hasRows;

    private FeatureWriter(TextWriter writer, Style style) => (this.writer, this.style) = (writer, style);

    private enum Style
    {
        Text,
        Csv,
        Json,
    }

    /// <summary>Aligned columns for people to read.</summary>
    public static FeatureWriter Text(TextWriter writer) => new(writer, Style.Text);

    /// <summary>CSV with a header, and every digit that a value has.</summary>
    public static FeatureWriter Csv(TextWriter writer) => new(writer, Style.Csv);

    /// <summary>A JSON array with an object for each frame.</summary>
    public static FeatureWriter Json(TextWriter writer) => new(writer, Style.Json);

    /// <summary>Writes all the frames of one recording.</summary>
    /// <exception cref="InputException">It cannot be read, or has other channels than those before it.</exception>
    public void Write(FeatureSet features, Recording recording)
    {
        features = features.For(recording);
        string[] names = ["start_s", "end_s", .. features.Names];
        if (columns?.SequenceEqual(names) == false)
        {
            throw new InputException(
                recording.Name, "has other channels than the files before it; export it by itself, or use --channel");
        }

        string file = style switch
        {
            Style.Csv => CsvText.Cell(recording.Name),
            Style.Json => $"{{\"file\": \"{JsonEncodedText.Encode(recording.Name)}\"",
            _ => string.Concat(recording.Name.Select(c => char.IsControl(c) ? ' ' : c)).PadRight(4),
        };
        foreach (FeatureFrame frame in features.Extract(recording))
        {
            columns ??= names;
            BeginRow(file);
            Cell(0, Math.Round(frame.StartSeconds, 6), null);
            Cell(1, Math.Round(frame.EndSeconds, 6), null);
            for (int i = 0; i < frame.Values.Length; i++)
            {
                Cell(i + 2, frame.Values.Span[i], style == Style.Text ? "G5" : null);
            }

            writer.Write(style == Style.Json ? "}" : "\n");
        }
    }

    /// <summary>Ends the output.</summary>
    public void Finish() => writer.Write(style != Style.Json ? "" : hasRows ? "\n]\n" : "[]\n");

    private void BeginRow(string file)
    {
        writer.Write((style, hasRows) switch
        {
            (Style.Json, _) => hasRows ? ",\n" : "[\n",
            (Style.Csv, false) => $"file,{string.Join(',', columns!)}\n",
            (Style.Text, false) =>
                $"{"file".PadRight(file.Length)} {string.Join(' ', columns!.Select(name => name.PadLeft(LeastColumnWidth)))}\n",
            _ => "",
        });
        writer.Write(file);
        hasRows = true;
    }

    private void Cell<T>(int column, T value, string? format)
        where T : System.Numerics.INumberBase<T>
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture);
        writer.Write(style switch
        {
            Style.Csv => ",",
            Style.Json => $", \"{columns![column]}\": ",
            _ => new string(' ', 1 + Math.Max(0, Math.Max(LeastColumnWidth, columns![column].Length) - length)),
        });
        writer.Write(style == Style.Json && !T.IsFinite(value) ? "null" : digits[..length]);
    }
}
