namespace Auscult.Sensors.Measurement;

/// <summary>A one-sided power density at evenly spaced frequencies from 0 Hz, in the signal's unit squared per hertz.</summary>
public sealed class PowerSpectrum
{
    private readonly double[] density;

    internal PowerSpectrum(double[] density, double binHz, int segments) =>
        (this.density, BinHz, Segments) = (density, binHz, segments);

    /// <summary>The distance between its frequencies.</summary>
    public double BinHz { get; }

    /// <summary>How many segments were averaged.</summary>
    public int Segments { get; }

    /// <summary>The density at each frequency.</summary>
    public IReadOnlyList<double> Density => density.AsReadOnly();

    /// <summary>Half the sample rate.</summary>
    public double TopHz => (density.Length - 1) * BinHz;

    /// <summary>The power between two frequencies, with an optional weighting of amplitudes. Edge bins count in part.</summary>
    public double PowerIn(double lowHz, double highHz, Func<double, double>? weight = null)
    {
        double low = lowHz / BinHz, high = Math.Min(highHz, TopHz) / BinHz, sum = 0;
        for (int k = (int)Math.Round(low); k <= Math.Round(high); k++)
        {
            sum += density[k] * Math.Max(0, Math.Min(high, k + 0.5) - Math.Max(low, k - 0.5))
                * Math.Pow(weight?.Invoke(k * BinHz) ?? 1, 2);
        }

        return sum * BinHz;
    }

    /// <summary>The mean density in a band about a frequency; NaN above half the rate.</summary>
    public double MeanAround(double hertz, double octaves = 1.0 / 3)
    {
        double edge = Math.Pow(2, octaves / 2), low = hertz / edge, high = Math.Min(hertz * edge, TopHz);
        return hertz > TopHz ? double.NaN : PowerIn(low, high) / (high - low);
    }
}
