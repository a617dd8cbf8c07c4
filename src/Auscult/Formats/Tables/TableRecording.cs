using Auscult.Formats.Devices;

namespace Auscult.Formats.Tables;

/// <summary>A text table as a recording at an even rate, with NaN where cells or rows are missing.</summary>
internal sealed class TableRecording : MeasuredRecording
{
    private readonly TableRows rows;
    private readonly TimeLine timeLine;
    private readonly RowResampler resampler;
    private readonly bool isPipe;
    private long gapFrames;

    private TableRecording(string name, TableRows rows, TimeLine timeLine, string[] names, bool isPipe)
        : base(name, timeLine.RateHz, names, null)
    {
        this.rows = rows;
        this.timeLine = timeLine;
        this.isPipe = isPipe;
        resampler = new(rows, timeLine, (first, frames) =>
        {
            AddGap(first, frames);
            gapFrames += frames;
        });
    }

    public override IReadOnlyList<string> Warnings =>
        [.. timeLine.Warnings.Concat(rows.Warnings).OfType<string>(), .. base.Warnings];

    public static Recording Open(TextLines lines, RecordingOptions options, bool isPipe)
    {
        var device = DeviceExport.Recognise(lines);
        var table = device?.Table ?? TextTable.OfNumbers(lines)
            ?? throw new InputException(lines.Name, "is not a recording: it is text with no rows of numbers");
        var columns = device?.Columns ?? SignalColumns.Of(table);
        if (columns.Signals.Count == 0)
        {
            throw new InputException(lines.Name, "has times but no column of samples; export it again with the signal");
        }

        string[] names = columns.Names;
        int? chosen = options.Channel is null ? device?.DefaultSignal
            : ChannelChoice.IndexOf(lines.Name, names, options.Channel, [.. columns.Signals.Select(signal => signal.Aliases)]);
        var channel = chosen is { } index ? new RecordingChannel(index + 1, names[index], names.Length) : null;
        columns = channel is null ? columns : columns with { Signals = [columns.Signals[channel.Number - 1]] };

        var clock = new ClockStamps(table, options);
        var stated = device?.Start ?? (clock.Start is null ? ClockStamps.InPreamble(table) : null);
        var rows = new TableRows(table, columns, clock, device);
        var (stamps, values) = rows.LookAhead(columns.Time is null ? 1 : isPipe ? 1000 : 1 << 18);
        var timeLine = new TimeLine(lines.Name, columns, stamps, values, options.RateHz);
        Limits.Check(lines.Name, timeLine.RateHz, columns.Signals.Count);
        var recording = new TableRecording(lines.Name, rows, timeLine, channel is null ? names : [channel.Name], isPipe)
        {
            Chosen = channel,
            StartDoubt = clock.Doubt,
        };

        // Each overrules those before it.
        recording.StartsAt(timeLine.UnixSeconds is { } unix ? ClockTime.FromUnixSeconds(unix) : null, StartSource.Stamps);
        recording.StartsAt(clock.Start?.Plus(TimeSpan.FromSeconds(-clock.RowsBeforeStart / timeLine.RateHz)), StartSource.Stamps);
        recording.StartsAt(stated, StartSource.Header);
        return recording;
    }

    public override int ReadPrecise(Span<double> samples) => ReadTimed(samples, []);

    public override int ReadTimed(Span<double> samples, Span<double> timesSeconds)
    {
        int most = Math.Min(samples.Length / Channels, isPipe ? 1 : timesSeconds.IsEmpty ? int.MaxValue : timesSeconds.Length);
        int frames = 0;
        for (; frames < most && resampler.Next(samples.Slice(frames * Channels, Channels), out double seconds); frames++)
        {
            if (!timesSeconds.IsEmpty)
            {
                timesSeconds[frames] = seconds;
            }
        }

        if (frames == 0 && most > 0)
        {
            End();
        }

        return frames;
    }

    protected override void Dispose(bool disposing)
    {
        rows.Dispose();
        base.Dispose(disposing);
    }

    private void End()
    {
        if (!rows.AnyValue)
        {
            throw new InputException(
                Name, $"has no numbers in its column of samples; choose another{Hints.For(Remedy.Channel)}, or export it again");
        }

        // One missing row cannot be told from a late stamp, and does no harm either way.
        if ((long)timeLine.MissingRows - gapFrames is > 1 and var bridged)
        {
            Warn($"lacks {bridged} rows here and there; they are interpolated from their neighbours");
        }

        WarnOfGaps();
    }
}
