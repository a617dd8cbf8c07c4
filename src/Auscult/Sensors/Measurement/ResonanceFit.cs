using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Auscult.Sensors.Measurement;

/// <summary>Finds the peaks of a measured response, and the pole behind each.</summary>
internal static class ResonanceFit
{
    private const double LeastCoherence = 0.8;

    /// <summary>The resonances between two bins, strongest first.</summary>
    public static List<(double Hertz, double Q)> Find(TransferEstimate estimate, int channel, int first, int last)
    {
        // Averaged over a hundredth of the frequency, so that noise makes no peaks.
        var points = new List<(int First, int Last, double Power, double Coherence)>();
        for (int bin = first; bin <= last; bin = points[^1].Last + 1)
        {
            int end = Math.Min(last, bin + (bin / 100));
            var (gain, coherence) = estimate.Mean(channel, bin, end);
            points.Add((bin, end, ChainState.Power(gain), coherence));
        }

        var found = new List<(double Hertz, double Q)>();
        foreach (int peak in Enumerable.Range(0, points.Count).OrderByDescending(i => points[i].Power))
        {
            // A peak must fall by 3 dB on both sides before anything higher comes.
            int? HalfPower(int direction)
            {
                for (int i = peak + direction; i >= 0 && i < points.Count && points[i].Power < points[peak].Power; i += direction)
                {
                    if (points[i].Power <= points[peak].Power / 2)
                    {
                        return (points[i].First + points[i].Last) / 2;
                    }
                }

                return null;
            }

            if (points[peak].Coherence >= LeastCoherence && HalfPower(-1) is { } low && HalfPower(1) is { } high)
            {
                int margin = Math.Max(3, (high - low) / 3);
                if (Fit(estimate, channel, Math.Max(first, low - margin), Math.Min(last, high + margin)) is { Q: > 0.7 } pole
                    && pole.Hertz >= low * estimate.BinHz && pole.Hertz <= high * estimate.BinHz)
                {
                    found.Add(pole);
                }
            }
        }

        return found;
    }

    /// <summary>
    /// Whether the highest peak is only a few bins wide. Its ringing then outlasts a segment and lowers its coherence, so
    /// <see cref="Find"/> may pass it over.
    /// </summary>
    public static bool IsSpike(TransferEstimate estimate, int channel, int first, int last)
    {
        const int Reach = 3;
        double Power(int bin) => ChainState.Power(estimate.Gain[channel][bin]);
        int peak = Enumerable.Range(first, last - first + 1).Where(bin => estimate.Coherence(channel, bin) >= LeastCoherence / 2)
            .DefaultIfEmpty(first).MaxBy(Power);
        return peak - Reach >= first && peak + Reach <= last
            && Math.Max(Power(peak - Reach), Power(peak + Reach)) < Power(peak) / 2;
    }

    /// <summary>
    /// How much of channel <paramref name="from"/> appears in another, apart from what that one hears itself. Around the
    /// first's resonance the other is fitted as a smooth curve over its own pole, and a multiple of the first.
    /// </summary>
    public static double Coupling(TransferEstimate estimate, int from, Resonance source, int to, Resonance own)
    {
        double reach = Math.Max(1.5 * source.FrequencyHz / source.Q, 5 * estimate.BinHz);
        int first = Math.Max(1, (int)((source.FrequencyHz - reach) / estimate.BinHz));
        int count = Math.Min(estimate.Input.Length, (int)((source.FrequencyHz + reach) / estimate.BinHz) + 1) - first;
        var terms = Matrix<Complex>.Build.Dense(count, 4, (row, term) =>
        {
            double hertz = (first + row) * estimate.BinHz, r = hertz / own.FrequencyHz;
            return term == 3
                ? estimate.Gain[from][first + row]
                : Math.Pow((hertz - source.FrequencyHz) / reach, term) / new Complex(1 - (r * r), r / own.Q);
        });
        return terms.QR().Solve(CreateVector.Dense(count, row => estimate.Gain[to][first + row]))[3].Magnitude;
    }

    /// <summary>
    /// Any second-order system has |H|² = N(f²) / D(f²) with two quadratics, be it low-pass, band-pass or a bell, and a
    /// delay does not change that. The fit is linear once multiplied out, and is reweighted to undo that product.
    /// </summary>
    private static (double Hertz, double Q)? Fit(TransferEstimate estimate, int channel, int first, int last)
    {
        int count = last - first + 1;
        if (count < 7)
        {
            return null;
        }

        double middle = ((first * (double)first) + (last * (double)last)) / 2, span = (last * (double)last) - middle;
        double[] u = [.. Enumerable.Range(first, count).Select(bin => ((bin * (double)bin) - middle) / span)];
        double[] power = [.. estimate.Gain[channel][first..(last + 1)].Select(ChainState.Power)];
        double top = power.Max(), linear = 0, square = 4;
        for (int round = 0; round < 6; round++)
        {
            double[] weight = [.. u.Select(x => 1 / Math.Max(0.01, 1 + (linear * x) + (square * x * x)))];
            var terms = Matrix<double>.Build.Dense(
                count, 5, (i, term) =>
                    weight[i] * (term < 3 ? Math.Pow(u[i], term) : -power[i] / top * Math.Pow(u[i], term - 2)));
            var solution = terms.QR().Solve(CreateVector.Dense(count, i => weight[i] * power[i] / top));
            (linear, square) = (solution[3], solution[4]);
        }

        // D is zero at f² = f₀² (1 − 1 / 2Q² ± j √(1 − 1 / 4Q²) / Q), whose size is f₀².
        var root = middle + (span * (-linear + Complex.Sqrt((linear * linear) - (4 * square))) / (2 * square));
        double q = 1 / (2 * Math.Abs(Math.Sin(root.Phase / 2)));
        return q < 1e6 ? (Math.Sqrt(root.Magnitude) * estimate.BinHz, q) : null;
    }
}
