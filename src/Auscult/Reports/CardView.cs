using System.Text.Json.Nodes;
using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>A model's card as text, CSV, JSON or part of a report.</summary>
public sealed class CardView(Model model)
{
    private readonly ModelCard card = model.Card;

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
    }

    /// <summary>A row for each fact and each score.</summary>
    public ResultTable ToTable()
    {
        var table = new ResultTable("field", "value");
        foreach ((string name, string value) in Facts().SelectMany(fact => fact.Values.Select(value => (fact.Name, value))))
        {
            table.Add(name.ToLowerInvariant(), value);
        }

        return card.Scores.Aggregate(table, (rows, score) => rows.Add(score.Name, score.Value));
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
        (string Name, IReadOnlyList<string> Values)[] facts =
        [
            ("Model", [card.Name, card.Description]),
            ("Mode", [ModeName]),
            ("Labels", [string.Join(", ", model.Labels)]),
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
