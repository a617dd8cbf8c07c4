using System.Numerics;

namespace Auscult.Signals;

/// <summary>Butterworth filters as second-order sections, with the same response as <c>scipy.signal.butter</c>.</summary>
internal static class Butterworth
{
    public static Biquad[] LowPass(int order, double hertz, double rateHz) =>
        [.. Poles(order).Select(p => p.Imaginary == 0
            ? Biquad.FromAnalogue(0, 0, 1, 0, 1, 1, hertz, rateHz)
            : Biquad.FromAnalogue(0, 0, 1, 1, -2 * p.Real, 1, hertz, rateHz))];

    public static Biquad[] HighPass(int order, double hertz, double rateHz) =>
        [.. Poles(order).Select(p => p.Imaginary == 0
            ? Biquad.FromAnalogue(0, 1, 0, 0, 1, 1, hertz, rateHz)
            : Biquad.FromAnalogue(1, 0, 0, 1, -2 * p.Real, 1, hertz, rateHz))];

    /// <summary>Has twice <paramref name="order"/> poles.</summary>
    public static Biquad[] BandPass(int order, double lowHz, double highHz, double rateHz)
    {
        double low = Math.Tan(Math.PI * lowHz / rateHz), high = Math.Tan(Math.PI * highHz / rateHz);
        double centre = Math.Sqrt(low * high), width = (high - low) / centre, centreHz = Math.Atan(centre) * rateHz / Math.PI;
        Biquad Section(double damping, double square) => Biquad.FromAnalogue(0, width, 0, 1, damping, square, centreHz, rateHz);
        Biquad Pair(Complex pole) => Section(-2 * pole.Real, pole.Magnitude * pole.Magnitude);

        var sections = new List<Biquad>();
        foreach (Complex pole in Poles(order))
        {
            Complex half = pole * width / 2, root = Complex.Sqrt((half * half) - 1);
            sections.AddRange(pole.Imaginary == 0 ? [Section(width, 1)] : [Pair(half + root), Pair(half - root)]);
        }

        return [.. sections];
    }

    /// <summary>The prototype's poles, one of each conjugate pair.</summary>
    private static IEnumerable<Complex> Poles(int order) => Enumerable.Range(0, (order + 1) / 2).Select(k =>
        (2 * k) + 1 == order ? -Complex.One : Complex.FromPolarCoordinates(1, Math.PI * ((2 * k) + order + 1) / (2 * order)));
}
