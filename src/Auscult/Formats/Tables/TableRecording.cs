namespace Auscult.Formats.Tables;

/// <summary>A text table as a recording at an even rate, with NaN where cells or rows are missing.</summary>
internal sealed class TableRecording : MeasuredRecording
{
    private readonly TableRows rows;
    private readonly TimeLine timeLine;
    private readonly bool isPipe;
    private double[] row;
    private double[] previous;
    private bool rowWaits;
    private long missing;
    private bool bridges;

    private TableRecording(string name, TableRows rows, TimeLine timeLine, string[] names, bool isPipe)
        : base(name, timeLine.RateHz, names, null)
    {
        (this.rows, this.timeLine, this.isPipe) = (rows, timeLine, isPipe);
        (row, previous) = (new double[rows.Width], new double[rows.Width]);
    }

    public override IReadOnlyList<string> Warnings => [.. new[] { timeLine.Warning, rows.Warning }.OfType<string>()];

    public static Recording Open(TextLines lines, RecordingOptions options, bool isPipe)
    {
        var table = TextTable.OfNumbers(lines)
            ?? throw new InputException(lines.Name, "is not a recording: it is text with no rows of numbers");
        var columns = SignalColumns.Of(table);
        if (columns.Signals.Count == 0)
        {
            throw new InputException(lines.Name, "has times but no column of samples; export it again with the signal");
        }

        if (options.Channel is { } channel)
        {
            columns = columns with { Signals = [columns.Signals[ChannelChoice.IndexOf(lines.Name, columns.Names, channel)]] };
        }

        var rows = new TableRows(table, columns);
        var stamps = rows.LookAhead(columns.Time is null ? 1 : isPipe ? 1000 : 1 << 18);
        var timeLine = new TimeLine(lines.Name, columns, stamps, options.RateHz);
        Limits.Check(lines.Name, timeLine.RateHz, columns.Signals.Count);
        return new TableRecording(lines.Name, rows, timeLine, columns.Names, isPipe);
    }

    public override int ReadPrecise(Span<double> samples) => ReadTimed(samples, []);

    public override int ReadTimed(Span<double> samples, Span<double> timesSeconds)
    {
        int most = Math.Min(samples.Length / Channels, isPipe ? 1 : timesSeconds.IsEmpty ? int.MaxValue : timesSeconds.Length);
        int frames = 0;
        for (; frames < most && (rowWaits || NextRow()); frames++)
        {
            var frame = samples.Slice(frames * Channels, Channels);
            for (int i = 0; i < frame.Length; i++)
            {
                double value = row[TableRows.FirstSignal + i];
                frame[i] = missing == 0 ? value : bridges ? (previous[TableRows.FirstSignal + i] + value) / 2 : double.NaN;
            }

            if (!timesSeconds.IsEmpty)
            {
                timesSeconds[frames] = missing == 0 ? timeLine.Seconds : double.NaN;
            }

            rowWaits = missing-- > 0;
        }

        return frames > 0 || most == 0 || rows.AnyValue ? frames
            : throw new InputException(Name, "has no numbers in its column of samples; check --channel, or export it again");
    }

    protected override void Dispose(bool disposing)
    {
        rows.Dispose();
        base.Dispose(disposing);
    }

    private bool NextRow()
    {
        (row, previous) = (previous, row);
        if (!rows.Next(row))
        {
            return false;
        }

        // One missing row cannot be told from a late stamp, so it is bridged and does no harm either way.
        missing = timeLine.Advance(row[TableRows.Stamp], (long)row[TableRows.Line]);
        bridges = missing == 1;
        return true;
    }
}
