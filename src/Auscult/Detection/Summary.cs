using Auscult.Detection.Pulse;
using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>One figure of a <see cref="Summary"/>.</summary>
/// <param name="Name">Its name in CSV and JSON, such as <c>wheeze_share</c>.</param>
/// <param name="Value">Null where there is none, such as the pitch of no wheeze.</param>
public sealed record SummaryFigure(string Name, double? Value);

/// <summary>What the events of one recording come to.</summary>
public sealed class Summary
{
    internal Summary(string file, TimeSpan duration, EventTally tally, IReadOnlyList<SummaryFigure> figures) =>
        (File, Duration, Tally, Figures) = (file, duration, tally, figures);

    /// <summary>The recording's path, as given.</summary>
    public string File { get; }

    /// <summary>How much of it could be read.</summary>
    public TimeSpan Duration { get; }

    /// <summary>Counts, shares and rates, named and ordered as <see cref="Analyzer.FigureNames"/>.</summary>
    public IReadOnlyList<SummaryFigure> Figures { get; }

    /// <summary>Cough bouts, meals and drinks, in time order.</summary>
    public IReadOnlyList<Episode> Episodes => Tally.Episodes;

    /// <summary>Faults that did not stop the analysis, without the file's name.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The rate over time and the average pulse; null for sounds.</summary>
    public PulseSummary? Pulse { get; internal init; }

    internal EventTally Tally { get; }

    /// <summary>Opens what was analysed once more; null if it is gone.</summary>
    internal Func<Recording>? Reopen { get; init; }

    /// <summary>A figure's value by its name; null if it has none or there is no such figure.</summary>
    public double? this[string name] => Figures.FirstOrDefault(figure => figure.Name == name)?.Value;
}
