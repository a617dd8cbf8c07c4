using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;

namespace Auscult.Sensors.Calibration;

/// <summary>Finite impulse responses from any complex frequency response.</summary>
internal static class FirDesign
{
    /// <summary>
    /// The response to an impulse from -<paramref name="reach"/> to <paramref name="reach"/> samples, fading over its outer half.
    /// </summary>
    public static double[] FromResponse(Func<double, Complex> response, double rateHz, int reach, RealFourierTransform fft)
    {
        var buffer = new double[fft.Length + 2];
        Span<Complex> spectrum = MemoryMarshal.Cast<double, Complex>(buffer.AsSpan());
        for (int bin = 0; bin < spectrum.Length; bin++)
        {
            spectrum[bin] = response(bin * rateHz / fft.Length);
        }

        (spectrum[0], spectrum[^1]) = (spectrum[0].Real, spectrum[^1].Real);
        fft.Inverse(spectrum);
        var taps = new double[(2 * reach) + 1];
        for (int i = -reach; i <= reach; i++)
        {
            taps[reach + i] = buffer[(i + fft.Length) % fft.Length] * Fade(i, reach);
        }

        return taps;
    }

    /// <summary>The Tukey window that <see cref="FromResponse"/> applies.</summary>
    public static double Fade(int offset, int reach) => Ramp(Math.Abs(offset), reach + 1, reach / 2.0);

    /// <summary>Half a cosine from 0 at <paramref name="zero"/> to 1 at <paramref name="one"/>, level beyond both.</summary>
    public static double Ramp(double x, double zero, double one) => ((x - zero) / (one - zero)) switch
    {
        <= 0 => 0,
        >= 1 => 1,
        var part => 0.5 - (0.5 * double.CosPi(part)),
    };
}
