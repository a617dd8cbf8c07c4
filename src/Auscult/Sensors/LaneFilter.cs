using System.Numerics;
using System.Runtime.CompilerServices;
using Auscult.Signals;
using FftFlat;

namespace Auscult.Sensors;

/// <summary>A <see cref="SensorFilter"/>'s spectrum, laid out for overlap-save with one channel in each SIMD lane.</summary>
internal sealed unsafe class LaneFilter
{
    private readonly AlignedFloats spectrum;
    private readonly LaneFft fft;
    private readonly int size;

    /// <param name="filter">The impulse responses.</param>
    /// <param name="size">Points in a block.</param>
    /// <param name="delay">Samples to delay them by, so that all of a sensor's filters have one lead.</param>
    public LaneFilter(SensorFilter filter, int size, int delay)
    {
        (this.size, fft) = (size, LaneFft.Of(2 * size));
        spectrum = new(Groups(filter.Taps.Length) * 2 * size * Lanes);
        var exact = new FastFourierTransform(size);
        var work = new Complex[size];
        for (int channel = 0; channel < filter.Taps.Length; channel++)
        {
            Array.Clear(work);
            for (int i = 0; i < filter.Length; i++)
            {
                work[i + delay] = filter.Taps[channel][i] / size;
            }

            exact.Forward(work);
            Span<float> lane = spectrum.Span[(((channel / Lanes) * 2 * size * Lanes) + (channel % Lanes))..];
            for (int k = 0; k < size; k++)
            {
                (lane[2 * k * Lanes], lane[((2 * k) + 1) * Lanes]) = ((float)work[k].Real, (float)work[k].Imaginary);
            }
        }
    }

    public static int Lanes => PortableLanes.Count;

    public static int Groups(int channels) => (channels + Lanes - 1) / Lanes;

    /// <summary>
    /// Multiplies a transformed block by the filter and adds it to a sum. The sum is in natural order with its real and
    /// imaginary parts swapped, so that a forward transform of it is the inverse.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(int group, PortableLanes* transformed, PortableLanes* sum)
    {
        fixed (float* all = spectrum)
        {
            var gain = (PortableLanes*)all + (group * 2 * size);
            foreach (int place in fft.Places)
            {
                PortableLanes real = transformed[2 * place], imaginary = transformed[(2 * place) + 1];
                sum[0] += PortableLanes.MultiplyAdd(real, gain[1], imaginary * gain[0]);
                sum[1] += (real * gain[0]) - (imaginary * gain[1]);
                sum += 2;
                gain += 2;
            }
        }
    }
}
