using System.Buffers.Binary;
using System.Net;
using System.Text;

namespace Auscult.Reports;

/// <summary>Pieces of a page. Text that goes in is escaped; what comes out is markup.</summary>
internal static class Html
{
    /// <summary>The lowest sample rate that every browser plays.</summary>
    private const int LeastPlayableHz = 8000;

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>A <see cref="ResultTable"/> column whose name may hold a user's label, and so a colon.</summary>
    public static string Column(string name, string format) => $"{name.Replace(':', ' ')}:{format}";

    /// <summary>A file of Reports/Assets.</summary>
    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream($"reports/{name}")!);
        return reader.ReadToEnd();
    }

    public static string Table(ResultTable table)
    {
        var rows = table.Rows.ToList();
        string[] align = [.. table.Columns.Select((_, i) => rows.Any(row => row[i].IsNumber) ? " class=\"number\"" : "")];
        var html = new StringBuilder("<div class=\"scroll\"><table><thead><tr>");
        html.AppendJoin("", table.Columns.Select((name, i) => $"<th{align[i]}>{Escape(name)}</th>")).Append("</tr></thead><tbody>\n");
        foreach (var row in rows)
        {
            html.Append("<tr>").AppendJoin("", row.Select((cell, i) => $"<td{align[i]}>{Escape(cell.Text)}</td>")).Append("</tr>\n");
        }

        return html.Append("</tbody></table></div>").ToString();
    }

    public static string Tiles(IEnumerable<(string Value, string Caption)> tiles) =>
        $"<div class=\"tiles\">{string.Concat(tiles.Select(t => $"<div><b>{Escape(t.Value)}</b>{Escape(t.Caption)}</div>"))}</div>";

    public static string Facts(IEnumerable<(string Name, string Value)> facts) =>
        $"<dl>{string.Concat(facts.Select(fact => $"<dt>{Escape(fact.Name)}</dt><dd>{Escape(fact.Value)}</dd>"))}</dl>";

    /// <summary>A player that holds the sound itself, as 16-bit WAV brought to a level that can be heard.</summary>
    public static string Audio(ReadOnlySpan<float> samples, double sampleRateHz)
    {
        int repeats = (int)Math.Ceiling(LeastPlayableHz / sampleRateHz);
        int rate = (int)Math.Round(sampleRateHz * repeats);
        byte[] wav = new byte[44 + (2 * samples.Length * repeats)];
        "RIFF    WAVEfmt \x10\0\0\0\x01\0\x01\0        \x02\0\x10\0data"u8.CopyTo(wav);
        foreach ((int offset, int value) in new[] { (4, wav.Length - 8), (24, rate), (28, 2 * rate), (40, wav.Length - 44) })
        {
            BinaryPrimitives.WriteInt32LittleEndian(wav.AsSpan(offset), value);
        }

        float gain = samples.IsEmpty ? 0 : 29000 / Math.Max(1e-9f, Math.Abs(System.Numerics.Tensors.TensorPrimitives.MaxMagnitude(samples)));
        for (int i = 0; i < samples.Length * repeats; i++)
        {
            float value = float.Lerp(samples[i / repeats], samples[Math.Min((i / repeats) + 1, samples.Length - 1)], i % repeats / (float)repeats);
            BinaryPrimitives.WriteInt16LittleEndian(wav.AsSpan(44 + (2 * i)), (short)(value * gain));
        }

        return $"<audio controls preload=\"none\" src=\"data:audio/wav;base64,{Convert.ToBase64String(wav)}\"></audio>";
    }
}
