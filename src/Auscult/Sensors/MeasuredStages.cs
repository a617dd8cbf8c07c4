using System.Numerics;

namespace Auscult.Sensors;

/// <summary>One channel's response at each frequency of a table.</summary>
/// <param name="SensitivityDb">In dB re 1 V/Pa.</param>
/// <param name="PhaseDeg">The phase; positive leads. Null means zero throughout.</param>
public sealed record MeasuredChannel(IReadOnlyList<double> SensitivityDb, IReadOnlyList<double>? PhaseDeg = null);

/// <summary>A microphone known from a table. Decibels and phase run straight from point to point.</summary>
/// <remarks>Outside the table the sensitivity stays at its last value, and below it the phase fades to 0° or 180°.</remarks>
public sealed record MeasuredResponse : SensorStage
{
    private readonly double[] hertz;
    private readonly (double[] Db, double[] Radians)[] curves;

    /// <summary>Checks that the frequencies rise and that each channel has a value for each.</summary>
    public MeasuredResponse(IReadOnlyList<double> frequencyHz, IReadOnlyList<MeasuredChannel> channels)
    {
        hertz = Table.Frequencies(frequencyHz);
        Channels = Check.Items(channels, Sensor.MostChannels, "a measured response's channels");
        curves = [.. Channels.Select(channel => (
            Table.Values(channel.SensitivityDb, hertz.Length, -400, 200, "a sensitivity in dB"),
            Unwrapped(Table.Values(channel.PhaseDeg ?? new double[hertz.Length], hertz.Length, -1e9, 1e9, "a phase"))))];
    }

    /// <summary>The table's frequencies, rising.</summary>
    public IReadOnlyList<double> FrequencyHz => hertz.AsReadOnly();

    /// <summary>Each channel's response.</summary>
    public IReadOnlyList<MeasuredChannel> Channels { get; }

    internal override int Width => curves.Length;

    internal override bool IsTransducer => true;

    internal override void Apply(double hertz, ChainState state)
    {
        var place = Table.Locate(this.hertz, hertz);
        for (int i = 0; i < state.Body.Length; i++)
        {
            var (db, radians) = curves[curves.Length == 1 ? 0 : i];
            double phase = Table.At(radians, place);
            if (hertz < this.hertz[0])
            {
                // A real filter has a real gain at 0 Hz.
                phase = double.Lerp(Math.Round(phase / Math.PI) * Math.PI, phase, hertz / this.hertz[0]);
            }

            state.Pass(i, Complex.FromPolarCoordinates(Acoustics.Ratio(Table.At(db, place)), phase));
        }
    }

    private static double[] Unwrapped(double[] degrees)
    {
        for (int i = 1; i < degrees.Length; i++)
        {
            degrees[i] = degrees[i - 1] + Math.IEEERemainder(degrees[i] - degrees[i - 1], 360);
        }

        return [.. degrees.Select(double.DegreesToRadians)];
    }
}

/// <summary>Adds noise known from a table. Outside the table the density stays at its last value.</summary>
public sealed record MeasuredNoise : SensorStage
{
    private readonly double[] hertz;
    private readonly double[][] curves;

    /// <summary>Checks that the frequencies rise and that each channel has a value for each.</summary>
    public MeasuredNoise(IReadOnlyList<double> frequencyHz, IReadOnlyList<IReadOnlyList<double>> nvPerRootHz)
    {
        hertz = Table.Frequencies(frequencyHz);
        curves = [.. Check.Items(nvPerRootHz, Sensor.MostChannels, "a measured noise's channels")
            .Select(channel => Table.Values(channel, hertz.Length, 0, 1e12, "a noise density"))];
    }

    /// <summary>The table's frequencies, rising.</summary>
    public IReadOnlyList<double> FrequencyHz => hertz.AsReadOnly();

    /// <summary>The densities of each channel, or of one that stands for all.</summary>
    public IReadOnlyList<IReadOnlyList<double>> NvPerRootHz => [.. curves.Select(curve => curve.AsReadOnly())];

    internal override int Width => curves.Length;

    internal override void Apply(double hertz, ChainState state)
    {
        var place = Table.Locate(this.hertz, hertz);
        for (int i = 0; i < state.Body.Length; i++)
        {
            state.Pass(i, 1, 1e-9 * Table.At(curves[curves.Length == 1 ? 0 : i], place));
        }
    }
}

file static class Table
{
    public static double[] Frequencies(IReadOnlyList<double> hertz) =>
        hertz.Count >= 2 && hertz[0] > 0 && double.IsFinite(hertz[^1])
            && hertz.Zip(hertz.Skip(1)).All(pair => pair.First < pair.Second)
            ? [.. hertz]
            : throw Check.Wrong($"a table needs two or more frequencies above 0, each higher than the last");

    public static double[] Values(IReadOnlyList<double> values, int count, double least, double most, string what) =>
        values.Count == count
            ? [.. values.Select(value => Check.Within(value, least, most, what))]
            : throw Check.Wrong($"a table of {count} frequencies has a channel with {values.Count} values");

    public static (int Index, double Part) Locate(double[] table, double hertz)
    {
        int found = Array.BinarySearch(table, hertz), index = Math.Clamp(found < 0 ? ~found - 1 : found, 0, table.Length - 2);
        return (index, Math.Clamp((hertz - table[index]) / (table[index + 1] - table[index]), 0, 1));
    }

    public static double At(double[] values, (int Index, double Part) place) =>
        double.Lerp(values[place.Index], values[place.Index + 1], place.Part);
}
