namespace Auscult.Sensors;

/// <summary>A range of frequencies, with 0 &lt; low &lt; high.</summary>
/// <param name="LowHz">The lower edge.</param>
/// <param name="HighHz">The upper edge.</param>
public sealed record FrequencyBand(double LowHz, double HighHz)
{
    /// <summary>20 Hz to 20 kHz, over which microphone noise is stated.</summary>
    public static FrequencyBand Audio { get; } = new(20, 20_000);

    /// <summary>The lower edge.</summary>
    public double LowHz { get; } = Check.Positive(LowHz, "a band's lower edge");

    /// <summary>The upper edge.</summary>
    public double HighHz { get; } = HighHz > LowHz && HighHz <= 1e7
        ? HighHz
        : throw Check.Wrong($"a band runs from low to high, below 10 MHz, not {LowHz}-{HighHz} Hz");

    /// <summary>Reads <c>200-800</c> or <c>200Hz-1.5kHz</c>.</summary>
    /// <exception cref="ArgumentException">The text is no such band.</exception>
    public static FrequencyBand Parse(string text) => text.Split(['-', '–', ':']) is [{ Length: > 0 } low, { Length: > 0 } high]
        ? new(Quantity.Frequency.Parse(low), Quantity.Frequency.Parse(high))
        : throw Check.Wrong($"'{text}' is not a band; write two frequencies above 0, like 200-800");

    /// <summary>Frequencies from edge to edge, each the same factor above the last.</summary>
    public double[] LogSpaced(int count) =>
        [.. Enumerable.Range(0, count)
            .Select(i => i == count - 1 ? HighHz : LowHz * Math.Pow(HighHz / LowHz, i / (count - 1.0)))];

    /// <summary>Whether a frequency lies in the band, edges included.</summary>
    public bool Contains(double hertz) => hertz >= LowHz && hertz <= HighHz;

    /// <summary>The band as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => FormattableString.Invariant($"{LowHz:0.###}-{HighHz:0.###}");
}
