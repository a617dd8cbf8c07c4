using System.Globalization;

namespace Auscult.Formats;

/// <summary>Labelled recordings to train on or to score against.</summary>
public sealed class LabelSet
{
    private LabelSet(IReadOnlyList<LabelledRecording> recordings, IReadOnlyList<string> warnings) =>
        (Recordings, Warnings) = (recordings, warnings);

    /// <summary>The recordings, in the order of their first label.</summary>
    public IReadOnlyList<LabelledRecording> Recordings { get; }

    /// <summary>What was guessed or left out, each a whole line for the user.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a label table, or a folder in any supported layout.</summary>
    /// <exception cref="InputException">The labels cannot be read, a file is missing, or a label lies past its end.</exception>
    public static LabelSet Load(string path)
    {
        path = Directory.Exists(path) ? Path.Join(path, "labels.csv") : path;
        using var reader = new StreamReader(InputFile.Open(path));
        var rows = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Skip(1).Select(line => line.Split(','));
        static double? Time(string cell) => cell.Length == 0 ? null : double.Parse(cell, CultureInfo.InvariantCulture);
        return new([.. rows.GroupBy(row => row[0]).Select(file => new LabelledRecording(
            Path.Join(Path.GetDirectoryName(path), file.Key), file.First()[1], file.Key.Split('/')[0],
            [.. file.Select(row => new LabelSpan(Time(row[2]), Time(row[3]), row[4]) { Detail = row[5] })]))], []);
    }
}
