namespace Auscult.Sensors.Cantilevers;

/// <summary>What a cantilever will do, predicted from its outline and its materials' constants with no fitted factor.</summary>
/// <example><c>new CantileverModel(Cantilever.PaperTable[3]).ModesHz[0]</c> is 424.</example>
public sealed class CantileverModel
{
    // Air at 20 °C.
    private const double AirDensity = 1.204, AirViscosity = 1.81e-5;

    private readonly Lazy<double[]> plateModes;
    private readonly Resonator? resonator;

    /// <summary>Solves mode 1 now, and the plate model when it is first asked for.</summary>
    /// <param name="shape">The outline.</param>
    /// <param name="stack">The films; null is <see cref="LayerStack.Paper"/>.</param>
    /// <param name="amplifier">The load; null is <see cref="Amplifier.Cantilever"/>.</param>
    /// <param name="q">A measured Q, to use in place of the air damping's.</param>
    public CantileverModel(Cantilever shape, LayerStack? stack = null, Amplifier? amplifier = null, double? q = null)
    {
        (Shape, Stack) = (shape, stack ?? LayerStack.Paper);
        plateModes = new(() => PlateModel.Modes(Shape, Stack));
        var beam = new SteppedBeam(shape, Stack);
        var mode = beam.Mode();
        FrequencyHz = beam.FrequencyHz;
        double omega = 2 * Math.PI * FrequencyHz;
        double damping =
            (shape.Beams * Drag(shape.BeamWidth, omega) * mode.BeamSquare) + (Drag(shape.Width, omega) * mode.PlateSquare);
        Q = q is { } given ? Check.Positive(given, "Q") : omega * mode.Mass / damping;
        ResonantStressPa = Q * mode.Force * mode.Curvature / (mode.Mass * omega * omega) * Stack.StressPerCurvature;

        double l = shape.BeamLength.InMetres, plate = shape.Length.InMetres - l, beams = shape.Beams * shape.BeamWidth.InMetres;
        double area = shape.Width.InMetres * plate, stiffness = beams * Stack.Beam.Stiffness;
        RootStressPa = ((area * (l + (plate / 2))) + (beams * l * l / 2)) / stiffness * Stack.BottomStressPerCurvature;
        MeanStressPa = ((area * (l + plate) / 2) + (beams * l * l / 6)) / stiffness * Stack.StressPerCurvature;
        double turn = Stack.Beam.ResidualCurvature * l;
        WarpMetres = Rise(0, turn, l) + Rise(turn, Stack.Plate.ResidualCurvature * plate, plate);
        if (Stack.HasPiezoelectric)
        {
            amplifier ??= Amplifier.Cantilever;
            double farads = CapacitanceFarads = Stack.FaradsPerSquareMetre * beams * l;
            Loading = amplifier.Divider(farads);
            double airNoise = Math.Sqrt(Acoustics.ThermalNoise * omega * mode.Mass / Q) / Math.Abs(mode.Force);
            resonator = new(FrequencyHz, Q, 1e3 * ResonantStressPa * Stack.VoltsPerStress * Loading,
                amplifier.NoiseWith(farads), amplifier.CornerHz(farads), 1e6 * airNoise, shape);
        }
    }

    /// <summary>The outline.</summary>
    public Cantilever Shape { get; }

    /// <summary>The films.</summary>
    public LayerStack Stack { get; }

    /// <summary>Mode 1 by the stepped beam of Liu et al. (2023), in vacuum.</summary>
    public double FrequencyHz { get; }

    /// <summary>Modes 1 to 3, rising: the first by the stepped beam, and the others by the plate model.</summary>
    public IReadOnlyList<double> ModesHz => [.. plateModes.Value[1..].Append(FrequencyHz).Order()];

    /// <summary>Mode 1 by the plate model. Its distance from <see cref="FrequencyHz"/> is the models' uncertainty.</summary>
    public double PlateFrequencyHz => plateModes.Value[0];

    /// <summary>The quality factor from the viscous drag of open air, unless one was given.</summary>
    public double Q { get; }

    /// <summary>The stress at the root under a steady 1 Pa, on the bottom face of the silicon.</summary>
    public double RootStressPa { get; }

    /// <summary>
    /// The stress under a steady 1 Pa, averaged along the beams: in the piezoelectric film, or else at the top.
    /// </summary>
    public double MeanStressPa { get; }

    /// <summary>The mean stress under 1 Pa at resonance.</summary>
    public double ResonantStressPa { get; }

    /// <summary>How far residual stress lifts the tip; negative is down, away from the films.</summary>
    public double WarpMetres { get; }

    /// <summary>Between electrodes that cover the beams; 0 without a piezoelectric film.</summary>
    public double CapacitanceFarads { get; }

    /// <summary>The part of the voltage that the amplifier's capacitance leaves.</summary>
    public double Loading { get; }

    /// <summary>Its voltage and noise over frequency, from mode 1 alone: good to about half of mode 2.</summary>
    /// <exception cref="ArgumentException">The stack has no piezoelectric film.</exception>
    public Resonator Resonator =>
        resonator ?? throw Check.Wrong($"the layers give no voltage; add a piezoelectric film, such as ZnO:0.5um");

    /// <summary>Viscous drag on a thin blade for each metre and each m/s: (π/4) ρ b² ω Γ″, with Maali's fit for Γ″.</summary>
    private static double Drag(Length width, double omega)
    {
        double b = width.InMetres, layer = Math.Sqrt(2 * AirViscosity / (AirDensity * omega));
        return Math.PI / 4 * AirDensity * omega * ((3.8018 * layer * b) + (2.7364 * layer * layer));
    }

    /// <summary>The height gained along an arc that starts at one angle and turns through another.</summary>
    private static double Rise(double start, double turn, double length) =>
        length * Math.Sin(start + (turn / 2)) * (turn == 0 ? 1 : Math.Sin(turn / 2) / (turn / 2));
}
