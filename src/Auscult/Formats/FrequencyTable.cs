using Auscult.Formats.Tables;

namespace Auscult.Formats;

/// <summary>A response at one frequency.</summary>
/// <param name="FrequencyHz">Above zero.</param>
/// <param name="Amplitude">Linear and above zero, in the table's unit; decibels become 10^(dB/20).</param>
/// <param name="PhaseDegrees">Null where the table gives none.</param>
public sealed record FrequencyPoint(double FrequencyHz, double Amplitude, double? PhaseDegrees);

/// <summary>A table of frequency, amplitude and optional phase: our own, or a microphone file of REW or UMIK.</summary>
public sealed class FrequencyTable
{
    private const int MostPoints = 1_000_000;

    private FrequencyTable(IReadOnlyList<FrequencyPoint> points) => Points = points;

    /// <summary>At least one point, by rising frequency, each frequency once.</summary>
    public IReadOnlyList<FrequencyPoint> Points { get; }

    /// <summary>Reads a table. Rows without an amplitude, and a row at 0 Hz, are left out.</summary>
    /// <exception cref="InputException">It is no such table; the message names the line.</exception>
    public static FrequencyTable Load(string path)
    {
        using var lines = RecordingFiles.IsAudio(path) ? throw IsRecording(path) : TextTable.OpenLines(path);
        var table = TextTable.OfNumbers(lines) ?? throw NoTable(path);
        var (frequency, amplitude, phase) = FindColumns(table);
        var rows = new SortedDictionary<double, (double Level, double? Phase, long Line)>();
        while (table.Next())
        {
            if (table.Number(amplitude) is not { } level)
            {
                continue;
            }

            double hertz = table.Number(frequency) is >= 0 and var found ? found
                : throw table.Error($"{table.Quote(frequency)} is no frequency; correct it");
            var row = (level, table.Number(phase), lines.Number);
            if (hertz > 0 && !rows.TryAdd(hertz, row) && (rows[hertz].Level, rows[hertz].Phase) != (level, row.Item2))
            {
                throw table.Error($"{table.Quote(frequency)} is also on line {rows[hertz].Line}, with another value; keep one");
            }

            if (rows.Count > MostPoints)
            {
                throw table.Error("the table is past the limit of a million rows; thin it out");
            }
        }

        // Microphone files name no unit, and fill an unknown phase with zeros.
        bool isMicrophoneFile = Path.GetExtension(path).ToUpperInvariant() is ".CAL" or ".FRD" || table.Preamble.Any(line =>
            line.TrimStart() is ['*' or '"', ..] || line.Contains("Sens Factor", StringComparison.OrdinalIgnoreCase));
        bool inDecibels = amplitude.Unit is { } unit ? unit.Quantity == Quantity.Decibels
            : amplitude.Mentions("spl") || (!amplitude.Mentions("amp", "volt")
                && ((isMicrophoneFile && !frequency.IsCalled("frequency")) || rows.Values.Any(row => row.Level <= 0)));
        bool phaseUnknown = inDecibels && rows.Values.All(row => row.Phase == 0) && phase?.IsCalled("phase") != true;
        FrequencyPoint[] points = [.. rows.Select(row =>
            (inDecibels ? Math.Pow(10, row.Value.Level / 20) : row.Value.Level) is > 1e-30 and < 1e30 and var linear
                ? new FrequencyPoint(row.Key, linear, phaseUnknown ? null : row.Value.Phase)
                : throw new InputException(path, $"line {row.Value.Line}: the amplitude is zero, negative or out of range; "
                    + "for decibels, call the column gain_db"))];
        return points.Length > 0 ? new(points) : throw NoTable(path);
    }

    private static InputException IsRecording(string path) => new(
        path,
        "is a recording, not a frequency table; calibrate from all the tones' files, or their folder"
        + Hints.For(Remedy.Calibrate));

    private static InputException NoTable(string path) =>
        new(path, "has no rows of frequency and amplitude; give a table of frequency_hz,amplitude[,phase_deg]");

    private static (TableColumn Frequency, TableColumn Amplitude, TableColumn? Phase) FindColumns(TextTable table)
    {
        List<TableColumn> left = [.. table.Columns.Where(column => column.IsNumeric)];
        TableColumn? Take(Func<TableColumn, bool> test) =>
            left.FirstOrDefault(test) is { } found && left.Remove(found) ? found : null;
        var frequency =
            Take(column => column.Unit?.Quantity == Quantity.Frequency || column.Mentions("freq") || column.IsCalled("f"));
        if (frequency is null && (left.Any(SignalColumns.IsTime) || SignalColumns.IsOscilloscope(table)))
        {
            throw IsRecording(table.Name);
        }

        if (frequency is null && left.Any(column => column.IsCalled("amplitude")) && left[0].Mentions("amp"))
        {
            throw NoTable(table.Name);
        }

        bool isNamed = frequency is not null;
        var phase = Take(column => column.Unit?.Quantity == Quantity.Angle || column.Mentions("phase", "angle")
            || column.IsCalled("phi"));
        frequency ??= Take(_ => true);
        var amplitude = Take(column => column.Mentions("amp", "mag", "gain", "level", "spl", "resp", "sens")
            || column.Unit?.Quantity is Quantity.Decibels or Quantity.Voltage) ?? Take(column => column.Index > frequency?.Index);
        phase ??= Take(column => column.Index == amplitude?.Index + 1 && (!isNamed || column.Name.Length == 0));
        return frequency is null || amplitude is null ? throw NoTable(table.Name) : (frequency, amplitude, phase);
    }
}
