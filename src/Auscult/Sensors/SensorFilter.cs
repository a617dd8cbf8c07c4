using System.Numerics;
using FftFlat;

namespace Auscult.Sensors;

/// <summary>
/// An impulse response for each channel, sampled from the sensor's own frequency response. A bilinear filter would bend
/// the frequency axis; this has no such error, and serves measured tables as well as formulas.
/// </summary>
/// <param name="Taps">Each channel's impulse response.</param>
/// <param name="Lead">How many of the taps come before time zero.</param>
/// <param name="Error">The largest distance from the wanted response, as a part of it.</param>
internal sealed record SensorFilter(double[][] Taps, int Lead, double Error)
{
    /// <summary>A sampled filter must be real at half the rate, so the last twentieth below it cannot be exact.</summary>
    public const double ExactShareOfNyquist = 0.95;

    private const int FewestTaps = 128, MostTaps = 1 << 18;
    private const double LongestSeconds = 16, IgnoredBelowPeak = 1e-5;

    /// <summary>
    /// The longest filter is judged on tones of which it holds this many cycles. A sealed cavity's loss grows with √f, so its
    /// response has a cusp at 0 Hz that no length can follow.
    /// </summary>
    private const int FewestCycles = 8;

    public int Length => Taps[0].Length;

    public bool IsZero => Taps.All(channel => !channel.AsSpan().ContainsAnyExcept(0));

    /// <summary>Doubles the length until the response is within the tolerance, or is as long as it may be.</summary>
    public static SensorFilter Design(Sensor sensor, double rateHz, Func<ChainState, int, Complex> wanted, FilterGoal goal)
    {
        var state = new ChainState(sensor.Channels);
        Complex[][] grid = [.. Enumerable.Range(0, sensor.Channels).Select(_ => Array.Empty<Complex>())];
        for (int length = FewestTaps; ; length *= 2)
        {
            // Every other point of the finer grid is known from the last round.
            Complex[][] coarse = grid;
            grid = [.. coarse.Select(_ => new Complex[length + 1])];
            for (int k = 0; k <= length; k++)
            {
                bool known = length > FewestTaps && k % 2 == 0;
                if (!known)
                {
                    sensor.Evaluate(k * rateHz / (2 * length), state);
                }

                for (int c = 0; c < grid.Length; c++)
                {
                    grid[c][k] = known ? coarse[c][k / 2] : wanted(state, c);
                }
            }

            bool last = length >= MostTaps || length >= LongestSeconds * rateHz;
            int lead = goal.TwoSided ? length / 2 : length / 8;
            int firstBin = Math.Max((int)(goal.LowestHz / rateHz * 2 * length), last ? 2 * FewestCycles : 0);
            var fft = new FastFourierTransform(2 * length);
            var fits = grid.Select(channel => Fit(channel, lead, firstBin, fft))
                .TakeWhile(fit => last || fit.Error <= goal.Tolerance).ToArray();
            if (fits.Length == grid.Length)
            {
                return new([.. fits.Select(fit => fit.Taps)], lead, fits.Max(fit => fit.Error));
            }
        }
    }

    private static (double[] Taps, double Error) Fit(Complex[] wanted, int lead, int firstBin, FastFourierTransform fft)
    {
        int length = wanted.Length - 1, size = 2 * length;
        var work = new Complex[size];
        for (int k = 0; k < size; k++)
        {
            work[k] = k <= length ? wanted[k] : Complex.Conjugate(wanted[size - k]);
        }

        fft.Inverse(work);
        double[] taps = new double[length];
        for (int i = 0; i < length; i++)
        {
            double edge = Math.Min(i / (length / 10.0), (length - i) / (length / 8.0));
            taps[i] = work[(i - lead + size) % size].Real * (edge >= 1 ? 1 : 0.5 - (0.5 * double.CosPi(edge)));
        }

        Array.Clear(work);
        for (int i = 0; i < length; i++)
        {
            work[(i - lead + size) % size] = taps[i];
        }

        fft.Forward(work);
        double floor = Math.Max(double.Epsilon, wanted.Max(ChainState.Power) * IgnoredBelowPeak * IgnoredBelowPeak), worst = 0;
        for (int k = firstBin; k <= length * ExactShareOfNyquist; k++)
        {
            // The next bin gives the scale where the response is zero, as a high-pass's is at 0 Hz.
            double scale = Math.Max(floor, Math.Max(ChainState.Power(wanted[k]), ChainState.Power(wanted[k + 1])));
            worst = Math.Max(worst, ChainState.Power(work[k] - wanted[k]) / scale);
        }

        return (taps, Math.Sqrt(worst));
    }
}

/// <summary>
/// How close a filter must come, from which frequency up, and whether it rings before time zero as much as after.
/// </summary>
internal readonly record struct FilterGoal(double Tolerance, double LowestHz, bool TwoSided);
