using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>A summary's figures in words, for the table and the report.</summary>
internal sealed class SummaryText(Analyzer analyzer)
{
    private const string Events = "_events";

    /// <summary>The value as text, and the words that follow it.</summary>
    public (string Value, string Caption) Describe(SummaryFigure figure)
    {
        string s = figure.Value == 1 ? "" : "s";
        string number = Number(figure.Value, figure.Value < 100 ? "0.#" : "#,0");
        return figure.Name switch
        {
            "wheeze_events" => (number, Marked($"wheeze{s}", SoundLabels.Wheeze)),
            "wheeze_share" => (Percent(figure.Value), "of the time wheezing"),
            "wheeze_pitch_hz" => ($"{number} Hz", "median pitch"),
            "crackle_events_per_minute" => (number, $"crackle event{s} a minute"),
            "cough_events" => (number, Marked($"cough{s}", SoundLabels.Cough)),
            "coughs_per_hour" => (number, $"cough{s} an hour"),
            "cough_bouts" => (number, $"cough bout{s}"),
            "cough_bouts_per_hour" => (number, $"bout{s} an hour"),
            "meals" => (number, Marked($"meal{s}", SoundLabels.Eating)),
            "drinks" => (number, Marked($"drink{s}", SoundLabels.Drinking)),
            "speech_share" => (Percent(figure.Value), "of the time speech"),
            "poor_quality_share" => (Percent(figure.Value), "of the time poor quality"),
            "beats" or "beat_events" => (number, $"beat{s}"),
            "rate_bpm" => (number, "beats a minute"),
            "rmssd_ms" => ($"{number} ms", "RMSSD"),
            "sdnn_ms" => ($"{number} ms", "SDNN"),
            "rise_time_ms" => ($"{number} ms", "rise time"),
            var name when name.EndsWith(Events, StringComparison.Ordinal) =>
                (number, Marked($"{Spaced(name[..^Events.Length])} event{s}", name[..^Events.Length])),
            var name => (number, Spaced(name)),
        };
    }

    /// <summary>A figure's column in a table, with its unit. Shares stand there in percent.</summary>
    public string Column(string name)
    {
        (string value, string caption) = Describe(new(name, 0));
        string unit = value.TrimStart('0', ' ');
        string heading = unit switch { "" => caption, "%" => $"% {caption}", _ => $"{caption} ({unit})" };
        return Html.Column(heading, unit == "%" || name.Contains("_per_", StringComparison.Ordinal) ? "0.0" : "0");
    }

    /// <summary>Whether a figure is worth words. Zeros and the finer figures are only in CSV and JSON.</summary>
    public static bool Says(SummaryFigure figure) =>
        figure is { Value: > 0, Name: not ("clean_intervals" or "notch_time_ms" or "notch_height_percent" or "speech_events") };

    /// <summary>The length, the figures that say something, and the zeros of what the mode is about.</summary>
    public IEnumerable<(string Value, string Caption)> Tiles(TimeSpan length, IEnumerable<SummaryFigure> figures) => figures
        .Where(figure => Says(figure) || figure is
        {
            Value: 0,
            Name: "wheeze_share" or "crackle_events_per_minute" or "coughs_per_hour" or "cough_bouts_per_hour" or "beats",
        })
        .Where(figure => !figure.Name.EndsWith("_ms", StringComparison.Ordinal))
        .Select(Describe).Prepend((Length(length), "listened to"));

    public string Sentence(TimeSpan length, IEnumerable<SummaryFigure> figures)
    {
        var said = figures.Where(Says).ToList();
        var phrases = said.Select(Describe).Select(phrase => $"{phrase.Value} {phrase.Caption}");
        string nothing =
            analyzer.Labels.Count <= 2 ? $"no {string.Join(" or ", analyzer.Labels.Select(Spaced))} found" : "nothing found";
        bool foundNothing = said.TrueForAll(figure => figure.Name == "poor_quality_share");
        return $"{Length(length)}: {string.Join(", ", foundNothing ? phrases.Prepend(nothing) : phrases)}.";
    }

    public string NameOfEpisode(string kind) => Marked(Spaced(kind), EpisodeFinder.LabelOf(kind));

    public string NameOf(string label) => Marked(Spaced(label), label);

    private static string Spaced(string name) => name.Replace('_', ' ');

    private string Marked(string words, string label) =>
        analyzer.Experimental.Contains(label) ? $"{words} (experimental)" : words;
}
