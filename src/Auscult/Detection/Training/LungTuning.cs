using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Detection.Training;

/// <summary>Sets the lung thresholds on the validation subjects.</summary>
internal sealed class LungTuning
{
    private const double CoveredSeconds = 0.1, LogitStep = 0.1;
    private const int StepsEachWay = 30, Smoothing = 4;

    private readonly Clip[] clips;
    private readonly float[][] traces;
    private readonly double stepSeconds;

    public LungTuning(TrainingJob job, Classifier classifier)
    {
        clips = [.. job.Validation.Clips.Where(clip => !clip.Has(SoundLabels.PoorQuality))];
        traces = new float[clips.Length][];
        stepSeconds = classifier.Stride / job.FrontEnd.FrameRateHz;
        Parallel.For(0, clips.Length, new() { MaxDegreeOfParallelism = job.Options.Threads }, i => traces[i] = classifier
            .Start(job.FrontEnd.Width, LungLearner.Labels.Length)
            .Run(FeatureStream.Frames(job.FrontEnd, clips[i].Samples, clips[i].SampleRateHz, classifier.Stride)));
    }

    /// <summary>
    /// Shifts each label's levels, in log odds, to where balanced accuracy over the sources is best; for wheezes, among
    /// the shifts that keep <paramref name="cleanShare"/> of the normal files free of them.
    /// </summary>
    public ThresholdRules Tune(ThresholdRules rules, double cleanShare)
    {
        foreach (string label in new[] { SoundLabels.Wheeze, SoundLabels.Crackle }.Where(label => clips.Any(clip => clip.Has(label))))
        {
            ThresholdRules[] shifts = [.. Enumerable.Range(-StepsEachWay, (2 * StepsEachWay) + 1).Select(i => Shifted(rules, label, i * LogitStep))];
            var scores = shifts.Select(shift => Score(shift, label)).ToList();
            int first = label == SoundLabels.Wheeze ? scores.FindLastIndex(score => score.Clean < cleanShare) + 1 : 0;

            // Few subjects make a jagged curve, whose highest point is luck.
            double Smoothed(int i) => scores[Math.Max(0, i - Smoothing)..Math.Min(scores.Count, i + Smoothing + 1)].Average(score => score.Balanced);
            rules = shifts[Enumerable.Range(0, shifts.Length).Skip(Math.Min(first, shifts.Length - 1)).MaxBy(Smoothed)];
        }

        return rules;
    }

    private static ThresholdRules Shifted(ThresholdRules rules, string label, double logits)
    {
        double Move(double level) => Math.Round(level / (level + ((1 - level) * Math.Exp(-logits))), 3);
        return new([.. rules.Thresholds.Select(t => t.Label == label ? t with { On = Move(t.On), Off = Move(t.Off), Primed = Move(t.Primed) } : t)]);
    }

    private (double Balanced, double Clean) Score(ThresholdRules rules, string label)
    {
        var calls = new List<(string Source, bool Truth, bool Called)>();
        var normalFiles = new List<(string Source, bool IsClean)>();
        for (int i = 0; i < clips.Length; i++)
        {
            List<StepEvent> found = Decode(rules, traces[i]).FindAll(e => LungLearner.Labels[e.Label] == label);
            foreach (var unit in clips[i].Labels.Spans.GroupBy(span => (span.StartSeconds, span.EndSeconds)))
            {
                bool isTrue = unit.Any(span => span.Label == label), isFile = unit.Key.StartSeconds is null;
                calls.Add(($"{clips[i].Labels.Source} {isFile}", isTrue, isFile ? found.Count > 0 : Covered(unit.First(), found) >= CoveredSeconds));
                if (isFile && unit.All(span => span.Label == SoundLabels.Normal))
                {
                    normalFiles.Add((clips[i].Labels.Source, found.Count == 0));
                }
            }
        }

        var sources = calls.GroupBy(call => call.Source).Where(source => source.Any(call => call.Truth) && source.Any(call => !call.Truth))
            .Select(source => (Weight: Math.Sqrt(source.Count(call => call.Truth)),
                Balanced: source.GroupBy(call => call.Truth).Average(side => side.Average(call => call.Called == call.Truth ? 1.0 : 0))))
            .ToList();
        return (sources.Sum(source => source.Weight * source.Balanced), normalFiles.Count == 0 ? 1 : normalFiles.Average(file => file.IsClean ? 1.0 : 0));
    }

    private List<StepEvent> Decode(ThresholdRules rules, float[] trace)
    {
        IEventDecoder decoder = rules.Start(LungLearner.Labels, stepSeconds);
        var found = new List<StepEvent>();
        for (int at = 0; at < trace.Length; at += LungLearner.Labels.Length)
        {
            decoder.Push(trace.AsSpan(at, LungLearner.Labels.Length), found);
        }

        decoder.Finish(found);
        return found;
    }

    private double Covered(LabelSpan span, List<StepEvent> found) =>
        found.Sum(e => Math.Max(0, Math.Min(e.To * stepSeconds, span.EndSeconds!.Value) - Math.Max(e.From * stepSeconds, span.StartSeconds!.Value)));
}
