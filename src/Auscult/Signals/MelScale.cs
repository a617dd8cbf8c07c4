namespace Auscult.Signals;

/// <summary>The HTK mel scale: mel = 2595 log₁₀(1 + f / 700 Hz).</summary>
internal static class MelScale
{
    public static double FromHertz(double hertz) => 2595 * Math.Log10(1 + (hertz / 700));

    public static double ToHertz(double mel) => 700 * (Math.Pow(10, mel / 2595) - 1);

    /// <summary><paramref name="bands"/> + 2 frequencies evenly spaced in mel; the inner ones are the bands' centres.</summary>
    public static double[] Edges(int bands, double lowHz, double highHz)
    {
        double low = FromHertz(lowHz), step = (FromHertz(highHz) - low) / (bands + 1);
        return [.. Enumerable.Range(0, bands + 2).Select(i => ToHertz(low + (i * step)))];
    }
}
