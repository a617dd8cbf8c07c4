using System.CommandLine;
using Auscult.Reports;
using Auscult.Sensors;
using Auscult.Sensors.Cantilevers;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class DesignFitCommand
{
    private const string Paper = "paper";

    public static Command Create()
    {
        var input = new Argument<string>("TABLE")
        {
            Description = "A row for each cantilever, with any of frequency_hz, q, peak_mv_per_pa and capacitance_pf, and its "
                + "sizes as 'design array' prints them. Or 'paper', for the figures of Liu et al. 2023.",
        };
        var design = File("--design", "json", "The die's sensor file, for the sizes. TABLE then needs only a channel column.");
        var output = Output("--out", "json", "Save the process, for --process.");
        var format = CommonOptions.Format();
        var process = new ProcessOptions();
        var command = new Command("fit", "Fit the model to a measured die: thickness, d31, stray capacitance and Q.") { input }
            .With([design, output, format, .. process.OfDie]);
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(input)!;
            string? designPath = parsed.GetValue(design);
            OutputGuard.RefuseInputs(parsed, output, path, designPath);
            IReadOnlyList<MeasuredCantilever> measured = path == Paper
                ? ProcessFit.Paper.Measured
                : MeasuredCantilever.Load(
                    path, designPath is null ? null : Sensor.Open(designPath), parsed.GetValue(process.Beams));
            string name = path == Paper ? "the die of Liu et al. 2023" : path;
            var fit = new ProcessFit(measured, name, process.Read(parsed), process.Amplifier.From(parsed));
            parsed.Save(output, fit.Process.ToJson);
            fit.Warnings.ToList().ForEach(Terminal.Warn);
            Terminal.Note(fit.Process.Fit!);
            new Findings().Table("process", Values(fit)).Table("cantilevers", Cantilevers(fit)).Print(parsed.GetValue(format));
        });
        return command;
    }

    private static ResultTable Values(ProcessFit fit)
    {
        var table = new ResultTable("parameter", "nominal:G4", "fitted:G4", "fitted_to");
        void Add(string name, Func<DieProcess, double> value, string column, Func<MeasuredCantilever, double?> figure)
        {
            int count = fit.Measured.Count(one => figure(one) is not null);
            table.Add(name, value(fit.Nominal), value(fit.Process), count > 0 ? $"{count} of {column}" : "nothing");
        }

        Add("thickness_um", made => made.Stack.Layers[0].Thickness.InMetres * 1e6, "frequency_hz", one => one.FrequencyHz);
        Add("d31_pm_per_v", made => made.Stack.D31PmPerV, "peak_mv_per_pa", one => one.PeakMvPerPa);
        Add("stray_pf", made => made.StrayPf, "capacitance_pf", one => one.CapacitancePf);
        Add("electrode_share", made => made.ElectrodeShare, "capacitance_pf", one => one.CapacitancePf);
        Add("q_ratio", made => made.QRatio, "q", one => one.Q);
        return table;
    }

    private static ResultTable Cantilevers(ProcessFit fit)
    {
        var table = new ResultTable(
            "row", "frequency_hz:F1", "fitted_hz:F1", "q:F1", "fitted_q:F1", "peak_mv_per_pa:G4", "fitted_mv_per_pa:G4",
            "error_db:F1", "capacitance_pf:F1", "fitted_pf:F1");
        foreach (var (index, (measured, model)) in fit.Measured.Zip(fit.Predicted).Index())
        {
            double peak = 1e3 * model.Resonator.ResponseAt(model.FrequencyHz).Magnitude;
            table.Add(
                index + 1, measured.FrequencyHz, model.FrequencyHz, measured.Q, model.Q, measured.PeakMvPerPa, peak,
                Acoustics.Decibels(peak / (measured.PeakMvPerPa ?? double.NaN)), measured.CapacitancePf,
                model.CapacitanceFarads * 1e12);
        }

        return table;
    }
}
