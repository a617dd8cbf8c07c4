using System.Numerics.Tensors;
using Auscult.Signals;
using CsCheck;
using static Auscult.Tests.Signals.StageChecks;

namespace Auscult.Tests.Signals;

[Trait("Category", "Kernels")]
public class SmallKernelTests
{
    [Fact]
    public unsafe void A_transposition_moves_every_cell_and_touches_no_other() =>
        Gen.Select(Gen.Int[0, 19], Gen.Int[0, 19], Gen.Int[1, 3]).Holds((rows, columns, spare) =>
        {
            int sourcePitch = columns + spare, targetPitch = rows + spare;
            float[] source = Noise((rows + 1) * sourcePitch), target = new float[(columns + 1) * targetPitch];
            fixed (float* from = source, to = target)
            {
                Transposition.Run(from, sourcePitch, rows, columns, to, targetPitch);
            }

            float Expected(int row, int column) => row < rows && column < columns ? source[(row * sourcePitch) + column] : 0;
            Assert.Equal(target.Select((_, i) => Expected(i % targetPitch, i / targetPitch)), target);
        });

    [Fact]
    public void Elementwise_operations_give_the_bits_of_TensorPrimitives() =>
        Gen.Select(Gen.Int[1, 70], Gen.Float[-2, 2]).Holds((length, scale) =>
        {
            float[] a = Noise(length, 1), b = Noise(length, 2), expected = new float[length], actual = [.. b];
            TensorPrimitives.Multiply(b, scale, expected);
            TensorPrimitives.Add(a, expected, expected);
            Elementwise.AddScaled(a, scale, actual, actual);
            Assert.Equal(expected, actual);

            TensorPrimitives.Max(a, b, expected);
            Elementwise.RaiseTo(b, a);
            Assert.Equal(expected, a);
        });
}
