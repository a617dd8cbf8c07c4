using System.Numerics;
using System.Text.Json.Serialization;

namespace Auscult.Sensors;

/// <summary>
/// A piezoelectric disc on soft silicone in a coated capsule, after Rahman et al., BodyBeat (2014). The paper gives the
/// build but no sizes, so every size here is an assumption, and a <see cref="MeasuredResponse"/> is better.
/// </summary>
/// <remarks>
/// Disc and capsule are two masses, each driven through the skin that it touches. Between them lie the disc's bending
/// (brass and PZT-5A, resting on its rim) and the backing. Sound in the room pushes on the capsule's back.
/// </remarks>
public sealed record ContactMicrophone : SensorStage
{
    private const double BrassModulus = 100e9, BrassDensity = 8500, Poisson = 0.33;
    private const double CeramicModulus = 61e9, CeramicDensity = 7750, CeramicD31 = 171e-12,
        CeramicPermittivity = 1700 * 8.854e-12;
    private const double SiliconeDensity = 1100, SiliconeLoss = 0.15, PlaDensity = 1240;

    /// <summary>Describes a capsule. A size left at zero takes the default in brackets.</summary>
    /// <param name="discDiameter">The brass disc, taken to be covered by ceramic (20 mm).</param>
    /// <param name="brassThickness">The brass (0.2 mm).</param>
    /// <param name="ceramicThickness">The ceramic (0.22 mm).</param>
    /// <param name="backingThickness">The silicone behind the disc (5 mm).</param>
    /// <param name="diaphragmThickness">The silicone film in front of it (1 µm, as in the paper).</param>
    /// <param name="wall">The capsule's wall and floor (2 mm).</param>
    /// <param name="backingShoreA">The hardness of backing and film.</param>
    /// <param name="isolationDb">What the outer coat takes off the room's sound.</param>
    /// <param name="amplifier">The load and its noise; null is <see cref="Amplifier.Contact"/>.</param>
    [JsonConstructor]
    public ContactMicrophone(
        Length discDiameter = default,
        Length brassThickness = default,
        Length ceramicThickness = default,
        Length backingThickness = default,
        Length diaphragmThickness = default,
        Length wall = default,
        double backingShoreA = 10,
        double isolationDb = 20,
        Amplifier? amplifier = null)
    {
        static Length Or(Length size, double millimetres) => size == default ? Length.Millimetres(millimetres) : size;
        (DiscDiameter, BrassThickness, CeramicThickness) =
            (Or(discDiameter, 20), Or(brassThickness, 0.2), Or(ceramicThickness, 0.22));
        (BackingThickness, DiaphragmThickness, Wall) = (Or(backingThickness, 5), Or(diaphragmThickness, 0.001), Or(wall, 2));
        BackingShoreA = Check.Within(backingShoreA, 1, 90, "a Shore A hardness");
        IsolationDb = Check.Within(isolationDb, 0, 200, "the isolation in dB");
        Amplifier = amplifier ?? Amplifier.Contact;
        if (BrassThickness.InMetres + CeramicThickness.InMetres > DiscDiameter.InMetres / 5)
        {
            throw Check.Wrong(
                $"{BrassThickness} of brass and {CeramicThickness} of ceramic are no thin disc across {DiscDiameter}");
        }
    }

    /// <summary>The brass disc.</summary>
    public Length DiscDiameter { get; }

    /// <summary>The brass.</summary>
    public Length BrassThickness { get; }

    /// <summary>The ceramic.</summary>
    public Length CeramicThickness { get; }

    /// <summary>The silicone behind the disc.</summary>
    public Length BackingThickness { get; }

    /// <summary>The silicone film in front of the disc.</summary>
    public Length DiaphragmThickness { get; }

    /// <summary>The capsule's wall and floor.</summary>
    public Length Wall { get; }

    /// <summary>The hardness of backing and film.</summary>
    public double BackingShoreA { get; }

    /// <summary>What the outer coat takes off the room's sound.</summary>
    public double IsolationDb { get; }

    /// <summary>The load and its noise.</summary>
    public Amplifier Amplifier { get; }

