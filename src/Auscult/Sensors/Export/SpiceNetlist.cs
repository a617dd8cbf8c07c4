using System.Globalization;
using System.Text;

namespace Auscult.Sensors.Export;

/// <summary>A coupler's circuit for ngspice: volts stand for pascals, and amperes for m³/s.</summary>
public static class SpiceNetlist
{
    /// <summary>A netlist with one circuit for each coupler. <c>ngspice -b</c> prints their gains in dB over the band.</summary>
    public static string For(IReadOnlyList<AirCoupler> couplers, FrequencyBand band)
    {
        var text = new StringBuilder();
        void Line(FormattableString line) => text.Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');
        void Series(string name, string from, string to, AcousticImpedance part)
        {
            Line($"R{name} {from} {name}_a {part.Resistance:G8}");
            Line($"L{name} {name}_a {name}_b {part.Inertance:G8}");
            Line($"C{name} {name}_b {to} {part.Compliance:G8}");
        }

        Line($"Air coupler after Wodicka et al. 1994");
        Line($"* Volts are pascals and amperes are m^3/s. 'hertz' is ngspice's frequency, by which the losses grow.");
        Line($"* The circuit is linear and has no path for direct current, so it needs no operating point.");
        Line($".options noopac");
        Line($"Vbody body 0 dc 0 ac 1");
        foreach (var (coupler, n) in couplers.Select((coupler, i) => (coupler, i + 1)))
        {
            CouplerCircuit circuit = coupler.Circuit;
            Line($"\n* Coupler {n}: {coupler.Depth} deep, {coupler.Diameter} across");
            Series($"chest{n}", "body", circuit.Diaphragm is null ? $"mouth{n}" : $"skin{n}", circuit.ChestWall);
            if (circuit.Diaphragm is { } diaphragm)
            {
                Series($"film{n}", $"skin{n}", $"mouth{n}", diaphragm);
            }

            foreach (string end in (string[])[$"mouth{n}", $"mic{n}"])
            {
                Line($"Rair_{end} {end} air_{end} R='{circuit.HalfResistanceAt1Hz:G8}*sqrt(max(hertz,1e-6))'");
                Line($"Lair_{end} air_{end} cavity{n} {circuit.HalfInertance:G8}");
            }

            Line($"Ccavity{n} cavity{n} 0 {circuit.Compliance:G8}");
            Line($"Bheat{n} cavity{n} 0 I='v(cavity{n})*{circuit.ConductanceAt1Hz:G8}*sqrt(max(hertz,1e-6))'");
            foreach (var (branch, i) in circuit.VentBranches.Select((branch, i) => (branch, i + 1)))
            {
                Line($"Rvent{n}_{i} cavity{n} vent{n}_{i} {branch.Resistance:G8}");
                Line($"Lvent{n}_{i} vent{n}_{i} 0 {branch.Inertance:G8}");
            }

            Series($"capsule{n}", $"mic{n}", "0", circuit.Microphone);
        }

        Line($"\n.ac dec 20 {band.LowHz} {band.HighHz}");
        for (int n = 1; n <= couplers.Count; n++)
        {
            Line($".print ac vdb(mic{n})");
        }

        Line($".end");
        return text.ToString();
    }
}
