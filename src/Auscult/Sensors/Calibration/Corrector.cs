using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;

namespace Auscult.Sensors.Calibration;

/// <summary>
/// Applies a calibration to one channel of any length, as one fixed filter run through the FFT (overlap-save): so there are
/// no seams, and output sample n belongs to input sample n. Offset and drift below 0.3 Hz fade out. NaN marks a gap, and stays.
/// </summary>
/// <example><c>double[] flat = new Corrector(MicrophoneCalibration.Electret, 125).Apply(samples);</c></example>
public sealed class Corrector
{
    private const int LongestTransform = 1 << 24;
    private const double ReachCycles = 6, EdgeMeanS = 4;

    private readonly RealFourierTransform fft;
    private readonly double[] transfer, input, work;
    private readonly bool[] missing;
    private readonly int reach;
    private readonly double rateHz;
    private int filled;
    private bool started;

    /// <summary>Designs the filter.</summary>
    /// <param name="calibration">What to undo.</param>
    /// <param name="sampleRateHz">The rate of the samples.</param>
    /// <param name="band">What to keep; null keeps all that lies above the drift.</param>
    /// <exception cref="ArgumentException">The rate is so high that the filter would not fit in memory.</exception>
    public Corrector(MicrophoneCalibration calibration, double sampleRateHz, PassBand? band = null)
    {
        double lowestHz = Math.Min(0.5, Math.Min(calibration.Points[0].FrequencyHz, band is { LowHz: > 0 } ? band.LowHz : 0.5));
        double mostRateHz = Math.Floor(LongestTransform / 3.0 * lowestHz / ReachCycles);
        if (!(sampleRateHz > 0 && sampleRateHz <= mostRateHz))
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"a correction down to {lowestHz:G3} Hz takes at most {mostRateHz} Hz, not {sampleRateHz:G8}; lower the rate"));
        }

        (rateHz, reach) = (sampleRateHz, Math.Max(16, (int)(ReachCycles / lowestHz * sampleRateHz)));
        fft = new((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(3 * reach, 1 << 14)));
        double[] taps = FirDesign.FromResponse(
            hertz => calibration.CorrectionAt(hertz) * FirDesign.Ramp(hertz, 0, 0.6 * lowestHz) * (band?.GainAt(hertz) ?? 1),
            rateHz, reach, fft);

        // Cutting the response short lets a trace of the offset through, and an offset can be a million times the pulse.
        double leak = taps.Sum() / Enumerable.Range(-reach, taps.Length).Sum(i => FirDesign.Fade(i, reach));
        transfer = new double[fft.Length + 2];
        for (int i = 0; i < taps.Length; i++)
        {
            transfer[i] = taps[i] - (leak * FirDesign.Fade(i - reach, reach));
        }

        fft.Forward(transfer);
        (input, work, missing, filled) = (new double[fft.Length], new double[fft.Length + 2], new bool[fft.Length], reach);
    }

    /// <summary>Corrects a whole signal, and ends the stream.</summary>
    public double[] Apply(ReadOnlySpan<double> samples)
    {
        var output = new ArrayBufferWriter<double>(samples.Length + 1);
        Push(samples, output);
        Finish(output);
        return output.WrittenSpan.ToArray();
    }

    /// <summary>Takes the next samples, and writes those whose correction is complete. These come a block at a time.</summary>
    public void Push(ReadOnlySpan<double> samples, IBufferWriter<double> corrected)
    {
        foreach (double sample in samples)
        {
            missing[filled] = !double.IsFinite(sample);
            input[filled++] = sample;
            if (filled == input.Length)
            {
                Convolve(filled - (2 * reach), corrected);
            }
        }
    }

    /// <summary>Ends the stream and writes the rest.</summary>
    public void Finish(IBufferWriter<double> corrected)
    {
        for (int left = filled - reach; left > 0; left -= input.Length - (2 * reach))
        {
            missing.AsSpan(filled).Fill(true);
            input.AsSpan(filled).Fill(double.NaN);
            Convolve(Math.Min(left, input.Length - (2 * reach)), corrected);
        }

        filled = reach;
    }

    private void Convolve(int count, IBufferWriter<double> corrected)
    {
        if (!started)
        {
            input.AsSpan(0, reach).Fill(double.NaN);
            started = true;
        }

        FillGaps();
        input.CopyTo(work, 0);
        Span<Complex> spectrum = fft.Forward(work), gains = MemoryMarshal.Cast<double, Complex>(transfer.AsSpan());
        for (int bin = 0; bin < spectrum.Length; bin++)
        {
            spectrum[bin] *= gains[bin];
        }

        fft.Inverse(spectrum);
        Span<double> output = corrected.GetSpan(count);
        for (int i = 0; i < count; i++)
        {
            output[i] = missing[reach + i] ? double.NaN : work[(2 * reach) + i];
        }

        corrected.Advance(count);
        filled = 2 * reach;
        input.AsSpan(^filled).CopyTo(input);
        missing.AsSpan(^filled).CopyTo(missing);
    }

    /// <summary>
    /// Bridges gaps, and the time before and after the stream, with a straight line. A long one joins the mean levels on its
    /// two sides: holding the last sample instead would be a step, which the correction turns into a slow swing.
    /// </summary>
    private void FillGaps()
    {
        for (int from = 0, to; from < input.Length; from = to + 1)
        {
            for (to = from; to < input.Length && !double.IsFinite(input[to]);)
            {
                to++;
            }

            if (to == from)
            {
                continue;
            }

            int span = to - from < 0.1 * rateHz ? 1 : (int)Math.Ceiling(EdgeMeanS * rateHz);
            double? before = LevelBeside(from - 1, -1, span), after = LevelBeside(to, 1, span);
            double first = before ?? after ?? 0, last = after ?? first;
            for (int i = from; i < to; i++)
            {
                input[i] = first + ((last - first) * (i - from + 1) / (to - from + 1));
            }
        }
    }

    /// <summary>A Hann-weighted mean of the samples from <paramref name="start"/> outward; null if there are none.</summary>
    private double? LevelBeside(int start, int step, int span)
    {
        double sum = 0, weights = 0;
        for (int k = 0, i = start; k < span && i >= 0 && i < input.Length && double.IsFinite(input[i]); k++, i += step)
        {
            double weight = 1 - double.CosPi(2.0 * (k + 1) / (span + 1));
            (sum, weights) = (sum + (weight * input[i]), weights + weight);
        }

        return weights > 0 ? sum / weights : null;
    }
}