    internal override bool IsTransducer => true;

    private double Area => Math.PI * Math.Pow(DiscDiameter.InMetres / 2, 2);

    /// <summary>The disc's capacitance in farads.</summary>
    public double Capacitance() => CeramicPermittivity * Area / CeramicThickness.InMetres;

    /// <summary>Volts per pascal in the body.</summary>
    public Complex ResponseAt(double hertz) => Solve(hertz).Body;

    /// <summary>Volts per pascal in the room.</summary>
    public Complex LeakageAt(double hertz) => Solve(hertz).Outside;

    /// <summary>The capsule as a sensor for throat sounds, 20 to 1300 Hz.</summary>
    public Sensor ToSensor() => SensorPresets.WithContact(this, "contact");

    internal override void Apply(double hertz, ChainState state)
    {
        var (body, outside) = Solve(hertz);
        state.PassAll(body, Amplifier.NoiseWith(Capacitance()).DensityAt(hertz), outside);
    }

    private (Complex Body, Complex Outside) Solve(double hertz)
    {
        double omega = 2 * Math.PI * Math.Max(hertz, 1e-9), a = DiscDiameter.InMetres / 2, backing = BackingThickness.InMetres;
        double outer = Math.PI * Math.Pow(a + Wall.InMetres, 2), rim = outer - Area;
        var (rigidity, voltsPerCurvature) = Laminate();
        double bendingStiffness = 192 * rigidity * (1 + Poisson) * Area / (Math.Pow(a, 4) * (7 + Poisson));

        // Gent's modulus for a Shore A hardness, stiffened because a bonded pad can bulge only at its edge.
        var silicone = 0.0981e6 * (56 + (7.62336 * BackingShoreA)) / (0.137505 * (254 - (2.54 * BackingShoreA)))
            * new Complex(1, SiliconeLoss);
        Complex Pad(double thickness) => silicone * (1 + (2 * Math.Pow(a / (2 * thickness), 2))) * Area / thickness;
        Complex Skin(double area) => AcousticImpedance.ChestWall(area).At(omega) * new Complex(0, omega) * area * area;

        double discMass = Area * ((BrassDensity * BrassThickness.InMetres) + (CeramicDensity * CeramicThickness.InMetres)
            + (SiliconeDensity * DiaphragmThickness.InMetres));
        double capsuleMass = (SiliconeDensity * Area * backing) + (PlaDensity * ((outer * Wall.InMetres) + (rim * backing)));

        // Dynamic stiffnesses, in N/m. The film lies in series with the skin and passes on a part of its force.
        Complex film = Pad(DiaphragmThickness.InMetres), passed = film / (film + Skin(Area)),
            link = bendingStiffness + Pad(backing);
        Complex disc = (Skin(Area) * passed) - (omega * omega * discMass), capsule = Skin(rim) - (omega * omega * capsuleMass);
        Complex determinant = (disc * capsule) + (link * (disc + capsule));
        Complex bodyBend = ((Area * passed * capsule) - (rim * disc)) / determinant;
        Complex outsideBend = outer * Acoustics.Ratio(-IsolationDb) * disc / determinant;

        // A plate on its rim under even load: the mean of its two curvatures' sum, for each metre of mean deflection.
        Complex volts = 48 / (a * a * (7 + Poisson)) * voltsPerCurvature * Amplifier.LoadingAt(hertz, Capacitance());
        return (bodyBend * volts, outsideBend * volts);
    }

    private (double Rigidity, double VoltsPerCurvature) Laminate()
    {
        double b = BrassThickness.InMetres, c = CeramicThickness.InMetres, apart = (b + c) / 2;
        double brass = BrassModulus * b, ceramic = CeramicModulus * c;
        double rigidity = (((brass * b * b) + (ceramic * c * c)) / 12) + (brass * ceramic / (brass + ceramic) * apart * apart);
        double ceramicFromNeutral = apart * brass / (brass + ceramic);
        return (rigidity / (1 - (Poisson * Poisson)),
            CeramicD31 * ceramic / (1 - Poisson) * ceramicFromNeutral / CeramicPermittivity);
    }
}
