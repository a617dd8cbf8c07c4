using System.Text.Json;
using System.Text.Json.Nodes;
using Auscult.Reports;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>A result made of single figures and of tables. CSV holds the first table, or else the figures as one row.</summary>
internal sealed class Findings
{
    private readonly List<(string Column, object? Value)> figures = [];
    private readonly List<(string Name, ResultTable Table)> tables = [];
    private readonly List<KeyValuePair<string, JsonNode?>> lists = [];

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

    /// <param name="format">How to print.</param>
    /// <param name="only">The name of the one table to print; null for all that the format holds.</param>
    public void Print(OutputFormat format, string? only = null)
    {
        var row = new ResultTable([.. figures.Select(figure => figure.Column)]).Add([.. figures.Select(figure => figure.Value)]);
        var named = row.ToJson()[0]!.AsObject().Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone())).ToList();
        if (only is not null)
        {
            string names = string.Join(", ", tables.Select(table => table.Name));
            Terminal.Print(tables.Find(t => t.Name == only).Table
                ?? throw new ArgumentException($"--table takes {names}, not '{only}'"), format);
        }
        else if (format == OutputFormat.Csv)
        {
            Terminal.Print(tables is [var first, ..] ? first.Table : row, format);
        }
        else if (format == OutputFormat.Json)
        {
            var arrays = tables.Select(t => KeyValuePair.Create(t.Name, (JsonNode?)t.Table.ToJson()));
            Terminal.Print(new JsonObject([.. lists, .. named, .. arrays]));
        }
        else
        {
            PrintText(named);
        }
    }

    private void PrintText(List<KeyValuePair<string, JsonNode?>> named)
    {
        var upright = new ResultTable("figure", "value:0.######");
        foreach (var (name, value) in named)
        {
            upright.Add(name, value?.GetValueKind() == JsonValueKind.Number ? value.GetValue<double>() : value?.ToString());
        }

        string between = "";
        foreach (ResultTable table in tables.Select(t => t.Table).Prepend(upright).Where(t => t.ToJson().Count > 0))
        {
            Terminal.Out.Write(between);
            table.WriteText(Terminal.Out);
            between = "\n";
        }
    }
}
