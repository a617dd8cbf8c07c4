using Auscult.Sensors;
using Auscult.Sensors.Cantilevers;
using CsCheck;

namespace Auscult.Tests.Sensors;

public class CantileverTests
{
    private static readonly LayerStack Silicon = LayerStack.Parse("Si:5um");

    // Table 1 of Liu et al., then a solid model in CalculiX: mode 1, mode 2, mode 2 on one beam, mode 1 on 4 µm.
    [Theory]
    [InlineData(0, 253, 249, 1593, 860, 209)]
    [InlineData(1, 308, 291, 1764, 945, 244)]
    [InlineData(2, 367, 349, 2030, 1111, 292)]
    [InlineData(3, 429, 407, 2047, 888, 342)]
    [InlineData(4, 495, 467, 2206, 1015, 391)]
    [InlineData(5, 565, 541, 2424, 1172, 454)]
    [InlineData(6, 639, 607, 2610, 1313, 510)]
    [InlineData(7, 717, 684, 2890, 1479, 574)]
    public void Modes_match_the_paper_and_a_solid_model(
        int index, double paper, double first, double second, double oneBeam, double thin)
    {
        Cantilever shape = Cantilever.PaperTable[index];
        var model = new CantileverModel(shape);
        var centred = new Cantilever(shape.Length, shape.Width, shape.BeamLength, Length.Metres(2 * shape.BeamWidth.InMetres), 1);
        Assert.Equal(1, model.ModesHz[0] / paper, 0.03);
        Assert.Equal(1, model.PlateFrequencyHz / first, 0.005);
        Assert.Equal(1, model.ModesHz[1] / second, 0.005);
        Assert.Equal(1, new CantileverModel(centred).ModesHz[1] / oneBeam, 0.005);
        Assert.Equal(1, new CantileverModel(shape, LayerStack.Paper.WithBase(Length.Micrometres(4))).PlateFrequencyHz / thin,
            0.01);
    }

    [Fact]
    public void A_plain_cantilever_has_the_textbook_frequency_and_stress()
    {
        var model = new CantileverModel(Cantilever.Plain(Length.Millimetres(4.35), Length.Millimetres(4.35)), Silicon);
        Assert.Equal(3.51602 / (2 * Math.PI) * 5e-6 / Math.Pow(4.35e-3, 2) * Math.Sqrt(169e9 / 12 / 2330), model.FrequencyHz,
            0.01);
        Assert.Equal(3 * Math.Pow(4.35e-3 / 5e-6, 2), model.RootStressPa, 1.0);
    }

    [Fact]
    public void A_square_plate_has_the_modes_of_Leissas_table()
    {
        var stack = LayerStack.Parse("Si:5um:poisson=0.3");
        double[] modes = PlateModel.Modes(Cantilever.Plain(Length.Millimetres(3), Length.Millimetres(3)), stack);
        double unit = 5e-6 / (2 * Math.PI * 9e-6) * Math.Sqrt(169e9 / (12 * 0.91 * 2330));
        Assert.All(modes.Zip([3.49, 8.53, 21.43]), pair => Assert.Equal(1, pair.First / unit / pair.Second, 0.01));
    }

    [Fact]
    public void A_thin_stressed_film_warps_it_as_Stoney_says()
    {
        var shape = Cantilever.Plain(Length.Millimetres(1), Length.Millimetres(0.2));
        var model = new CantileverModel(
            shape, LayerStack.Parse("Si:10um,film:10nm:E=169GPa:density=2330:poisson=0.22:stress=-300MPa"));
        double curvature = 6 * -300e6 * 10e-9 * (1 - 0.22) / (169e9 * 1e-10);
        Assert.Equal(1, model.WarpMetres / (curvature * 1e-6 / 2), 0.01);
    }

    [Fact]
    public void Capacitance_is_near_the_papers_measurements() => Assert.All(
        Cantilever.PaperTable.Zip([23.9, 25.4, 23.5, 24, 26.3, 27.6, 28.5, 27.2]),
        pair => Assert.Equal(1, new CantileverModel(pair.First).CapacitanceFarads * 1e12 / pair.Second, 0.17));

    [Fact]
    public void Far_below_resonance_the_voltage_is_the_static_one_of_the_papers_equation_3()
    {
        var model = new CantileverModel(Cantilever.PaperTable[3], amplifier: new(1e15, 0, 8, 0));
        double volts = model.MeanStressPa * 5e-12 * 0.5e-6 / (8.854e-12 * 10.9);
        Assert.Equal(1, model.Resonator.ResponseAt(5).Magnitude / volts, 0.02);
    }

    [Fact]
    public void A_bias_resistor_across_a_capacitance_gives_kT_over_C()
    {
        NoiseSpectrum noise = new Amplifier(1e9, 0, 1e-3, 0).NoiseWith(25e-12);
        double power = Enumerable.Range(0, 200_000).Sum(i => Math.Pow(noise.DensityAt((i + 0.5) * 0.05), 2) * 0.05);
        Assert.Equal(1, power / (1.380649e-23 * 300 / 25e-12), 0.002);
    }

    [Fact]
    public void Twice_the_outline_gives_a_quarter_of_every_frequency_and_the_modes_rise() =>
        Gen.Select(Gen.Double[0.3, 3], Gen.Double[0.05, 0.9], Gen.Double[0.02, 0.95], Gen.Int[1, 2]).Holds(
            (width, share, fill, beams) =>
        {
            IReadOnlyList<double> Modes(double size) =>
                new CantileverModel(Cantilever.Mm(size, size * width, size * share, size * width * fill / beams, beams)).ModesHz;
            Assert.All(Modes(1).Zip(Modes(2)), pair => Assert.Equal(4, pair.First / pair.Second, 0.01));
            Assert.True(Modes(1)[0] > 0 && Modes(1)[0] < Modes(1)[1]);
        }, iter: 30);

    [Theory]
    [InlineData(2, 2, 0.5, 1.1, "wider than the plate")]
    [InlineData(2, 2, 2.5, 0.1, "leave no plate")]
    [InlineData(2, 0, 0.5, 0.1, "width must be above 0")]
    public void Sizes_that_contradict_each_other_are_refused(
        double length, double width, double beamLength, double beamWidth, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<ArgumentException>(() => Cantilever.Mm(length, width, beamLength, beamWidth)).Message);
}
