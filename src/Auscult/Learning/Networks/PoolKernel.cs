using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Auscult.Signals;

namespace Auscult.Learning.Networks;

internal sealed class PoolKernel(PlacedLayer placed, int pitch) : LayerKernel(placed, pitch, pitch)
{
    private readonly bool isMax = placed.Layer.Kind == LayerKind.MaxPool;

    private readonly int[] taps =
    [
        .. from step in Enumerable.Range(0, placed.Layer.Steps)
           from row in Enumerable.Range(0, placed.RowTaps)
           select ((step * placed.Layer.Dilation * placed.Input.Rows) + row) * pitch,
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward(ReadOnlySpan<float> padded, Span<float> output)
    {
        for (int m = 0; m < output.Length / OutputPitch; m++)
        {
            ReadOnlySpan<float> window = padded[WindowStart(m)..];
            Span<float> target = output.Slice(m * OutputPitch, OutputPitch);
            window[..OutputPitch].CopyTo(target);
            foreach (int tap in taps.AsSpan(1))
            {
                if (isMax)
                {
                    Elementwise.RaiseTo(window.Slice(tap, OutputPitch), target);
                }
                else
                {
                    TensorPrimitives.Add(target, window.Slice(tap, OutputPitch), target);
                }
            }
        }

        if (!isMax)
        {
            TensorPrimitives.Divide(output, taps.Length, output);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward(
        ReadOnlySpan<float> padded, ReadOnlySpan<float> output, Span<float> outputGradient, Span<float> paddedGradient,
        Span<float> gradient)
    {
        for (int m = 0; !paddedGradient.IsEmpty && m < output.Length / OutputPitch; m++)
        {
            int start = WindowStart(m);
            Span<float> slope = outputGradient.Slice(m * OutputPitch, OutputPitch);
            ReadOnlySpan<float> result = output.Slice(m * OutputPitch, OutputPitch);
            foreach (int tap in taps)
            {
                Span<float> target = paddedGradient.Slice(start + tap, OutputPitch);
                if (isMax)
                {
                    PassToWinners(padded.Slice(start + tap, OutputPitch), result, slope, target);
                }
                else
                {
                    TensorPrimitives.MultiplyAdd(slope, 1f / taps.Length, target, target);
                }
            }
        }
    }

    /// <summary>The first value that equals the maximum takes the gradient, and leaves none for a tie.</summary>
    /// <remarks>Only a layer after a convolution passes gradients back, so the pitch fills whole registers.</remarks>
    private static void PassToWinners(ReadOnlySpan<float> values, ReadOnlySpan<float> most, Span<float> slope, Span<float> target)
    {
        for (int c = 0; c <= values.Length - Vector<float>.Count; c += Vector<float>.Count)
        {
            Vector<float> left = new(slope[c..]), share = left & Vector.Equals<float>(new(values[c..]), new(most[c..]));
            (new Vector<float>(target[c..]) + share).CopyTo(target[c..]);
            (left - share).CopyTo(slope[c..]);
        }
    }

    private int WindowStart(int position) =>
        (position / Placed.Output.Rows * Placed.Layer.StepStride * PaddedStep)
            + (position % Placed.Output.Rows * Placed.Layer.RowStride * InputPitch);
}
