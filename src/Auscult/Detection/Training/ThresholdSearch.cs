using Auscult.Detection.Evaluation;
using Auscult.Features;
using Auscult.Signals;

namespace Auscult.Detection.Training;

/// <summary>
/// Finds the threshold and least duration that turn a frame classifier's probabilities into the best events on its
/// training clips: the highest balanced accuracy for each lung sound, and the highest mean recall over throat sounds.
/// </summary>
internal sealed class ThresholdSearch
{
    private const int MostClipsALabel = 150;

    private static readonly double[] LeastSeconds = [0.1, 0.2, 0.4, 0.8];
    private static readonly double[] Quantiles = [0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.94, 0.97, 0.99];
    private static readonly double[] Certainties = [0, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97];

    private readonly string[] labels;
    private readonly SoundMode mode;
    private readonly double stepSeconds;
    private readonly (FramedClip Clip, float[] Probabilities)[] heard;

    public ThresholdSearch(string[] labels, SoundMode mode, FrontEnd frontEnd, Classifier classifier, IReadOnlyList<FramedClip> clips, SeededRandom random)
    {
        (this.labels, this.mode, stepSeconds) = (labels, mode, 1 / frontEnd.FrameRateHz);
        heard =
        [
            .. clips.OrderBy(_ => random.NextBits()).GroupBy(clip => Verdicts.Stratum(clip.Labels)).SelectMany(kind => kind.Take(MostClipsALabel))
                .Select(clip => (clip, classifier.Start(frontEnd.Width, labels.Length).Run(clip.Frames))),
        ];
    }

    public ThresholdRules Best()
    {
        if (mode != SoundMode.Lung)
        {
            return Certainties.SelectMany(on => LeastSeconds.Select(least => ThresholdRules.For(labels, new("", on, on, least), exclusive: true)))
                .MaxBy(rules => Judge(rules).GroupBy(v => v.Truth[0]).Average(kind => kind.Average(v => v.Called[0] == kind.Key ? 1 : 0)))!;
        }

        return new([.. labels.Select((label, column) =>
        {
            float[] sorted = [.. heard.SelectMany(h => h.Probabilities.Where((_, i) => i % labels.Length == column))];
            Array.Sort(sorted);
            return Quantiles.Select(q => (double)sorted[(int)(q * sorted.Length)])
                .SelectMany(on => LeastSeconds.Select(least => new Threshold(label, on, on, least)))
                .MaxBy(rule => Judge(new([rule])).GroupBy(v => v.Truth.Contains(label))
                    .Average(kind => kind.Average(v => v.Called.Contains(label) == kind.Key ? 1 : 0)))!;
        })]);
    }

    private IEnumerable<Verdict> Judge(ThresholdRules rules) => heard.SelectMany(h =>
    {
        IEventDecoder decoder = rules.Start(labels, stepSeconds);
        var found = new List<StepEvent>();
        for (int at = 0; at < h.Probabilities.Length; at += labels.Length)
        {
            decoder.Push(h.Probabilities.AsSpan(at, labels.Length), found);
        }

        decoder.Finish(found);
        TimeSpan Time(long step) => TimeSpan.FromSeconds(step * stepSeconds);
        SoundEvent[] events = [.. found.Select(e => new SoundEvent(Time(e.From), Time(e.To), labels[e.Label], e.Confidence))];
        return Verdicts.Of(h.Clip.Labels, h.Clip.Seconds, events, mode);
    });
}
