using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;

namespace Auscult.Monitor.Review;

/// <summary>How well two people's labels agree, over the time that both reviewed.</summary>
public static class ReviewAgreement
{
    private const double PieceS = 10, ToleranceS = 0.1;

    /// <summary>A row for each label: Cohen's kappa over stretches, and F1 of the events matched one to one.</summary>
    /// <param name="firstPath">A label table, or anything else that <see cref="LabelSet.Load"/> takes.</param>
    /// <param name="secondPath">Another.</param>
    /// <param name="warn">Told of what is assumed or left out.</param>
    /// <exception cref="InputException">One cannot be read, or they share no reviewed time.</exception>
    public static ResultTable Of(string firstPath, string secondPath, Action<string> warn)
    {
        List<Piece> pieces = [.. Pairs(firstPath, secondPath, warn).SelectMany(pair => PiecesOf(pair.First, pair.Second))];
        if (pieces is [])
        {
            throw new InputException(
                secondPath, $"shares no reviewed time with {firstPath}; review the same recordings with the same seed");
        }

        var table = new ResultTable(
            "label", "stretches", "both", "only_first", "only_second", "agreement:0.###", "kappa:0.###", "events_first",
            "events_second", "events_matched", "f1:0.###");
        var labels = pieces.SelectMany(piece => piece.First.Concat(piece.Second)).Select(span => span.Label).Distinct()
            .Where(label => label is not (SoundLabels.Normal or SoundLabels.Background)).Order(StringComparer.Ordinal);
        foreach (string label in labels)
        {
            AddRow(table, label, pieces);
        }

        return table;
    }

    /// <summary>Cohen's kappa of a 2 × 2 table; NaN if chance alone gives full agreement.</summary>
    internal static double Kappa(double both, double onlyFirst, double onlySecond, double neither) =>
        2 * ((both * neither) - (onlyFirst * onlySecond))
        / (((both + onlyFirst) * (onlyFirst + neither)) + ((both + onlySecond) * (onlySecond + neither)));

    private static void AddRow(ResultTable table, string label, List<Piece> pieces)
    {
        bool Has(List<LabelSpan> spans) => spans.Exists(span => span.Label == label);
        int Count(bool first, bool second) => pieces.Count(piece => Has(piece.First) == first && Has(piece.Second) == second);
        int both = Count(true, true);
        int onlyFirst = Count(true, false);
        int onlySecond = Count(false, true);
        int neither = Count(false, false);
        List<(double, double)> Times(IEnumerable<LabelSpan> spans) =>
            [.. spans.Where(span => span.Label == label).Select(span => (span.StartSeconds!.Value, span.EndSeconds!.Value))];
        var files = pieces.GroupBy(piece => piece.File).Select(file => (
            First: Times(file.SelectMany(piece => piece.First)),
            Second: Times(file.SelectMany(piece => piece.Second)))).ToList();
        int first = files.Sum(file => file.First.Count);
        int second = files.Sum(file => file.Second.Count);
        int matched = files.Sum(file => EventPairs.Most(file.First, file.Second, ToleranceS));
        table.Add(
            label, pieces.Count, both, onlyFirst, onlySecond, (double)(both + neither) / pieces.Count,
            Kappa(both, onlyFirst, onlySecond, neither), first, second, matched, 2.0 * matched / (first + second));
    }

    /// <summary>
    /// The same file, or failing any such, the same name from each table's folder: each has a copy of the study.
    /// </summary>
    private static IEnumerable<(LabelledRecording First, LabelledRecording Second)> Pairs(
        string firstPath, string secondPath, Action<string> warn)
    {
        List<LabelledRecording> first = Load(firstPath, warn);
        List<LabelledRecording> second = Load(secondPath, warn);
        static string FullPath(LabelledRecording file) => Path.GetFullPath(file.Path);
        static Func<LabelledRecording, string> NameFrom(string table) => file =>
            Path.GetRelativePath(
                Directory.Exists(table) ? table : Path.GetDirectoryName(Path.GetFullPath(table))!, FullPath(file));
        return first.Select(FullPath).Intersect(second.Select(FullPath), FilePaths.Comparer).Any()
            ? first.Join(second, FullPath, FullPath, (one, other) => (one, other), FilePaths.Comparer)
            : first.Join(second, NameFrom(firstPath), NameFrom(secondPath), (one, other) => (one, other), FilePaths.Comparer);
    }

    private static List<LabelledRecording> Load(string path, Action<string> warn)
    {
        var byTiming = LabelSet.Load(path).Recordings.ToLookup(file => file.Spans.All(span => span.StartSeconds is not null));
        if (byTiming[false].Count() is > 0 and var untimed)
        {
            warn($"{path}: left out {Wording.Count(untimed, "file")} whose labels have no times");
        }

        if (byTiming[true].Count(file => file.Reviewed.Count == 0) is > 0 and var unsaid)
        {
            warn($"{path}: does not say what was reviewed in {Wording.Count(unsaid, "file")}; taking it that all was");
        }

        return [.. byTiming[true]];
    }

    /// <summary>
    /// The time that both reviewed, in pieces of about 10 s at most, each with the labels that have their middle in it.
    /// </summary>
    private static IEnumerable<Piece> PiecesOf(LabelledRecording first, LabelledRecording second)
    {
        foreach ((TimeSpan from, TimeSpan to) in ReviewedOf(first).Intersect(ReviewedOf(second)).Spans)
        {
            int count = (int)Math.Max(1, Math.Round((to - from).TotalSeconds / PieceS));
            double lengthS = (to - from).TotalSeconds / count;
            int PlaceOf(LabelSpan span) =>
                (int)Math.Floor((((span.StartSeconds + span.EndSeconds)!.Value / 2) - from.TotalSeconds) / lengthS);
            var firsts = first.Spans.ToLookup(PlaceOf, span => span.Widened());
            var seconds = second.Spans.ToLookup(PlaceOf, span => span.Widened());
            for (int place = 0; place < count; place++)
            {
                yield return new(first.Path, [.. firsts[place]], [.. seconds[place]]);
            }
        }
    }

    private static SpanSet ReviewedOf(LabelledRecording file)
    {
        if (file.Reviewed is [{ StartSeconds: not null }, ..])
        {
            return new(file.Reviewed.Select(span =>
                (TimeSpan.FromSeconds(span.StartSeconds!.Value), TimeSpan.FromSeconds(span.EndSeconds!.Value))));
        }

        using Recording recording = Recording.Open(file.Path);
        long frames = recording.Frames ?? 0;
        float[] block = new float[4096 * recording.Channels];
        while (recording.Frames is null && recording.Read(block) is > 0 and var count)
        {
            frames += count;
        }

        return new((TimeSpan.Zero, TimeSpan.FromSeconds(frames / recording.SampleRateHz)));
    }

    private sealed record Piece(string File, List<LabelSpan> First, List<LabelSpan> Second);
}
