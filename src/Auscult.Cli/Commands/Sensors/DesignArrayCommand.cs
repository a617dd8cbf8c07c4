using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Cantilevers;
using Auscult.Sensors.Export;
using Auscult.Studies;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class DesignArrayCommand
{
    public static Command Create()
    {
        var band = Band("The band to cover. Each cantilever's second resonance is kept above it.", "200-800");
        var channels =
            new Option<int>("--channels") { Description = "How many cantilevers.", HelpName = "N", DefaultValueFactory = _ => 8 };
        var frequencies = Frequencies("--frequencies", "The resonances. Default: spread over the band on the mel scale.");
        var leastBeam = Size("--min-beam-width", "The narrowest beam that can be made.", "50um");
        var largest = Size("--max-size", "The most that a cantilever can be long or wide.", "5mm");
        var goal = CommonOptions.Choice("--goal", "Whether to seek the most volts or the smallest size.", ArrayGoal.Sensitive);
        var tolerance = Size("--tolerance", "The silicon's thickness is within ± this. Default: a fifth of it.");
        var wafers = new Option<int>("--wafers")
        {
            Description = "How many wafers to draw at random within that tolerance.",
            HelpName = "N",
            DefaultValueFactory = _ => 1000,
        };
        var backVolume = BackVolume();
        var seed = CommonOptions.Seed();
        var format = CommonOptions.Format();
        var die = Output("--die", "svg", "Draw the die to scale.");
        Option<string?> plot = Plot(), spice = Spice(), output = SensorOut();
        var process = new ProcessOptions();
        var masks = new MaskOptions();
        var search = new ArraySearchOptions();
        var command = new Command("array", "Find the cantilevers of a resonant array for a band.")
            .With([band, channels, frequencies, leastBeam, largest, goal, backVolume, tolerance, wafers, seed, format])
            .With([plot, die, spice, output, .. masks.All, .. process.All])
            .With(search.All);
        command.SetAction(parsed =>
        {
            OutputGuard.RefuseInputs(parsed, output, parsed.GetValue(process.Fitted));
            var request = new ArrayRequest(band.From(parsed)!)
            {
                LeastBeamWidth = leastBeam.From(parsed)!.Value,
                LargestSize = largest.From(parsed)!.Value,
                Goal = parsed.GetValue(goal),
                Beams = parsed.GetValue(process.Beams),
                Process = process.Read(parsed),
                InVacuum = parsed.GetValue(process.InVacuum),
                BackVolumeCm3 = backVolume.From(parsed),
                Amplifier = process.Amplifier.From(parsed),
                Q = parsed.GetValue(process.Q),
            };
            MaskRules? rules = masks.Rules(parsed);
            ArraySearchResult? found =
                search.Run(parsed, request.Band, parsed.GetValue(channels), parsed.GetValue(seed), parsed.Has(frequencies));
            double[] targets = found?.FrequenciesHz.ToArray() ?? frequencies.From(parsed)
                ?? ArrayDesigner.MelTargets(request.Band.LowHz, request.Band.HighHz, parsed.GetValue(channels));
            if (parsed.Has(channels) && targets.Length != parsed.GetValue(channels))
            {
                throw new ArgumentException(
                    $"--frequencies lists {targets.Length}, but --channels is {parsed.GetValue(channels)}; leave one out");
            }

            ArrayDesign design = ArrayDesigner.Design(targets, request);
            Length error = tolerance.From(parsed) ?? Length.Metres(request.Stack.Layers[0].Thickness.InMetres / 5);
            ToleranceStudy study = design.Tolerance(error, parsed.GetValue(wafers), parsed.GetValue(seed));
            MaskSet? drawn = rules is null ? null : new(design, rules);
            Sensor sensor = design.ToSensor(Path.GetFileNameWithoutExtension(parsed.GetValue(output)));
            parsed.Save(masks.Gds, () => drawn!.ToGds());
            parsed.Save(output, sensor.ToJson);
            parsed.Save(spice, () => NetlistOf(sensor));
            parsed.Save(plot, () => SensorPlots.Array(design, study));
            parsed.Save(die, () => SensorPlots.Die(design));
            ProcessOptions.Caution(design.Channels[0]);
            WarnOf(sensor);
            Findings findings = Describe(design, study, error);
            if (found is not null)
            {
                findings.Table("detection", found.ToTable(forPeople: parsed.GetValue(format) == OutputFormat.Table));
            }

            if (drawn is not null)
            {
                findings.Table("masks", MaskOptions.Describe(drawn));
            }

            findings.Print(parsed.GetValue(format));
        });
        return command;
    }

    private static Findings Describe(ArrayDesign design, ToleranceStudy study, Length tolerance)
    {
        var table = new ResultTable(
            "channel", "target_hz:F1", "frequency_hz:F1", "length_mm:F4", "width_mm:F4", "beam_length_mm:F4", "beam_width_mm:F4",
            "mode_2_hz:F0", "q:F1", "peak_mv_per_pa:F0", "snr_dba:F1", "warp_um:F0", "low_hz:F0", "high_hz:F0", "vacuum_hz:F1");
        Sensor sensor = design.ToSensor();
        foreach (var (model, i) in design.Channels.Select((model, i) => (model, i)))
        {
            Cantilever shape = model.Shape;
            Spread spread = study.FrequenciesHz[i];
            NoiseFigures noise = model.Resonator.NoiseAtResonance() with
            {
                VoltsPerPa = sensor.ResponseAt(model.FrequencyHz)[i].Magnitude,
            };
            table.Add(
                i + 1, design.TargetsHz[i], model.FrequencyHz, shape.Length.InMillimetres, shape.Width.InMillimetres,
                shape.BeamLength.InMillimetres, shape.BeamWidth.InMillimetres, model.ModesHz[1], model.Q, noise.VoltsPerPa * 1e3,
                noise.SnrDba, model.WarpMetres * 1e6, spread.Low, spread.High, model.VacuumFrequencyHz);
        }

        var (sensitivity, snr) = (design.WeakestSensitivity(), design.WeakestSnr());
        return new Findings()
            .Table("channels", table)
            .Figure("die_width_mm:F2", design.DieSize.Width.InMillimetres)
            .Figure("die_height_mm:F2", design.DieSize.Height.InMillimetres)
            .Figure("weakest_sensitivity_mv_per_pa:G4", sensitivity.Figures.VoltsPerPa * 1e3)
            .Figure("weakest_sensitivity_at_hz:F0", sensitivity.FrequencyHz)
            .Figure("weakest_snr_db:F1", snr.Figures.SnrDb)
            .Figure("weakest_snr_dba:F1", snr.Figures.SnrDba)
            .Figure("weakest_snr_at_hz:F0", snr.FrequencyHz)
            .Figure("tolerance_um", tolerance.InMetres * 1e6)
            .Figure("tolerance_weakest_low_mv_per_pa:G4", study.WeakestVoltsPerPa.Low * 1e3)
            .Figure("tolerance_weakest_high_mv_per_pa:G4", study.WeakestVoltsPerPa.High * 1e3)
            .Figure("tolerance_wafers_in_band_percent:F0", 100 * study.ShareInBand);
    }
}
