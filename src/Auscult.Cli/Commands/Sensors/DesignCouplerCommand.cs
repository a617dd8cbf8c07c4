using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Export;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class DesignCouplerCommand
{
    public static Command Create()
    {
        var depths = Of<Length[]>(
            "--depth", "SIZE,SIZE", "The cavity's depth, such as 2.5mm. Others are compared with the first.",
            text => [.. text.Split(',').Select(PositiveSize)]).Needed();
        var diameter = Size("--diameter", "The cavity's diameter.", "8mm");
        var at = Frequencies("--at", "The frequencies to print.", "100,200,400,800,1500");
        var vent = Of("--vent", "LENGTH,BORE", "A tube to the room, such as 30mm,0.43mm.", ParseVent);
        var diaphragm = Size("--diaphragm", "The thickness of a film across the mouth.");
        var modulus = Number("--diaphragm-modulus", "GPA", "Its Young's modulus.", Quantity.Stress, "3GPa");
        var density = new Option<double>("--diaphragm-density")
        {
            Description = "In kg/m³.",
            HelpName = "N",
            DefaultValueFactory = _ => 1380,
        };
        var tension = new Option<double>("--diaphragm-tension")
        {
            Description = "In N/m.",
            HelpName = "N",
            DefaultValueFactory = _ => 0,
        };
        var capsule = Of("--microphone", "R,M,C", "The microphone's acoustic resistance, inertance and compliance, in SI units.",
            ParseMicrophone, "1e8,330,3.6e-14");
        var sensitivity =
            Number("--sensitivity", "V/PA", "The microphone's sensitivity, for --out.", Quantity.Sensitivity, "5.623mV/Pa");
        var floor = Level("--noise-floor", "The microphone's noise in dBA, for --out.", "34");
        var wall = Size("--wall", "The printed wall, for --stl.", "2mm");
        var socket = Size("--microphone-diameter", "The microphone's body, for --stl. Default: 1 mm more than the cavity.");
        Option<string?> spice = File("--spice", "cir", "Write a netlist for ngspice."),
            stl = File("--stl", "stl", "Write the coupler to print.");
        var (format, plot, output) = (CommonOptions.Format(), Plot(), SensorOut());
        var command = new Command("coupler", "An air cavity between chest and microphone: its gain at any depth and diameter.")
        {
            depths, diameter, at, vent, diaphragm, modulus, density, tension, capsule, format, plot, spice, stl, wall, socket,
            output,
            sensitivity, floor,
        };
        command.SetAction(parsed =>
        {
            Diaphragm? film = diaphragm.From(parsed) is { } thickness
                ? new(thickness, modulus.From(parsed)!.Value / 1e9, parsed.GetValue(density), parsed.GetValue(tension))
                : null;
            if (film is null && new Option[] { modulus, density, tension }.FirstOrDefault(parsed.Has) is { } stray)
            {
                throw new ArgumentException($"{stray.Name} needs a diaphragm; add its thickness, such as --diaphragm 0.1mm");
            }

            AirCoupler[] couplers = [.. depths.From(parsed)!.Select(
                depth => new AirCoupler(depth, diameter.From(parsed)!.Value, vent.From(parsed), film, capsule.From(parsed)))];
            if (couplers.Length > 1 && new[] { stl, output }.FirstOrDefault(parsed.Has) is { } single)
            {
                throw new ArgumentException($"{single.Name} holds one coupler; give --depth one size");
            }

            double[] hertz = at.From(parsed)!;
            var band = new FrequencyBand(Math.Min(100, hertz.Min()), Math.Max(1500, hertz.Max()));
            var microphone = parsed.Has(sensitivity) || parsed.Has(floor)
                ? Microphone.FromDataSheet(sensitivity.From(parsed)!.Value * 1e3, floor.From(parsed)!.Value)
                : null;
            parsed.Save(stl, () => PrintedParts.Coupler(couplers[0], wall.From(parsed), socket.From(parsed)));
            parsed.Save(output, () => couplers[0].ToSensor(microphone).ToJson());
            parsed.Save(spice, () => SpiceNetlist.For(couplers, band));
            parsed.Save(plot, () => SensorPlots.Couplers(couplers, band));
            foreach (AirCoupler coupler in couplers.Where(coupler => coupler.LumpedLimitHz() < hertz.Max()))
            {
                Terminal.Warn($"at a depth of {coupler.Depth}, the lumped model holds only up to {coupler.LumpedLimitHz():0} Hz, "
                    + "where the cavity or vent is a tenth of a wavelength; figures above that are rough");
            }

            Terminal.Print(Gains(couplers, hertz), parsed.GetValue(format));
        });
        return command;
    }

    private static ResultTable Gains(AirCoupler[] couplers, double[] frequencies)
    {
        var table = new ResultTable("depth_mm", "frequency_hz:0.######", "gain_db:F2", "relative_db:F2");
        foreach (AirCoupler coupler in couplers)
        {
            foreach (double hertz in frequencies)
            {
                double gain = Acoustics.Decibels(coupler.ResponseAt(hertz).Magnitude);
                table.Add(coupler.Depth.InMillimetres, hertz, gain,
                    gain - Acoustics.Decibels(couplers[0].ResponseAt(hertz).Magnitude));
            }
        }

        return table;
    }

    private static Vent ParseVent(string text) => text.Split(',', 'x', '×') is [var length, var bore]
        ? new(PositiveSize(length), PositiveSize(bore))
        : throw new ArgumentException($"'{text}' is not a vent; give its length and bore, like 30mm,0.43mm");

    private static AcousticImpedance ParseMicrophone(string text) =>
        text.Split(',').Select(part => double.TryParse(part, null, out double number) ? number : double.NaN)
            .ToArray() is [> 0, > 0, > 0] parts
            ? new(parts[0], parts[1], parts[2])
            : throw new ArgumentException($"'{text}' is not three numbers above 0, like 1e8,330,3.6e-14");
}
