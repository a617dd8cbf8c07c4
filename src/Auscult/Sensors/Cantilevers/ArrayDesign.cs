namespace Auscult.Sensors.Cantilevers;

/// <summary>The spread of a figure over many wafers.</summary>
/// <param name="Low">The 5th percentile.</param>
/// <param name="Median">The median.</param>
/// <param name="High">The 95th percentile.</param>
public readonly record struct Spread(double Low, double Median, double High);

/// <summary>What an error in the thickness of the lowest layer does to an array.</summary>
/// <param name="FrequenciesHz">Each channel's resonance.</param>
/// <param name="WeakestVoltsPerPa">The weakest sensitivity in the band.</param>
/// <param name="ShareInBand">The share of wafers with every resonance in the band and every mode 2 above it.</param>
public sealed record ToleranceStudy(IReadOnlyList<Spread> FrequenciesHz, Spread WeakestVoltsPerPa, double ShareInBand);

/// <summary>The cantilevers that <see cref="ArrayDesigner"/> found, and what they will do together.</summary>
public sealed class ArrayDesign
{
    private const int BandPoints = 600;

    internal ArrayDesign(ArrayRequest request, IReadOnlyList<double> targetsHz, IReadOnlyList<CantileverModel> channels)
    {
        (Request, TargetsHz, Channels) = (request, targetsHz, channels);
        Layout = new([.. channels.Select(channel => channel.Shape)]);
    }

    /// <summary>The band and limits that it meets.</summary>
    public ArrayRequest Request { get; }

    /// <summary>The resonances that were asked for.</summary>
    public IReadOnlyList<double> TargetsHz { get; }

    /// <summary>One cantilever for each target.</summary>
    public IReadOnlyList<CantileverModel> Channels { get; }

    /// <summary>The die, with its frame.</summary>
    public (Length Width, Length Height) DieSize => (Length.Millimetres(Layout.WidthMm), Length.Millimetres(Layout.HeightMm));

    internal DieLayout Layout { get; }

    /// <summary>The array with its predicted response and noise.</summary>
    public Sensor ToSensor(string? name = null) => new(
        name ?? $"array-{Channels.Count}",
        [new ResonatorArray([.. Channels.Select(channel => channel.Resonator)])],
        Request.Band,
        "Predicted from material constants. A built array can be far less sensitive: measure it.");

    /// <summary>
    /// The frequency in the band where even the best channel is least sensitive, with that channel's noise there.
    /// </summary>
    public (double FrequencyHz, NoiseFigures Figures) WeakestSensitivity() => Weakest(figures => figures.VoltsPerPa);

    /// <summary>The frequency in the band where even the best channel has the least A-weighted SNR.</summary>
    public (double FrequencyHz, NoiseFigures Figures) WeakestSnr() => Weakest(figures => figures.SnrDba);

    /// <summary>
    /// Draws wafers whose lowest layer is evenly spread within ± <paramref name="tolerance"/>, and solves each.
    /// </summary>
    /// <remarks>A die is small, so all its cantilevers share one thickness.</remarks>
    public ToleranceStudy Tolerance(Length tolerance, int wafers = 1000, int seed = 1)
    {
        Length nominal = Request.Stack.Layers[0].Thickness;
        Check.Within(wafers, 10, 1_000_000, "the number of wafers");
        if (tolerance.InMetres >= nominal.InMetres)
        {
            throw Check.Wrong($"a tolerance of {tolerance} is not less than the lowest layer ({nominal}); give a smaller one");
        }

        LayerStack StackAt(double error) =>
            Request.Stack.WithBase(Length.Metres(nominal.InMetres + (error * tolerance.InMetres)));

        // Mode 2 is smooth in the thickness, so the plate model runs at five thicknesses and is interpolated.
        double[] lowestSecond =
            [.. Enumerable.Range(-2, 5).Select(i => Channels.Min(c => PlateModel.Modes(c.Shape, StackAt(i / 2.0))[1]))];
        double[] grid = Request.Band.LogSpaced(BandPoints / 2), weakest = new double[wafers];
        double[][] frequencies = [.. Channels.Select(_ => new double[wafers])];
        var random = SeededRandom.For(seed);
        int good = 0;
        for (int wafer = 0; wafer < wafers; wafer++)
        {
            double error = random.Uniform(-1, 1), place = 2 * (error + 1);
            ArrayRequest made = Request with { Stack = StackAt(error) };
            Resonator[] built = [.. Channels.Select(channel => made.Model(channel.Shape).Resonator)];
            for (int i = 0; i < built.Length; i++)
            {
                frequencies[i][wafer] = built[i].FrequencyHz;
            }

            weakest[wafer] = Math.Sqrt(grid.Min(hertz => LargestPower(built, hertz)));
            double second = double.Lerp(lowestSecond[(int)place], lowestSecond[Math.Min(4, (int)place + 1)], place % 1);
            good += second > Request.Band.HighHz && built.All(r => Request.Band.Contains(r.FrequencyHz)) ? 1 : 0;
        }

        return new([.. frequencies.Select(SpreadOf)], SpreadOf(weakest), good / (double)wafers);
    }

    private static double LargestPower(Resonator[] channels, double hertz)
    {
        double largest = 0;
        foreach (Resonator channel in channels)
        {
            largest = Math.Max(largest, ChainState.Power(channel.ResponseAt(hertz)));
        }

        return largest;
    }

    private static Spread SpreadOf(double[] values)
    {
        Array.Sort(values);
        return new(values[values.Length / 20], values[values.Length / 2], values[^((values.Length / 20) + 1)]);
    }

    private (double, NoiseFigures) Weakest(Func<NoiseFigures, double> measure)
    {
        var channels = Channels.Select(channel => (channel.Resonator, Noise: channel.Resonator.NoiseAtResonance())).ToArray();
        return Request.Band.LogSpaced(BandPoints)
            .Select(hertz => (hertz, Best: channels.Select(
                c => c.Noise with { VoltsPerPa = c.Resonator.ResponseAt(hertz).Magnitude }).MaxBy(measure)!))
            .MinBy(point => measure(point.Best));
    }
}
