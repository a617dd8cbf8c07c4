using System.Collections.Concurrent;
using System.Numerics;
using System.Numerics.Tensors;
using Auscult.Features;
using Auscult.Signals;
using FftFlat;

namespace Auscult.Detection.Training;

/// <summary>
/// Makes one clip sound as if another's stethoscope had recorded it. Stethoscopes differ by 50 dB from one end of the band to
/// the other, far more than a random filter does, and a network would else learn each one's patients along with its tone.
/// </summary>
internal sealed class Equaliser(double rateHz)
{
    private const int Bands = 24, Window = 256;
    private const double MostDb = 35, EdgeShare = 0.45;

    private static readonly ConcurrentDictionary<int, ThreadLocal<RealFourierTransform>> Transforms = new();

    private readonly ConcurrentDictionary<Clip, float[]> spectra = new(ReferenceEqualityComparer.Instance);
    private readonly double[] centresHz = MelScale.Edges(Bands, 0, EdgeShare * rateHz)[1..^1];

    /// <summary>Moves an excerpt's mean spectrum this share of the way, in decibels, from one clip's to another's.</summary>
    public void Apply(Span<float> mono, Clip from, Clip to, double share)
    {
        float[] change = new float[Bands];
        TensorPrimitives.Subtract(SpectrumOf(to), SpectrumOf(from), change);
        double middle = change.Order().ElementAt(Bands / 2), most = MostDb * Math.Log(10) / 10;
        double[] gains = [.. change.Select(power => Math.Exp(Math.Clamp(share * (power - middle), -most, most) / 2))];

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(mono.Length + Window));
        double[] work = Wrapped(mono, size);
        RealFourierTransform fft = Transforms.GetOrAdd(size, static size => new(() => new(size))).Value!;
        Span<Complex> bins = fft.Forward(work);
        for (int bin = 0, band = 0; bin < bins.Length; bin++)
        {
            double hertz = bin * rateHz / size;
            band += band < Bands - 2 && hertz > centresHz[band + 1] ? 1 : 0;
            double along = Math.Clamp((hertz - centresHz[band]) / (centresHz[band + 1] - centresHz[band]), 0, 1);
            bins[bin] *= double.Lerp(gains[band], gains[band + 1], along);
        }

        TensorPrimitives.ConvertTruncating<double, float>(fft.Inverse(bins)[..mono.Length], mono);
    }

    /// <summary>The samples, then a fade from their mirrored end to their mirrored start: a jump would become a click.</summary>
    private static double[] Wrapped(ReadOnlySpan<float> mono, int size)
    {
        var work = new double[size + 2];
        TensorPrimitives.ConvertTruncating<float, double>(mono, work);
        for (int i = 1, reach = Math.Min(Window, mono.Length); i < reach; i++)
        {
            double fade = (1 + double.CosPi((double)i / reach)) / 2;
            work[mono.Length - 1 + i] += fade * ((2 * mono[^1]) - mono[^(i + 1)]);
            work[size - i] += fade * ((2 * mono[0]) - mono[i]);
        }

        return work;
    }

    private float[] SpectrumOf(Clip clip) => spectra.GetOrAdd(clip, _ =>
    {
        float[] frames = new LogMel(rateHz, Window, Window, Bands, 0, EdgeShare * rateHz).Start().Run(clip.Samples);
        int count = frames.Length / Bands;
        return [.. Enumerable.Range(0, Bands).Select(band =>
            Enumerable.Range(0, count).Select(frame => frames[(frame * Bands) + band]).Order()
                .ElementAtOrDefault(count * 2 / 3))];
    });
}
