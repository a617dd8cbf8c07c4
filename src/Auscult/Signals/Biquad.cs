using System.Numerics;

namespace Auscult.Signals;

/// <summary>One second-order section: (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    /// <summary>
    /// The bilinear transform of (n2 s² + n1 s + n0) / (d2 s² + d1 s + d0), with s in units of
    /// <paramref name="hertz"/>, where the digital response equals the analogue one.
    /// </summary>
    public static Biquad FromAnalogue(
        double n2, double n1, double n0, double d2, double d1, double d0, double hertz, double rateHz)
    {
        double k = 1 / Math.Tan(Math.PI * hertz / rateHz);
        if (n2 == 0 && d2 == 0)
        {
            double first = (d1 * k) + d0;
            return new(((n1 * k) + n0) / first, (n0 - (n1 * k)) / first, 0, (d0 - (d1 * k)) / first, 0);
        }

        double n = n2 * k * k, d = d2 * k * k, a0 = d + (d1 * k) + d0;
        return new(
            (n + (n1 * k) + n0) / a0, 2 * (n0 - n) / a0, (n - (n1 * k) + n0) / a0, 2 * (d0 - d) / a0, (d - (d1 * k) + d0) / a0);
    }

    /// <summary>A band-pass with unit gain at its centre.</summary>
    public static Biquad Resonator(double hertz, double q, double rateHz) =>
        FromAnalogue(0, 1 / q, 0, 1, 1 / q, 1, hertz, rateHz);

    /// <summary>A bell of <paramref name="gainDb"/> at its centre and 0 dB far from it.</summary>
    public static Biquad Peak(double hertz, double q, double gainDb, double rateHz)
    {
        double a = Math.Pow(10, gainDb / 40);
        return FromAnalogue(1, a / q, 1, 1, 1 / (a * q), 1, hertz, rateHz);
    }

    public Complex ResponseAt(double hertz, double rateHz)
    {
        var z = Complex.FromPolarCoordinates(1, -2 * Math.PI * hertz / rateHz);
        return (B0 + (z * (B1 + (z * B2)))) / (1 + (z * (A1 + (z * A2))));
    }
}
