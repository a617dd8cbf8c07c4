using System.Runtime.CompilerServices;
using Auscult.Signals;

namespace Auscult.Learning.Networks;

/// <summary>Runs layers on a stream. Each keeps only the steps that its next output needs.</summary>
internal sealed class NetworkStage : IStage
{
    // Input floats taken at a time, so that every layer's values stay in the second-level cache.
    private const int BlockFloats = 1 << 14;

    private readonly LayerKernel[] kernels;
    private readonly FloatQueue[] inputs;

    [ThreadStatic]
    private static AlignedFloats? scratch;

    public NetworkStage(LayerKernel[] kernels)
    {
        this.kernels = kernels;
        inputs = new FloatQueue[kernels.Length];
        for (int i = 0; i < kernels.Length; i++)
        {
            (inputs[i] = new()).Extend(kernels[i].Placed.StepsBefore * kernels[i].PaddedStep).Clear();
        }
    }

    public void Push(ReadOnlySpan<float> input, FloatQueue output)
    {
        int block = Math.Max(1, BlockFloats / kernels[0].InputStep) * kernels[0].InputStep;
        for (int at = 0; at < input.Length; at += block)
        {
            Advance(input.Slice(at, Math.Min(block, input.Length - at)), output, isEnd: false);
        }
    }

    public void Finish(FloatQueue output) => Advance([], output, isEnd: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(ReadOnlySpan<float> values, FloatQueue output, bool isEnd)
    {
        for (int i = 0; i < kernels.Length; i++)
        {
            LayerKernel kernel = kernels[i];
            kernel.Pad(values, inputs[i].Extend(values.Length / kernel.InputStep * kernel.PaddedStep));
            inputs[i].Extend(isEnd ? kernel.Placed.StepsAfter * kernel.PaddedStep : 0).Clear();
            Span<float> padded = inputs[i].Span;
            int steps = kernel.StepsFrom(padded.Length / kernel.PaddedStep);
            Span<float> result = AlignedFloats.Reserve(ref scratch, steps * kernel.OutputStep);
            kernel.Forward(padded, result);
            for (int t = 0; kernel.Placed.Layer.Residual && t < steps; t++)
            {
                Span<float> step = result.Slice(t * kernel.OutputStep, kernel.OutputStep);
                Elementwise.AddScaled(step, 1, kernel.Unpadded(padded, t), step);
            }

            inputs[i].Drop(steps * kernel.Placed.Layer.StepStride * kernel.PaddedStep);
            values = result;
        }

        int pitch = kernels[^1].OutputPitch, channels = kernels[^1].Placed.Output.Channels;
        for (int at = 0; at < values.Length; at += pitch)
        {
            output.Add(values.Slice(at, channels));
        }
    }
}
