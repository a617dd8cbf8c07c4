using System.Globalization;
using System.Text.RegularExpressions;

namespace Auscult.Sensors.Calibration;

/// <summary>The frequencies that a correction keeps. Both ends pass in full, and the slopes lie outside them.</summary>
public sealed partial record PassBand
{
    /// <summary>Checks that the band runs upward from 0 or more.</summary>
    public PassBand(double lowHz, double highHz)
    {
        (LowHz, HighHz) = lowHz >= 0 && highHz > lowHz && double.IsFinite(highHz)
            ? (lowHz, highHz)
            : throw new ArgumentException("a band runs from a lower frequency to a higher one, such as 0.5-4.5");
    }

    /// <summary>The lowest frequency kept.</summary>
    public double LowHz { get; }

    /// <summary>The highest frequency kept.</summary>
    public double HighHz { get; }

    /// <summary>Reads "0.5-4.5", with or without "Hz".</summary>
    /// <exception cref="ArgumentException">It is not two rising frequencies.</exception>
    public static PassBand Parse(string text)
    {
        Match match = TwoNumbers().Match(text);
        double Hertz(int group) => double.Parse(match.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        return match.Success
            ? new(Hertz(1), Hertz(2))
            : throw new ArgumentException($"a band is LOW-HIGH in Hz, such as 0.5-4.5, not '{text}'");
    }

    internal double GainAt(double hertz) =>
        (LowHz == 0 ? 1
            : FirDesign.Ramp(hertz, 0.4 * LowHz, 0.85 * LowHz)) * FirDesign.Ramp(hertz, (1.1 * HighHz) + 0.05, 1.02 * HighHz);

    [GeneratedRegex(@"^\s*([0-9]*[.,]?[0-9]+)\s*(?:Hz)?\s*[-–]\s*([0-9]*[.,]?[0-9]+)\s*(?:Hz)?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex TwoNumbers();
}
