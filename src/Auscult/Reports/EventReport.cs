using System.ComponentModel;
using Auscult.Detection.Evaluation;
using Auscult.Learning;

namespace Auscult.Reports;

/// <summary>Scores by event, and comparisons of two models, as tables, plots and pages. The pages hold no sound.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EventReport
{
    /// <summary>A row for each source, label and model, with columns as in <see cref="ScoreTables"/>.</summary>
    public static ResultTable ToTable(this EventEvaluation result, bool forPeople = false) => Table(
        ["model", "source", "label", "marked", "found", "matched", "hours:0.####"],
        [.. result.Scores.Select(s => new Row([s.Model, s.Source, s.Label, s.Marked, s.Found, s.Matched, s.Hours], s.Figures))],
        forPeople);

    /// <summary>Each model's rows, and then their difference.</summary>
    public static ResultTable ToTable(this ModelComparison result, bool forPeople = false)
    {
        static IEnumerable<Row> Rows(string model, IEnumerable<LabelScore> scores) =>
            scores.Select(s => new Row([model, s.Source, s.Unit, s.Label, s.Positives, s.Negatives], s.Figures));
        return Table(
            ["model", "source", "unit", "label", "positives", "negatives"],
            [
                .. Rows(result.Names[0], result.First.Scores), .. Rows(result.Names[1], result.Second.Scores),
                .. Rows(EventScore.Difference, result.Differences),
            ],
            forPeople);
    }

    /// <summary>The table on a page.</summary>
    public static HtmlPage ToPage(this ModelComparison result) =>
        EvaluationReport.Start("Two models compared", result.Method, result.Warnings).Table(result.ToTable(forPeople: true));

    /// <summary>For each label: sensitivity against false events an hour, and each model's Bland-Altman plot.</summary>
    public static string ToSvg(this EventEvaluation result) => Plot.Panels(
        [.. result.Sounds.SelectMany(label => result.Names.Select((_, model) => BlandAltman(result, model, label))
            .Prepend(Tradeoff(result, label, Curves(result, label))))],
        1 + result.Names.Length);

    /// <summary>The table, the plots, and the figures at each minimum confidence.</summary>
    public static HtmlPage ToPage(this EventEvaluation result)
    {
        HtmlPage page = EvaluationReport
            .Start(
                "Evaluation by event", result.Method, [.. result.Warnings, .. result.Failures.Select(failure => failure.Message)])
            .Table(result.ToTable(forPeople: true))
            .Paragraph("Concordance, bias and limits of agreement are of the counts in each hour, and are not in percent.");
        foreach (string label in result.Sounds)
        {
            EventScore[][] curves = Curves(result, label);
            page.Section(label).Figure(
                Tradeoff(result, label, curves).ToSvg(540, 380),
                "A small dot is one minimum confidence, and a large one the setting that was scored. The band is the 95% "
                + "interval.");
            for (int model = 0; model < result.Names.Length; model++)
            {
                page.Figure(
                    BlandAltman(result, model, label).ToSvg(540, 380),
                    "A dot is one hour of a recording, or what was reviewed of it. Equal counts lie on top of each other.");
            }

            var rows = curves.SelectMany(curve =>
                curve.Zip(EventHearing.Confidences, (s, at) => new Row([s.Model, at], s.Figures[..6])));
            page.Heading("At each minimum confidence").Table(Table(["model", "min_confidence"], [.. rows], forPeople: true));
        }

        return page;
    }

    private static EventScore[][] Curves(EventEvaluation result, string label) =>
        [.. result.Names.Select((_, model) => result.Curve(model, label))];

    private static EventScore Overall(EventEvaluation result, int model, string label) =>
        result.Scores.First(score => score.Label == label && score.Model == result.Names[model]);

    private static Plot Tradeoff(EventEvaluation result, string label, EventScore[][] curves)
    {
        var plot = new Plot($"{label}: over the minimum confidence", "False events an hour", "Sensitivity (%)")
        {
            RangeX = (0, double.NaN),
            RangeY = (0, 102),
        };
        foreach ((int model, EventScore[] curve) in curves.Index())
        {
            EventScore own = Overall(result, model, label);
            plot.Estimates([.. curve.Select(s => s.FalseEventsAnHour.Value)], [.. curve.Select(s => s.Sensitivity)], own.Model)
                .Scatter([own.FalseEventsAnHour.Value], [100 * own.Sensitivity.Value], own.Model, radius: 6);
        }

        return plot;
    }

    private static Plot BlandAltman(EventEvaluation result, int model, string label)
    {
        EventScore score = Overall(result, model, label);
        EventCounts[] hours = [.. result.Heard.SelectMany(one => one[model].Hours(label)).Select(hour => hour.Counts)];
        double[] errors = [.. hours.Select(hour => (double)hour.Found - hour.Marked)];
        double reach =
            1.2 * errors.Concat([score.LowerLimit.Value, score.UpperLimit.Value, 1]).Where(double.IsFinite).Max(Math.Abs);
        bool isCrowded = score.UpperLimit.Value - score.CountBias.Value < 0.12 * reach;
        return new Plot(
            $"{label}: Bland-Altman plot of {score.Model}", "Mean of the marked and the found count", "Found less marked")
        {
            RangeY = (-reach, reach),
            OnlyColour = Palette.At(model),
        }
            .Scatter(hours.Select(hour => (hour.Found + hour.Marked) / 2.0), errors)
            .MarkY(score.CountBias.Value, isCrowded ? null : "bias")
            .MarkY(score.LowerLimit.Value, isCrowded ? "bias ± 1.96 SD" : "−1.96 SD")
            .MarkY(score.UpperLimit.Value, isCrowded ? null : "+1.96 SD");
    }

    private static ResultTable Table(string[] keys, List<Row> rows, bool forPeople)
    {
        if (!forPeople)
        {
            return ScoreTables.Of(keys, rows.Select(row => (row.Keys, row.Figures)), forPeople);
        }

        var names = rows[0].Figures.Select(figure => figure.Name.Replace("_per_hour", "/h", StringComparison.Ordinal));
        var table = new ResultTable([.. keys, .. names]);
        foreach (Row row in rows)
        {
            table.Add([.. row.Keys,
                .. row.Figures.Select(figure => Brief(figure.Name, figure.Figure, row.Keys[0] is EventScore.Difference))]);
        }

        return table;
    }

    /// <summary>Shares are in percent. What may be negative has "to" between the ends of its interval.</summary>
    private static string Brief(string name, Estimate figure, bool isDifference)
    {
        bool isPlain = name is "concordance" or "count_bias" or "lower_limit" or "upper_limit";
        if (!isPlain && !isDifference)
        {
            return ScoreTables.Brief(name, figure);
        }

        double scale = isPlain || name.EndsWith("_per_hour", StringComparison.Ordinal) ? 1 : 100;
        string digits = name == "concordance" ? "0.00" : "0.0";
        string Text(double value) => Wording.Number(scale * value, $"{(isDifference ? "+" : "")}{digits};-{digits};0");
        string interval = double.IsFinite(figure.Low) ? $" ({Text(figure.Low)} to {Text(figure.High)})" : "";
        return double.IsFinite(figure.Value) ? Text(figure.Value) + interval : "";
    }

    private sealed record Row(object?[] Keys, (string Name, Estimate Figure)[] Figures);
}
