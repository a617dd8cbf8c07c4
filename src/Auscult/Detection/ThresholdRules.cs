namespace Auscult.Detection;

/// <summary>
/// Hysteresis for one label. A run is the steps at or above <paramref name="Off"/>, bridging gaps of up to
/// <paramref name="GapSeconds"/>. It is an event if it spends <paramref name="LeastSeconds"/> at or above <paramref name="On"/>.
/// A run is cut at <paramref name="LongestSeconds"/>, so that a live listener hears of it. For <paramref name="PrimedSeconds"/>
/// after a run that passed <paramref name="On"/>, <paramref name="Primed"/> is enough: lung sounds come back with each breath.
/// </summary>
internal sealed record Threshold(
    string Label, double On = 0.5, double Off = 0.5, double LeastSeconds = 0.1, double GapSeconds = 0.1,
    double LongestSeconds = 10, double Primed = 1, double PrimedSeconds = 0);

/// <summary>
/// A threshold for each label that makes events. Where <c>poor_quality</c> is past its own, no other label counts.
/// If <paramref name="Exclusive"/>, only the likeliest label counts at each step.
/// </summary>
internal sealed record ThresholdRules(Threshold[] Thresholds, bool Exclusive = false) : EventRules
{
    /// <summary>The same rule for every label but <c>normal</c> and <c>background</c>.</summary>
    public static ThresholdRules For(IEnumerable<string> labels, Threshold rule, bool exclusive) =>
        new([.. labels.Where(label => label is not (SoundLabels.Normal or SoundLabels.Background))
            .Select(label => rule with { Label = label })], exclusive);

    internal override IEventDecoder Start(IReadOnlyList<string> labels, double stepSeconds)
    {
        var runs = new Run[Thresholds.Length];
        Run? veto = null;
        for (int i = 0; i < runs.Length; i++)
        {
            Threshold rule = Thresholds[i];
            int label = labels.ToList().IndexOf(rule.Label);
            if (label < 0 || rule.Off > rule.On
                || rule is not { Off: >= 0, On: <= 1, LongestSeconds: > 0 and <= 3600, GapSeconds: <= 60 })
            {
                throw new ArgumentException($"the threshold for '{rule.Label}' is out of range, or names no label of the model");
            }

            runs[i] = new(rule, label, stepSeconds);
            veto = rule.Label == SoundLabels.PoorQuality ? runs[i] : veto;
        }

        return new Decoder(runs, veto, Exclusive);
    }

    private sealed class Decoder(Run[] runs, Run? veto, bool exclusive) : IEventDecoder
    {
        private long step;

        public long Settled
        {
            get
            {
                long settled = step;
                foreach (Run run in runs)
                {
                    settled = Math.Min(settled, run.From ?? step);
                }

                return settled;
            }
        }

        public void Push(ReadOnlySpan<float> probabilities, List<StepEvent> ended)
        {
            bool isPoor = veto is not null && probabilities[veto.Label] >= veto.Rule.On;
            int likeliest = exclusive ? System.Numerics.Tensors.TensorPrimitives.IndexOfMax(probabilities) : -1;
            foreach (Run run in runs)
            {
                bool isMuted = (isPoor && run != veto) || (exclusive && run.Label != likeliest);
                run.Push(step, isMuted ? -1 : probabilities[run.Label], ended);
            }

            step++;
        }

        public void Finish(List<StepEvent> ended)
        {
            foreach (Run run in runs)
            {
                run.Close(ended);
            }
        }
    }

    private sealed class Run(Threshold rule, int label, double stepSeconds)
    {
        private readonly long least = Math.Max(1, (long)Math.Ceiling((rule.LeastSeconds / stepSeconds) - 1e-6));
        private readonly long gap = (long)((rule.GapSeconds / stepSeconds) + 1e-6),
            longest = (long)Math.Ceiling(rule.LongestSeconds / stepSeconds);
        private long to, stepsOn, stepsPrimed, primedUntil;
        private float peak;

        public Threshold Rule => rule;

        public int Label => label;

        public long? From { get; private set; }

        public void Push(long step, float probability, List<StepEvent> ended)
        {
            if (probability >= rule.Off)
            {
                (From, to, peak) = (From ?? step, step + 1, Math.Max(peak, probability));
                stepsOn += probability >= rule.On ? 1 : 0;
                stepsPrimed += probability >= Math.Min(rule.On, rule.Primed) ? 1 : 0;
            }

            if (step + 1 - to > gap || step + 1 - From >= longest)
            {
                Close(ended);
            }
        }

        public void Close(List<StepEvent> ended)
        {
            if (From is { } from && (stepsOn >= least || (stepsPrimed >= least && from < primedUntil)))
            {
                ended.Add(new(label, from, to, peak));
                primedUntil = stepsOn >= least ? to + (long)(rule.PrimedSeconds / stepSeconds) : primedUntil;
            }

            (From, stepsOn, stepsPrimed, peak) = (null, 0, 0, 0);
        }
    }
}
