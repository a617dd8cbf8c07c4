using System.Text.Json.Nodes;
using Auscult.Reports;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>A result made of single figures and of tables. Text and JSON hold it all; CSV has room for one table.</summary>
internal sealed class Findings
{
    private readonly List<(string Column, object? Value)> figures = [];
    private readonly List<(string Name, ResultTable Table)> tables = [];
    private readonly List<KeyValuePair<string, JsonNode?>> lists = [];

    /// <summary>What CSV prints. If it is not set, that is the first table, or else the figures as one row.</summary>
    public ResultTable? Csv { get; set; }

    /// <param name="column">As for <see cref="ResultTable"/>: a name, with a number format after a colon.</param>
    /// <param name="value">A number, text or null.</param>
    public Findings Figure(string column, object? value)
    {
        figures.Add((column, value));
        return this;
    }

    public Findings Table(string name, ResultTable table)
    {
        tables.Add((name, table));
        return this;
    }

    /// <summary>Adds a list that only JSON shows, since the figures hold the same.</summary>
    public Findings List(string name, IEnumerable<double> values)
    {
        lists.Add(new(name, new JsonArray([.. values.Select(value => JsonValue.Create(value))])));
        return this;
    }

    public void Print(OutputFormat format)
    {
        var row = new ResultTable([.. figures.Select(figure => figure.Column)]).Add([.. figures.Select(figure => figure.Value)]);
        var named = row.ToJson()[0]!.AsObject().Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone())).ToList();
        switch (format)
        {
            case OutputFormat.Csv:
                Terminal.Print(Csv ?? (tables is [var first, ..] ? first.Table : row), format);
                break;
            case OutputFormat.Json:
                Terminal.Print(new JsonObject([.. lists, .. named, .. tables.Select(t => KeyValuePair.Create(t.Name, (JsonNode?)t.Table.ToJson()))]));
                break;
            default:
                var upright = new ResultTable("figure", "value");
                named.ForEach(pair => upright.Add(pair.Key, pair.Value?.GetValueKind() == System.Text.Json.JsonValueKind.Number
                    ? pair.Value.GetValue<double>() : pair.Value?.ToString()));
                ResultTable[] all = [.. figures is [] ? [] : new[] { upright }, .. tables.Select(t => t.Table)];
                foreach (ResultTable table in all)
                {
                    Terminal.Out.Write(table == all[0] ? "" : "\n");
                    Terminal.Print(table, format);
                }

                break;
        }
    }
}
