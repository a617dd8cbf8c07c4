using Auscult.Detection.Body.Scenes;
using Auscult.Learning.Networks;
using Auscult.Signals;

namespace Auscult.Detection.Training;

/// <summary>
/// Teaches a trained network from a few examples. Only its head changes. Beside each new example the head rehearses features
/// drawn from the model's <see cref="ReplayMemory"/>, and is held to the answers that it gave them before.
/// </summary>
/// <param name="Examples">How many varied examples are made from the few.</param>
/// <param name="Steps">Updates of the head.</param>
/// <param name="Rate">The peak learning rate.</param>
/// <param name="Rehearsal">The weight of each old label against each taught one.</param>
/// <param name="Jitter">How far the examples' features are scattered, against a typical cluster.</param>
internal sealed record HeadFineTuner(
    int Examples = 1200, int Steps = 500, double Rate = 0.01, double Rehearsal = 1, double Jitter = 0.5)
{
    private const int Batch = 16, RehearsedSteps = 48, RehearsalPool = 40_000, PieceSteps = 1000;
    private const float NewLabelBias = -4;

    public Mixing Mixing { get; init; } = new(MixedShare: 0.3, Variation: 0.8, MadeShare: 0.15, Balance: 0);

    public Fitted Teach(ModelParts model, NetworkClassifier old, ReplayMemory memory, TrainingSet set, TrainingOptions options)
    {
        string[] taught = NetworkLearner.SoundsOf(set), added = [.. taught.Except(model.Labels)];
        string[] labels = [.. model.Labels, .. added];
        var cut = NetworkHead.Of(old.Network);
        Func<SeededRandom, Example> draw = old.Softmax
            ? new SceneMixer(new(set, new([]), Mixing, options.Seed), Mixing, model.FrontEnd, old.Stride, labels).Draw
            : new StretchExamples(set, Mixing with { Seconds = 8, Variation = 0.5 }, model.FrontEnd, old.Network, labels).Draw;
        Example[] heard = Work.Map([.. Enumerable.Range(0, Examples)], "listening", options, i =>
        {
            Example example = draw(SeededRandom.For(options.Seed, -2, i));
            return example with { Frames = cut.Trunk.Start().Run(example.Frames.Span) };
        });

        int width = memory.Width;
        float[] recalled = memory.Draw(RehearsalPool, SeededRandom.For(options.Seed, -3));
        float[] answers =
            [.. Pieces(recalled, width).SelectMany(piece => NetworkClassifier.ProbabilitiesOf(cut.Head, old.Softmax, piece))];
        float spread = (float)Jitter * memory.Spreads.Order().ElementAt(memory.Spreads.Length / 2);
        float[] jitter = new float[RehearsalPool * width];
        for (int i = 0; i < RehearsalPool; i++)
        {
            memory.Scatter(jitter.AsSpan(i * width, width), spread, SeededRandom.For(options.Seed, -4, i));
        }

        // An example is about one sound's worth of loss, and stands for one of the taught labels.
        float weight = (float)(Rehearsal * memory.Shares.Sum() / Math.Max(1, taught.Length) / RehearsedSteps);
        Example Mixed(SeededRandom random)
        {
            Example example = random.Pick(heard);
            int steps = example.Frames.Length / width, first = random.Next(RehearsalPool - RehearsedSteps);
            float[] features = [.. example.Frames.Span, .. recalled.AsSpan(first * width, RehearsedSteps * width)];
            for (int t = 0, shift = random.Next(RehearsalPool) * width; t < steps; t++)
            {
                // One shift for the whole example, because another person's sound differs in the same way throughout.
                Span<float> step = features.AsSpan(t * width, width);
                System.Numerics.Tensors.TensorPrimitives.Add(step, jitter.AsSpan(shift, width), step);
            }

            int own = steps * labels.Length, known = model.Labels.Length;
            return new(features, (logits, gradient) => example.Loss(logits[..own], gradient[..own]) + Rehearse(
                logits[own..], gradient[own..], answers.AsSpan(first * known, RehearsedSteps * known), old.Softmax, weight));
        }

        Network head = new TrainingJob(set, model.FrontEnd, options).TrainerFor(new(Steps, Batch, Rate, WeightDecay: 0))
            .Train(cut.Widened(labels.Length, NewLabelBias), Mixed);
        var rules = (ThresholdRules)model.Events;
        return new(
            labels, Rebuilt(old, cut, head, heard, recalled, Array.IndexOf(labels, SoundLabels.Background)),
            rules with { Thresholds = [.. rules.Thresholds, .. added.Select(label => NetworkLearner.UsualRule(label, Mixing))] });
    }

    /// <summary>A head sees one step at a time, so it can take its features in pieces, which keeps its buffers small.</summary>
    private static IEnumerable<float[]> Pieces(float[] features, int width) => features.Chunk(PieceSteps * width);

    /// <summary>The classifier with its new head, and a memory that holds this adaptation too, for the next one.</summary>
    private static NetworkClassifier Rebuilt(
        NetworkClassifier old, NetworkHead cut, Network head, Example[] heard, float[] recalled, int background)
    {
        double[] ranges = [.. old.Ranges], headRanges = new double[head.Layers.Length + 1];
        IEnumerable<float[]> learnt = heard.Select(example => example.Frames.ToArray());
        foreach (float[] piece in learnt.Concat(Pieces(recalled, head.Input.Width)))
        {
            NetworkClassifier.Widen(headRanges, head, piece);
        }

        for (int i = 1; i <= head.Layers.Length; i++)
        {
            ranges[^i] = Math.Max(ranges[^i], headRanges[^i]);
        }

        var sounds = learnt.SelectMany(features => NetworkClassifier.Grouped(head, old.Softmax, features, background))
            .Where(step => step.Group != ReplayMemory.Nothing);
        return new(cut.With(head), old.Softmax, ranges, old.Memory!.And(ReplayMemory.Of(sounds)));
    }

    /// <summary>Cross-entropy against the old probabilities, in which every new label has none.</summary>
    private static double Rehearse(
        ReadOnlySpan<float> logits, Span<float> gradient, ReadOnlySpan<float> answers, bool softmax, float weight)
    {
        int labels = logits.Length / RehearsedSteps, known = answers.Length / RehearsedSteps;
        Span<float> chances = new float[labels];
        double loss = 0;
        for (int t = 0; t < RehearsedSteps; t++)
        {
            if (softmax)
            {
                SceneLoss.Softmax(logits.Slice(t * labels, labels), chances);
            }
            else
            {
                System.Numerics.Tensors.TensorPrimitives.Sigmoid(logits.Slice(t * labels, labels), chances);
            }

            for (int i = 0; i < labels; i++)
            {
                float answer = i < known ? answers[(t * known) + i] : 0;
                gradient[(t * labels) + i] += weight * (chances[i] - answer);
                loss -= weight * answer * MathF.Log(chances[i] + 1e-20f);
                loss -= softmax ? 0 : weight * (1 - answer) * MathF.Log(1 - chances[i] + 1e-20f);
            }
        }

        return loss;
    }
}
