using System.CommandLine;
using Auscult.Sensors;
using Auscult.Sensors.Cantilevers;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>How cantilevers are made and read out.</summary>
internal sealed class ProcessOptions
{
    private const string PaperLayers = "Si:5um,Al:0.2um,SiN:0.1um,ZnO:0.5um,SiN:0.1um,Al:0.2um";

    private readonly Typed<Layer[]> layers = SensorOptions.Of<Layer[]>(
        "--layers", "NAME:SIZE,…", "The films from the bottom up. A new material is NAME:SIZE:E=70GPa:density=2700.",
        text => [.. text.Split(',').Select(Layer.Parse)], PaperLayers);

    private readonly Typed<Length?> thickness =
        SensorOptions.Size("--thickness", "Another thickness for the lowest layer, the silicon.");

    private readonly Option<int> plateLayers = new("--plate-layers")
    {
        Description = "How many layers, from the bottom, the plate has too.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public Option<int> Beams { get; } = new("--beams")
    {
        Description = "Two beams at the plate's edges, or one at its centre.",
        HelpName = "1|2",
        DefaultValueFactory = _ => 2,
    };

    public Option<double?> Q { get; } =
        CommonOptions.Positive(
            new Option<double?>("--q") { Description = "A measured Q, in place of the predicted one.", HelpName = "Q" });

    public AmplifierOptions Amplifier { get; } = new(Auscult.Sensors.Amplifier.Cantilever);

    public Option[] All => [Beams, layers, thickness, plateLayers, Q, .. Amplifier.All];

    public LayerStack Stack(ParseResult parsed)
    {
        var stack = new LayerStack(layers.From(parsed)!, parsed.GetValue(plateLayers));
        return thickness.From(parsed) is { } size ? stack.WithBase(size) : stack;
    }
}
