using System.ComponentModel;
using System.Text.Json.Nodes;
using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>A model's card as text, CSV, JSON or part of a report.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CardView(Model model)
{
    private const string PointsCaption = "At each minimum confidence, on the subjects kept back:";

    private readonly ModelCard card = model.Card;
    private readonly OperatingPoint[] points = (model.Parts.Events as ThresholdRules)?.OperatingPoints ?? [];

    /// <summary>Writes the card for people to read.</summary>
    public void WriteText(TextWriter writer)
    {
        const int Margin = 14, Width = 100;
        foreach ((string name, IReadOnlyList<string> values) in Facts())
        {
            foreach ((int index, string line) in values.SelectMany(value => Wrap(OneLine(value), Width - Margin)).Index())
            {
                writer.WriteLine((index == 0 ? name : "").PadRight(Margin) + line);
            }
        }

        if (card.Scores.Count > 0)
        {
            writer.WriteLine();
            Scores().WriteText(writer);
        }

        if (points.Length > 0)
        {
            writer.WriteLine();
            writer.WriteLine(PointsCaption);
            Points().WriteText(writer);
        }
    }

    /// <summary>A row for each fact and each score.</summary>
    public ResultTable ToTable()
    {
        var table = new ResultTable("field", "value");
        foreach ((string name, string value) in Facts().SelectMany(fact => fact.Values.Select(value => (fact.Name, value))))
        {
            table.Add(name.ToLowerInvariant(), value);
        }

        foreach (CardScore score in card.Scores)
        {
            table.Add(score.Name, score.Value);
        }

        foreach (OperatingPoint point in points)
        {
            string at =
                $"{point.Label} from confidence {Number(point.MinConfidence, "0.##")}{(point.IsDefault ? " (default)" : "")}";
            table.Add($"{at}, sensitivity", point.Sensitivity)
                .Add($"{at}, false events an hour", point.FalsePerHour)
                .Add($"{at}, false events an hour in other sounds", point.OtherFalsePerHour);
        }

        return table;
    }

    /// <summary>The card, the labels and the front end's settings.</summary>
    public JsonObject ToJson() => new()
    {
        ["name"] = card.Name,
        ["description"] = card.Description,
        ["mode"] = ModeName,
        ["labels"] = Texts(model.Labels),
        ["experimental_labels"] = Texts(card.Experimental),
        ["front_end"] = System.Text.Json.JsonSerializer.SerializeToNode(model.Parts.FrontEnd, ModelJson.Default.FrontEnd),
        ["data"] = Texts(card.Data),
        ["split"] = card.Split,
        ["scores"] =
            new JsonArray([.. card.Scores.Select(score => new JsonObject { ["name"] = score.Name, ["value"] = score.Value })]),
        ["operating_points"] = new JsonArray([.. points.Select(point => new JsonObject
        {
            ["label"] = point.Label,
            ["min_confidence"] = point.MinConfidence,
            ["default"] = point.IsDefault,
            ["sensitivity"] = point.Sensitivity,
            ["false_events_per_hour"] = point.FalsePerHour,
            ["false_events_per_hour_in_other_sounds"] = point.OtherFalsePerHour,
        })]),
        ["limits"] = Texts(card.Limits),
        ["seed"] = card.Seed,
        ["checksum"] = model.Checksum,
    };

    internal void AddTo(HtmlPage page)
    {
        page.Section("Model card").Facts(Facts().Select(fact => (fact.Name, string.Join('\n', fact.Values))));
        if (card.Scores.Count > 0)
        {
            page.Table(Scores());
        }
    }

    private string ModeName => model.Mode.ToString().ToLowerInvariant();

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    private static IEnumerable<string> Wrap(string text, int width)
    {
        for (int cut; text.Length > width && (cut = text.LastIndexOf(' ', width)) > 2; text = "  " + text[(cut + 1)..])
        {
            yield return text[..cut];
        }

        yield return text;
    }

    private ResultTable Points()
    {
        var table = new ResultTable(
            "label", "min confidence:0.00", "sensitivity:0.00", "false events an hour:0.0", "in other sounds:0.0", "");
        foreach (OperatingPoint point in points)
        {
            table.Add(
                point.Label, point.MinConfidence, point.Sensitivity, point.FalsePerHour, point.OtherFalsePerHour,
                point.IsDefault ? "default" : "");
        }

        return table;
    }

    private ResultTable Scores() =>
        card.Scores.Aggregate(new ResultTable("score", "value:0.000"), (table, s) => table.Add(OneLine(s.Name), s.Value));

    private IEnumerable<(string Name, IReadOnlyList<string> Values)> Facts()
    {
        ModelParts parts = model.Parts;
        string size = parts.Classifier is NetworkClassifier { Network: var network }
            ? $"{Count(network.Weights.Length, "weight")}, "
                + Number(network.MultiplyAddsPerFrame * parts.FrontEnd.FrameRateHz / 1e6, "0.0#")
                + " M multiply-adds a second of sound"
            : "";
        string[] helpers = [.. parts.Labels.Except([.. parts.EventLabels, SoundLabels.Normal, SoundLabels.Background])];
        (string Name, IReadOnlyList<string> Values)[] facts =
        [
            ("Model", [card.Name, card.Description]),
            ("Mode", [ModeName]),
            ("Labels", [string.Join(", ", model.Labels.Except(helpers))]),
            ("Auxiliary", [helpers is [] ? "" : $"{string.Join(", ", helpers)} (outputs that make no events)"]),
            ("Experimental", [string.Join(", ", card.Experimental)]),
            ("Input", [$"{Count(model.Channels, "channel")}, resampled to {Number(parts.FrontEnd.SampleRateHz, "0.#")} Hz; "
                + $"a decision every {Number(1000 * parts.StepSeconds, "0.#")} ms"]),
            ("Network", [size]),
            ("Data", card.Data),
            ("Split", [card.Split]),
            ("Limits", card.Limits),
            ("Seed", [Number(card.Seed, "0")]),
            ("Checksum", [model.Checksum]),
        ];
        return facts.Where(fact => fact.Values.Any(value => value.Length > 0));
    }
}
