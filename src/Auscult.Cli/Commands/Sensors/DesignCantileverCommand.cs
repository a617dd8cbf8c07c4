using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Cantilevers;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class DesignCantileverCommand
{
    public static Command Create()
    {
        var length = Size("--length", "From root to tip, beams included, such as 2.6mm.").Needed();
        var width = Size("--width", "The plate's width.").Needed();
        var beamLength = Size("--beam-length", "The length of the beams that hold the plate; without beams, of the films.");
        var beamWidth = Size("--beam-width", "The width of each beam. Leave it out for a plain cantilever.");
        var at = Frequencies("--at", "Also print the sensitivity at these frequencies. CSV then holds only that.");
        var process = new ProcessOptions();
        var format = CommonOptions.Format();
        Option<string?> plot = Plot(), output = SensorOut();
        var command = new Command("cantilever", "A piezoelectric cantilever: modes, stress, sensitivity, warping and noise.")
            .With([length, width, beamLength, beamWidth, .. process.All, at, format, plot, output]);
        command.SetAction(parsed =>
        {
            OutputGuard.RefuseInputs(parsed, output, parsed.GetValue(process.Fitted));
            var (l, w) = (length.From(parsed)!.Value, width.From(parsed)!.Value);
            Cantilever shape = (beamLength.From(parsed), beamWidth.From(parsed)) switch
            {
                ({ } bl, { } bw) => new(l, w, bl, bw, parsed.GetValue(process.Beams)),
                (null, { }) => throw new ArgumentException("--beam-width needs --beam-length too"),
                _ when parsed.Has(process.Beams) => throw new ArgumentException("--beams needs --beam-length and --beam-width"),
                (var films, null) => Cantilever.Plain(l, w, films),
            };
            DieProcess made = process.Read(parsed);
            Amplifier amplifier = process.Amplifier.From(parsed);
            CantileverModel model = parsed.GetValue(process.InVacuum)
                ? CantileverModel.InVacuum(shape, made, amplifier, parsed.GetValue(process.Q))
                : CantileverModel.InAir(shape, made, amplifier, parsed.GetValue(process.Q));
            Findings findings = Describe(model);
            Sensor Alone() => new(
                "cantilever", [new ResonatorArray([model.Resonator])], new(model.FrequencyHz / 2, model.FrequencyHz * 1.25),
                model.Trust);
            if (at.From(parsed) is { } hertz)
            {
                findings.Table("response", DesignShowCommand.Response(Alone(), hertz));
            }

            parsed.Save(output, () => Alone().ToJson());
            parsed.Save(plot, () => SensorPlots.Response(Alone()));
            Warn(model);
            findings.Print(parsed.GetValue(format));
        });
        return command;
    }

    private static Findings Describe(CantileverModel model)
    {
        var findings = new Findings()
            .List("modes_hz", model.ModesHz.Select(hertz => Math.Round(hertz, 2)))
            .Figure("mode_1_hz:F2", model.VacuumFrequencyHz)
            .Figure("mode_1_plate_hz:F2", model.PlateFrequencyHz)
            .Figure("mode_1_uncertainty_percent:F1", 100 * Disagreement(model))
            .Figure("mode_2_hz:F2", model.ModesHz[1])
            .Figure("mode_3_hz:F2", model.ModesHz[2])
            .Figure("q:F1", model.Q)
            .Figure("root_stress_mpa_per_pa:F3", model.RootStressPa / 1e6)
            .Figure("mean_stress_mpa_per_pa:F3", model.MeanStressPa / 1e6)
            .Figure("resonant_stress_mpa_per_pa:F3", model.ResonantStressPa / 1e6)
            .Figure("tip_warp_um:F1", model.WarpMetres * 1e6);
        if (model.Stack.HasPiezoelectric)
        {
            AddVoltages(findings, model);
        }

        return findings
            .Figure("mode_1_air_hz:F2", model.IsInAir ? model.FrequencyHz : null)
            .Figure("slit_loss_db:F2", Acoustics.Decibels(model.PressureShare));
    }

    private static void AddVoltages(Findings findings, CantileverModel model)
    {
        NoiseFigures noise = model.Resonator.NoiseAtResonance();
        findings
            .Figure("capacitance_pf:F2", model.CapacitanceFarads * 1e12)
            .Figure("loading_db:F2", Acoustics.Decibels(model.Loading))
            .Figure("low_corner_hz:F2", model.Resonator.LowCornerHz)
            .Figure("flat_sensitivity_mv_per_pa:G6", model.Resonator.PeakMvPerPa / (model.Q * model.PressureShare))
            .Figure("peak_sensitivity_mv_per_pa:G6", noise.VoltsPerPa * 1e3)
            .Figure("noise_uv:F2", noise.RmsVolts * 1e6)
            .Figure("noise_a_uv:F2", noise.AWeightedVolts * 1e6)
            .Figure("noise_floor_db:F1", noise.FloorDb)
            .Figure("noise_floor_dba:F1", noise.FloorDba)
            .Figure("snr_db:F1", noise.SnrDb)
            .Figure("snr_dba:F1", noise.SnrDba);
    }

    private static double Disagreement(CantileverModel model) => Math.Abs((model.PlateFrequencyHz / model.VacuumFrequencyHz) - 1);

    private static void Warn(CantileverModel model)
    {
        ProcessOptions.Caution(model);
        if (Disagreement(model) > 0.1)
        {
            Terminal.Warn(
                "the stepped beam and the plate model differ by over 10%: this shape is no beam, so trust mode_1_plate_hz");
        }

        if (model.Stack.Layers.Sum(layer => layer.Thickness.InMetres) > model.Shape.BeamWidth.InMetres / 5)
        {
            Terminal.Warn("the layers are over a fifth as thick as a beam is wide, so the thin-plate figures are rough");
        }
    }
}
