using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using Auscult.Detection;
using Auscult.Formats;

namespace Auscult.Reports;

/// <summary>
/// Writes frames as they come, in the columns <c>file</c>, <c>start_s</c>, <c>end_s</c> and then the features' names.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FeatureWriter
{
    private const int LeastColumnWidth = 12;

    private readonly TextWriter writer;
    private readonly Style style;
    private readonly JsonStream? json;
    private string[]? columns;

    private FeatureWriter(TextWriter writer, Style style)
    {
        this.writer = writer;
        this.style = style;
        json = style == Style.Json ? new(writer) : null;
        json?.Json.WriteStartArray();
    }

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
                recording.Name,
                $"has other channels than the files before it; export it by itself, or choose one{Hints.For(Remedy.Channel)}");
        }

        string file = style == Style.Csv ? CsvText.Cell(recording.Name) : Wording.OneLine(recording.Name).PadRight("file".Length);
        foreach (FeatureFrame frame in features.Extract(recording))
        {
            if (columns is null)
            {
                columns = names;
                WriteHeader(file.Length);
            }

            if (json is null)
            {
                WriteRow(file, frame);
            }
            else
            {
                json.WriteLine((recording.Name, frame), WriteObject);
                json.Flush();
            }
        }
    }

    /// <summary>Ends the output.</summary>
    public void Finish()
    {
        json?.Json.WriteEndArray();
        json?.Complete();
    }

    private void WriteHeader(int fileWidth) => writer.Write(style switch
    {
        Style.Csv => CsvText.Row(["file", .. columns!]) + "\n",
        Style.Text =>
            $"{"file".PadRight(fileWidth)} {string.Join(' ', columns!.Select(name => name.PadLeft(LeastColumnWidth)))}\n",
        _ => "",
    });

    private void WriteObject(Utf8JsonWriter line, (string File, FeatureFrame Frame) row)
    {
        line.WriteStartObject();
        line.WriteString("file", row.File);
        line.WriteNumber(columns![0], Math.Round(row.Frame.StartSeconds, 6));
        line.WriteNumber(columns[1], Math.Round(row.Frame.EndSeconds, 6));
        ReadOnlySpan<float> values = row.Frame.Values.Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (float.IsFinite(values[i]))
            {
                line.WriteNumber(columns[i + 2], values[i]);
            }
            else
            {
                line.WriteNull(columns[i + 2]);
            }
        }

        line.WriteEndObject();
    }

    // Millions of numbers, which need no quotes, go out without a string for each.
    private void WriteRow(string file, FeatureFrame frame)
    {
        writer.Write(file);
        Cell(0, Math.Round(frame.StartSeconds, 6), null);
        Cell(1, Math.Round(frame.EndSeconds, 6), null);
        for (int i = 0; i < frame.Values.Length; i++)
        {
            Cell(i + 2, frame.Values.Span[i], style == Style.Text ? "G5" : null);
        }

        writer.Write('\n');
    }

    private void Cell<T>(int column, T value, string? format)
        where T : ISpanFormattable
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture);
        int width = Math.Max(LeastColumnWidth, columns![column].Length);
        writer.Write(style == Style.Csv ? "," : new string(' ', 1 + Math.Max(0, width - length)));
        writer.Write(digits[..length]);
    }
}
