using Auscult.Detection;

namespace Auscult.Monitor.History;

/// <summary>One chart that the page can draw from history rows: there is one for each label and each rate.</summary>
/// <param name="Figure">What the bars show.</param>
/// <param name="Count">The figure that counts the same thing, if there is one.</param>
/// <param name="Label">Gives the colour.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Unit">Written after a value.</param>
/// <param name="Scale">Turns the figure into that unit.</param>
/// <param name="Always">Whether it is drawn even when it is all zeros.</param>
internal sealed record HistoryChart(
    string Figure, string? Count, string Label, string Title, string Unit, double Scale, bool Always)
{
    public static IEnumerable<HistoryChart> Of(DetectorSetup setup)
    {
        var sounds = setup.Labels.Union(setup.Definition.Labels).Where(label => label.Kind != LabelKind.Rhythm);
        foreach (LabelDefinition label in sounds)
        {
            // The last count is the label's episodes, such as meals, where it has any.
            var tallied = label.Figures.Where(figure => figure.Of is not null && figure.Pooling != Pooling.None).ToList();
            FigureDefinition? overTime = tallied.Find(figure => figure.Unit != FigureUnit.Count);
            FigureDefinition? count = overTime is null
                ? tallied.LastOrDefault()
                : tallied.Find(figure => figure.Unit == FigureUnit.Count);
            if ((overTime ?? count) is { } figure)
            {
                string title = TitleOf(figure) + (setup.Experimental.Contains(label.Name) ? " (experimental)" : "");
                bool isShare = figure.Unit == FigureUnit.Share;
                yield return new(
                    figure.Name, isShare ? null : count?.Name, label.Name, title, isShare ? "%" : "", isShare ? 100 : 1,
                    figure.Prominence == Prominence.Headline);
            }
        }

        if (setup.RateFigure() is { } rate)
        {
            yield return new(
                rate.Name, null, setup.Definition.Rhythm!.CycleLabel, RateTitle(setup), " a minute", 1, Always: true);
        }
    }

    /// <summary>As in "pulse rate".</summary>
    public static string RateTitle(DetectorSetup setup) => $"{setup.Name} rate";

    private static string TitleOf(FigureDefinition figure) =>
        figure.Caption.Replace("{s}", "s", StringComparison.Ordinal).Replace("of the time", "time", StringComparison.Ordinal);
}
