using System.CommandLine;
using Auscult.Sensors;
using Auscult.Sensors.Cantilevers;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>How cantilevers are made and read out.</summary>
internal sealed class ProcessOptions
{
    private const string PaperLayers = "Si:5um,Al:0.2um,SiN:0.1um,ZnO:0.5um,SiN:0.1um,Al:0.2um";

    private readonly Typed<Layer[]> layers = Of<Layer[]>(
        "--layers", "NAME:SIZE,…", "The films from the bottom up. A new material is NAME:SIZE:E=70GPa:density=2700.",
        text => [.. text.Split(',').Select(Layer.Parse)], PaperLayers);

    private readonly Typed<Length?> thickness = Size("--thickness", "Another thickness for the lowest layer, the silicon.");
    private readonly Typed<Length?> slit = Size("--slit", "The gap around each cantilever.", $"{DieProcess.Unfitted.Slit}");
    private readonly Typed<Length?> handle =
        Size("--handle", "The thickness of the wafer beneath; it sets the die's size.", $"{DieProcess.Unfitted.Handle}");

    private readonly Typed<double?> stray =
        Number("--stray-capacitance", "FARADS", "The capacitance of a channel's leads and pads.", Quantity.Capacitance, "0pF");

    private readonly Option<int> plateLayers = new("--plate-layers")
    {
        Description = "How many layers, from the bottom, cover the plate as well as the beams.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public Option<string?> Fitted { get; } = new("--process")
    {
        Description = "A process from 'auscult design fit', or 'paper' for the one fitted to Liu et al. 2023. "
            + "The options below change it. Default: nominal values, fitted to nothing.",
        HelpName = "FILE|paper",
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

    public Option<bool> InVacuum { get; } =
        new("--in-vacuum") { Description = "Leave out the air's mass and the leak through the slits, as Liu et al. do." };

    public AmplifierOptions Amplifier { get; } = new(Auscult.Sensors.Amplifier.Cantilever);

    /// <summary>The options that describe a die, without those that only shape a prediction.</summary>
    public Option[] OfDie => [Fitted, Beams, layers, thickness, plateLayers, slit, handle, stray, .. Amplifier.All];

    public Option[] All => [.. OfDie, Q, InVacuum];

    /// <summary>Says how far to trust a prediction.</summary>
    public static void Caution(CantileverModel model)
    {
        if (model.IsInAir && model.Process.Fit is not null)
        {
            Terminal.Note(model.Trust);
        }
        else if (model.Stack.HasPiezoelectric)
        {
            Terminal.Warn(model.Trust + (model.IsInAir ? " Give --process paper, or your own from 'auscult design fit'." : ""));
        }

        if (double.IsNaN(model.WarpMetres))
        {
            var films =
                model.Stack.Layers.Where(layer => double.IsNaN(layer.Material.StressMpa)).Select(layer => layer.Material.Name);
            Terminal.Warn($"the stress of {string.Join(", ", films.Distinct())} is unknown, so there is no warp"
                + (model.IsInAir ? ", and the slits are taken as flat, which leaks least" : "")
                + "; state it in --layers, like :stress=-50MPa");
        }
    }

    public DieProcess Read(ParseResult parsed)
    {
        DieProcess process = parsed.GetValue(Fitted) is { } name ? DieProcess.Open(name) : DieProcess.Unfitted;
        var stack = new LayerStack(
            parsed.Has(layers) ? layers.From(parsed)! : process.Stack.Layers,
            parsed.Has(plateLayers) ? parsed.GetValue(plateLayers) : process.Stack.PlateLayers);
        return process with
        {
            Stack = thickness.From(parsed) is { } size ? stack.WithBase(size) : stack,
            Slit = parsed.Has(slit) ? slit.From(parsed)!.Value : process.Slit,
            Handle = parsed.Has(handle) ? handle.From(parsed)!.Value : process.Handle,
            StrayPf = parsed.Has(stray) ? Math.Round(stray.From(parsed)!.Value * 1e12, 9) : process.StrayPf,

            // Other films bring their own d31 and thickness, so the fit no longer vouches for them.
            Fit = parsed.Has(layers) ? null : process.Fit,
        };
    }
}
