using Auscult.Learning.Networks;
using Auscult.Signals;

namespace Auscult.Detection;

/// <summary>A network whose logits become probabilities.</summary>
/// <param name="Network">The layers and weights.</param>
/// <param name="Softmax">True if the labels exclude each other; else each has its own sigmoid.</param>
/// <param name="Ranges">The largest magnitude seen in training at the input and after each layer, for quantising.</param>
internal sealed record NetworkClassifier(Network Network, bool Softmax, double[] Ranges) : Classifier
{
    internal override int Stride => Network.Stride;

    /// <summary>Measures the ranges on some examples' frames.</summary>
    public static NetworkClassifier Of(Network network, bool softmax, IEnumerable<ReadOnlyMemory<float>> examples)
    {
        var ranges = new double[network.Layers.Length + 1];
        foreach (ReadOnlyMemory<float> frames in examples)
        {
            for (int i = 0; i < ranges.Length; i++)
            {
                foreach (float value in i == 0 ? frames.Span : network.Start(i).Run(frames.Span))
                {
                    ranges[i] = Math.Max(ranges[i], Math.Abs(value));
                }
            }
        }

        return new(network, softmax, [.. ranges.Select(range => Math.Ceiling(range * 1000) / 1000)]);
    }

    internal override IStage Start(int frameWidth, int labels) =>
        Network.Input.Width == frameWidth && Network.Outputs == labels && Ranges.Length == Network.Layers.Length + 1
            ? Stages.Chain(Network.Start(), new Probabilities(labels, Softmax))
            : throw new ArgumentException("the network does not fit the front end and the labels");

    private sealed class Probabilities(int labels, bool softmax) : IStage
    {
        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            for (int at = 0; at < input.Length; at += labels)
            {
                ReadOnlySpan<float> logits = input.Slice(at, labels);
                Span<float> step = output.Extend(labels);
                for (int i = 0; i < labels; i++)
                {
                    float odds = softmax ? 0 : 1 + MathF.Exp(-logits[i]);
                    for (int j = 0; softmax && j < labels; j++)
                    {
                        odds += MathF.Exp(logits[j] - logits[i]);
                    }

                    step[i] = 1 / odds;
                }
            }
        }

        public void Finish(FloatQueue output)
        {
        }
    }
}
