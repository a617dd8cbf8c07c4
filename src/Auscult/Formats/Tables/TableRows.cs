namespace Auscult.Formats.Tables;

/// <summary>A table's rows as numbers: line, stamp, then the signals. The first can be read ahead, to find the rate.</summary>
internal sealed class TableRows(TextTable table, SignalColumns columns) : IDisposable
{
    public const int Line = 0, Stamp = 1, FirstSignal = 2;

    private readonly TableColumn[] signals = [.. columns.Signals];
    private readonly List<double> ahead = [];
    private int taken;
    private double clockTurns;
    private double lastClock = double.NaN;
    private string? firstFault;
    private long faults;

    public int Width => FirstSignal + signals.Length;

    public bool AnyValue { get; private set; }

    /// <summary>What could not be read so far.</summary>
    public string? Warning =>
        firstFault is null ? null : $"{firstFault}; left as a gap{(faults > 1 ? $", like {faults - 1} more" : "")}";

    /// <summary>Reads at least so many rows ahead, and on to a few changes of stamp; gives their stamps.</summary>
    public List<double> LookAhead(int rows)
    {
        List<double> stamps = [];
        var row = new double[Width];
        for (int changes = 0; (stamps.Count < rows || changes < 8) && ahead.Count < 1 << 22 && Parse(row);)
        {
            changes += stamps.Count > 0 && row[Stamp] == stamps[^1] ? 0 : 1;
            stamps.Add(row[Stamp]);
            ahead.AddRange(row);
        }

        return stamps;
    }

    public bool Next(Span<double> row)
    {
        if (taken == ahead.Count)
        {
            return Parse(row);
        }

        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(ahead).Slice(taken, Width).CopyTo(row);
        taken += Width;
        return true;
    }

    public void Dispose() => table.Dispose();

    private bool Parse(Span<double> row)
    {
        while (table.Next())
        {
            var stamp = columns.Time is null ? new CellValue(CellKind.Missing) : table.Value(columns.Time);
            if (stamp.Kind == CellKind.Text)
            {
                Fault(columns.Time!);
                continue;
            }

            row[Line] = table.Lines.Number;
            row[Stamp] = stamp.Kind == CellKind.Clock ? Unwrap(stamp.Value) : stamp.Value;
            for (int i = 0; i < signals.Length; i++)
            {
                var cell = table.Value(signals[i]);
                bool usable = cell.Kind == CellKind.Number && Math.Abs(cell.Value) < 1e37;
                row[FirstSignal + i] = usable ? cell.Value : double.NaN;
                AnyValue |= usable;
                if (!usable && cell.Kind != CellKind.Missing)
                {
                    Fault(signals[i]);
                }
            }

            return true;
        }

        return false;
    }

    // A clock starts again at midnight, at one o'clock or, as a spreadsheet shows minutes and seconds, every hour.
    private double Unwrap(double clock)
    {
        double fall = lastClock - clock;
        clockTurns += fall switch
        {
            > 46800 and <= 86400 => 86400,
            > 39600 and <= 43200 => 43200,
            > 3540 and < 3600 when clock < 60 => 3600,
            _ => 0,
        };
        lastClock = clock;
        return clock + clockTurns;
    }

    private void Fault(TableColumn column)
    {
        firstFault ??= $"line {table.Lines.Number}: {table.Quote(column)} is not a number";
        faults++;
    }
}
