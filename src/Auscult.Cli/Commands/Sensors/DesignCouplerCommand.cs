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
        var vent = Of("--vent", "LENGTH,BORE", "A tube to the room, such as 30mm,0.43mm. Default: none.", ParseVent);
        var diaphragm = Size("--diaphragm", "The thickness of a film across the mouth. Default: none.");
        var modulus = Number("--diaphragm-modulus", "PASCALS", "The film's Young's modulus.", Quantity.Stress, "3GPa");
        var density = new Option<double>("--diaphragm-density")
        {
            Description = "The film's density, in kg/m³.",
            HelpName = "N",
            DefaultValueFactory = _ => 1380,
        };
        var tension = new Option<double>("--diaphragm-tension")
        {
            Description = "The film's tension, in N/m.",
            HelpName = "N",
            DefaultValueFactory = _ => 0,
        };
        var capsule = Of("--microphone", "R,M,C", "An electret's acoustic resistance, inertance and compliance, in SI units.",
            ParseMicrophone, "1e8,330,3.6e-14");
        var microphone = new MicrophoneOptions();
        var sensorName = new Option<string?>("--sensor")
        {
            Description = "Put this preset or sensor file behind the cavity, in place of a microphone from its data sheet.",
            HelpName = "NAME|FILE",
        };
        var backVolume = BackVolume();
        var wall = Size("--wall", "The thickness of the printed wall, for --stl.", "2mm");
        var socketWidth = Size(
            "--microphone-diameter", "The microphone's body; its socket is 0.1 mm wider. Default: 1 mm more than the cavity.");
        var socketDepth = Size("--socket-depth", "The depth of the socket above the cavity.", "5mm");
        var reach = SizeOrZero("--microphone-height",
            "How much of that depth the microphone fills. Default: all for an electret, none for MEMS or a die.");
        var format = CommonOptions.Format();
        var stl = Output("--stl", "stl", "Write the coupler to print.");
        Option<string?> plot = Plot(), spice = Spice(), output = SensorOut();
        var command = new Command("coupler", "An air cavity between chest and microphone: its gain at any depth and diameter.")
            .With([depths, diameter, at, vent, diaphragm, modulus, density, tension, capsule, .. microphone.All])
            .With([sensorName, backVolume, socketWidth, socketDepth, reach, wall, format, plot, spice, stl, output]);

        // Null for an electret, whose load the coupler states.
        Sensor? Loading(ParseResult parsed)
        {
            if (parsed.GetValue(sensorName) is not { } name)
            {
                if (parsed.Has(backVolume))
                {
                    throw new ArgumentException("--back-volume goes with an array as --sensor");
                }

                return microphone.IsMems(parsed) ? microphone.Mems(parsed).ToSensor() : null;
            }

            if (microphone.All.FirstOrDefault(parsed.Has) is { } stray)
            {
                throw new ArgumentException($"--sensor already has a microphone; leave out {stray.Name}");
            }

            Sensor sensor = Sensor.Open(name);
            if (sensor.Stages.Any(stage => stage is AirCoupler or ContactMicrophone))
            {
                throw new ArgumentException($"'{name}' already lies on the skin; give a bare microphone or array as --sensor");
            }

            return backVolume.From(parsed) is { } volume ? sensor.WithBackVolume(volume) : sensor;
        }

        command.SetAction(parsed =>
        {
            Diaphragm? film = diaphragm.From(parsed) is { } thickness
                ? new(thickness, modulus.From(parsed)!.Value / 1e9, parsed.GetValue(density), parsed.GetValue(tension))
                : null;
            if (film is null && new Option[] { modulus, density, tension }.FirstOrDefault(parsed.Has) is { } stray)
            {
                throw new ArgumentException($"{stray.Name} needs a diaphragm; add its thickness, such as --diaphragm 0.1mm");
            }

            Sensor? behind = Loading(parsed);
            bool liesOnTop = behind?.Stages.Any(stage => stage is MemsMicrophone or ResonatorArray) == true;
            AirPassage socket =
                PrintedParts.Socket(diameter.From(parsed)!.Value, socketWidth.From(parsed), socketDepth.From(parsed));
            AirPassage? empty = Unfilled(socket, reach.From(parsed) ?? (liesOnTop ? default : socket.Length));
            AcousticImpedance? load = behind is null || parsed.Has(capsule) ? capsule.From(parsed) : null;
            AirCoupler[] couplers = [.. depths.From(parsed)!.Select(
                depth => new AirCoupler(depth, diameter.From(parsed)!.Value, vent.From(parsed), film, load) { Socket = empty })];
            if (couplers.Length > 1 && new[] { stl, output }.FirstOrDefault(parsed.Has) is { } single)
            {
                throw new ArgumentException($"{single.Name} holds one coupler; give --depth one size");
            }

            double[] hertz = at.From(parsed)!;
            var band = new FrequencyBand(Math.Min(100, hertz.Min()), Math.Max(1500, hertz.Max()));
            Sensor whole = behind is null
                ? couplers[0].ToSensor(microphone.Electret(parsed))
                : Behind(couplers[0], behind, parsed.GetValue(output));
            parsed.Save(stl, () => PrintedParts.CouplerWithSocket(couplers[0], socket, wall.From(parsed)));
            parsed.Save(output, whole.ToJson);
            parsed.Save(spice, () => SpiceNetlist.For(couplers, band, whole));
            parsed.Save(plot, () => SensorPlots.Couplers(couplers, band, whole));
            WarnOf(whole);
            if (empty is not null)
            {
                Terminal.Note($"The gains count the air in the socket, {empty.Length} deep and {empty.Diameter} across.");
            }
            else if (parsed.Has(stl))
            {
                Terminal.Note($"The gains hold for a microphone that fills the {socket.Length} socket down to the cavity. "
                    + "For one that leaves air in it, give --microphone-height.");
            }

            foreach (AirCoupler coupler in couplers.Where(coupler => coupler.LumpedLimitHz() < hertz.Max()))
            {
                Terminal.Warn($"at a depth of {coupler.Depth}, the lumped model holds only up to {coupler.LumpedLimitHz():0} Hz, "
                    + "where the cavity or vent is a tenth of a wavelength; figures above that are rough");
            }

            Terminal.Print(Gains(couplers, whole, hertz), parsed.GetValue(format));
        });
        return command;
    }

    /// <summary>
    /// A sensor behind a coupler, named for the file that it goes to. Without a band of its own it gets the coupler's.
    /// </summary>
    public static Sensor Behind(AirCoupler coupler, Sensor sensor, string? path) => new(
        Path.GetFileNameWithoutExtension(path) ?? sensor.Name, sensor.With(coupler).Stages,
        sensor.Band ?? coupler.ToSensor().Band,
        sensor.Note);

    public static ResultTable Gains(AirCoupler[] couplers, Sensor behind, double[] frequencies)
    {
        var table = new ResultTable("depth_mm", "frequency_hz:0.######", "gain_db:F2", "relative_db:F2");
        foreach (AirCoupler coupler in couplers)
        {
            foreach (double hertz in frequencies)
            {
                double gain = Acoustics.Decibels(coupler.ResponseAt(hertz, behind).Magnitude);
                table.Add(coupler.Depth.InMillimetres, hertz, gain,
                    gain - Acoustics.Decibels(couplers[0].ResponseAt(hertz, behind).Magnitude));
            }
        }

        return table;
    }

    private static AirPassage? Unfilled(AirPassage socket, Length filled) => filled.InMetres < socket.Length.InMetres
        ? new(Length.Metres(socket.Length.InMetres - filled.InMetres), socket.Diameter)
        : null;

    private static Vent ParseVent(string text)
    {
        var (length, bore) = Tube(text, "30mm,0.43mm");
        return new(length, bore);
    }

    private static AcousticImpedance ParseMicrophone(string text) =>
        text.Split(',').Select(part => double.TryParse(part, null, out double number) ? number : double.NaN)
            .ToArray() is [> 0, > 0, > 0] parts
            ? new(parts[0], parts[1], parts[2])
            : throw new ArgumentException($"'{text}' is not three numbers above 0, like 1e8,330,3.6e-14");
}
