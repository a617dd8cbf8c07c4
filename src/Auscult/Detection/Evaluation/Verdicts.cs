using Auscult.Detection.Training;
using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Detection.Evaluation;

/// <summary>
/// Holds events against labels. A breath is called wheeze (or crackle) when such events cover 0.1 s of it, and a lung file
/// when it has any. A throat sound gets the label with the most seconds × confidence. <c>poor_quality</c> is not judged.
/// </summary>
internal static class Verdicts
{
    private const double LeastCoverSeconds = 0.1;
    private const int BlockFrames = 1 << 15;

    /// <summary>Whether a label names a sound to be found.</summary>
    public static bool IsSound(string label) => label is not (SoundLabels.Normal or SoundLabels.Background or SoundLabels.PoorQuality);

    /// <summary>The recordings without their samples, for their labels, subjects and mode.</summary>
    public static TrainingSet Outline(IEnumerable<LabelledRecording> recordings) => new([.. recordings.Select(r => new Clip(r, [], 1, 1))]);

    /// <summary>The sounds in a recording, as one key.</summary>
    public static string Stratum(LabelledRecording recording) =>
        string.Join('+', recording.Spans.Select(span => span.Label).Where(IsSound).Distinct().Order(StringComparer.Ordinal));

    /// <summary>Streams a recording through the same detector that analyses it.</summary>
    public static Verdict[] Of(ModelParts model, LabelledRecording labels, Recording opened)
    {
        Recording recording = RecordingScan.Fitted(opened, model.FrontEnd.Channels);
        ModelDetector detector;
        try
        {
            detector = new(model, recording.SampleRateHz) { Trace = new() };
        }
        catch (ArgumentException e)
        {
            throw new InputException(recording.Name, e.Message, e);
        }

        var events = new List<SoundEvent>();
        var block = new float[BlockFrames * recording.Channels];
        for (int frames; (frames = recording.Read(block)) > 0;)
        {
            detector.Push(block.AsSpan(0, frames * recording.Channels), events);
        }

        detector.Finish(events);
        return Scored(model, labels, detector.Features.Seconds, events, detector.Trace);
    }

    public static Verdict[] Of(ModelParts model, Clip clip) =>
        Of(model, clip.Labels, Recording.FromSamples(clip.Samples, clip.SampleRateHz, clip.Channels, clip.Labels.Path));

    public static Verdict[] Of(ModelParts model, FramedClip clip)
    {
        var (detector, events) = (new ModelDetector(model, model.FrontEnd.SampleRateHz) { Trace = new() }, new List<SoundEvent>());
        var block = new FeatureBlock { EndSeconds = clip.Seconds };
        block.Frames.Add(clip.Frames);
        detector.Judge(block, events);
        return Scored(model, clip.Labels, clip.Seconds, events, detector.Trace);
    }

    public static Verdict[] Of(LabelledRecording recording, double seconds, IEnumerable<SoundEvent> found, SoundMode mode)
    {
        var stretches = recording.Spans.GroupBy(span => (span.StartSeconds, span.EndSeconds))
            .Where(rows => rows.All(span => span.Label != SoundLabels.PoorQuality))
            .Select(rows => new Stretch(rows.Key.StartSeconds ?? 0, rows.Key.EndSeconds ?? seconds, rows.Key.StartSeconds is null, TruthOf(rows, mode)))
            .ToArray();
        SoundEvent[] events = [.. found.Where(e => IsSound(e.Label) && seconds >= RecordingScan.LeastSeconds - 1e-9).OrderBy(e => e.Start)];
        var falseEvents = events.Where(e => !stretches.Any(s => s.Truth.Contains(e.Label) && s.Overlap(e) > 0))
            .ToLookup(e => stretches.Where(s => s.Overlap(e) > 0).MaxBy(s => s.Overlap(e)), e => e.Label);
        return [.. stretches.Select(s => new Verdict(recording, s.From, s.To, s.IsWholeFile, s.Truth, Called(s, events, mode), [.. falseEvents[s]]))];
    }

    private static string[] TruthOf(IEnumerable<LabelSpan> rows, SoundMode mode) => mode == SoundMode.Lung
        ? [.. rows.Select(span => span.Label).Distinct()]
        : [rows.First().Label is var label && IsSound(label) ? label : SoundLabels.Background];

    private static string[] Called(Stretch stretch, SoundEvent[] events, SoundMode mode)
    {
        var inside = events.Where(e => stretch.Overlap(e) > 0).GroupBy(e => e.Label);
        return mode == SoundMode.Lung
            ? [.. inside.Where(kind => stretch.IsWholeFile || stretch.Covered(kind) >= LeastCoverSeconds - 1e-9).Select(kind => kind.Key)]
            : [inside.MaxBy(kind => kind.Sum(e => stretch.Overlap(e) * e.Confidence))?.Key ?? SoundLabels.Background];
    }

    private static Verdict[] Scored(ModelParts model, LabelledRecording labels, double seconds, List<SoundEvent> events, FloatQueue trace) =>
    [
        .. Of(labels, seconds, events, model.Mode).Select(verdict =>
        {
            int width = model.Labels.Length, steps = trace.Count / width, from = Math.Min(steps, (int)(verdict.FromSeconds / model.StepSeconds));
            var held = new float[Math.Clamp((int)Math.Ceiling(verdict.ToSeconds / model.StepSeconds), from, steps) - from];
            var scores = new Dictionary<string, float>();
            for (int label = 0; label < width && held.Length > 0; label++)
            {
                for (int i = 0; i < held.Length; i++)
                {
                    held[i] = trace.Span[((from + i) * width) + label];
                }

                Array.Sort(held);
                scores[model.Labels[label]] = held[^Math.Min(held.Length, (int)Math.Ceiling(LeastCoverSeconds / model.StepSeconds))];
            }

            return verdict with { Scores = scores };
        }),
    ];

    private sealed record Stretch(double From, double To, bool IsWholeFile, string[] Truth)
    {
        public double Overlap(SoundEvent e) => Math.Min(To, e.End.TotalSeconds) - Math.Max(From, e.Start.TotalSeconds);

        /// <summary>The seconds that events, in order of their start, cover between them.</summary>
        public double Covered(IEnumerable<SoundEvent> events)
        {
            double seconds = 0, reached = From;
            foreach (SoundEvent e in events)
            {
                double end = Math.Min(To, e.End.TotalSeconds);
                seconds += Math.Max(0, end - Math.Max(reached, e.Start.TotalSeconds));
                reached = Math.Max(reached, end);
            }

            return seconds;
        }
    }
}
