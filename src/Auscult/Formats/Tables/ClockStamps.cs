using System.Text.RegularExpressions;
using Auscult.Formats.Clock;

namespace Auscult.Formats.Tables;

/// <summary>What a table's clock says of its start, and its stamps as time that runs on over midnight and summer time.</summary>
internal sealed partial class ClockStamps
{
    private readonly string? zone;
    private double first = double.NaN;
    private double last = double.NaN;
    private double turns;
    private double summerSeconds;

    public ClockStamps(TextTable table, RecordingOptions options)
    {
        zone = options.TimeZone;
        for (; RowsBeforeStart < 3 && table.NextInHead(); RowsBeforeStart++)
        {
            if (StartOfRow(table.Row, options.DateOrder))
            {
                break;
            }
        }

        table.Rewind();
    }

    /// <summary>The first date and time in the rows, if there is one.</summary>
    public ClockTime? Start { get; private set; }

    /// <summary>The rows above the one that gave it.</summary>
    public int RowsBeforeStart { get; }

    /// <summary>Why the date in the rows gives no start.</summary>
    public string? Doubt { get; private set; }

    public string? Warning { get; private set; }

    /// <summary>A start in the lines above the data, such as "Recording on: 2024-03-30 22:30:00".</summary>
    public static ClockTime? InPreamble(TextTable table) => table.Preamble
        .Where(line => line.Contains(':', StringComparison.Ordinal))
        .Select(line => ClockTime.TryParse(StatedStart().Match(line).Groups["time"].Value))
        .FirstOrDefault(time => time is not null);

    /// <summary>Takes each row's clock, in seconds.</summary>
    public double Unwrap(double clock, long line)
    {
        // A clock starts again at midnight, at one o'clock or, as a spreadsheet shows minutes and seconds, every hour.
        turns += (last - turns - clock) switch
        {
            > 46800 and <= 86400 => 86400,
            > 39600 and <= 43200 => 43200,
            > 3540 and < 3600 when clock < 60 => 3600,
            _ => 0,
        };
        clock += turns;
        first = double.IsNaN(first) ? clock : first;
        if (Math.Abs(clock - last) is > 900 and < Limits.GapSeconds && Math.Abs(last - first) < 1e9
            && Start is { UtcOffset: null })
        {
            NoteJump(Start.Local.AddSeconds(last - first), Start.Local.AddSeconds(clock - first), line);
        }

        last = clock;
        return clock - summerSeconds;
    }

    private void NoteJump(DateTime before, DateTime after, long line)
    {
        if (zone is not null)
        {
            summerSeconds += TimeZones.ChangeBetween(before, after, zone).TotalSeconds;
        }
        else if (Math.Abs((after - before).TotalSeconds - 3600) < 5)
        {
            Warning ??= $"line {line}: the clock jumps by an hour, taken as a gap; "
                + $"if summer time began there, give the time zone{Hints.For(Remedy.TimeZone)}";
        }
    }

    // The date is in the clock's own cell, or in a column beside it.
    private bool StartOfRow(Cells row, DateOrder? order)
    {
        string[] cells = [.. Enumerable.Range(0, row.Count).Select(i => row[i].ToString())];
        var clocks = cells.Where(cell => cell.Contains(':', StringComparison.Ordinal)).Select(CellValue.ClockParts).ToList();
        if ((clocks.Find(clock => clock?.Date.Length > 0) ?? clocks.Find(clock => clock is not null)) is not { } clock)
        {
            return false;
        }

        if ((clock.Date.Length > 0 ? clock.Date : Array.Find(cells, WholeDate().IsMatch)) is { } date)
        {
            Start = WrittenDate.Settle(date, clock.Time, clock.UtcOffset, order, doubt => Doubt = doubt);
        }

        return true;
    }

    [GeneratedRegex("^(" + WrittenDate.Pattern + ")$")]
    private static partial Regex WholeDate();

    [GeneratedRegex(
        @"\b(start(ed)?([ _]?(date|time|at)){0,2}|recording on|recorded( at| on)?)( \(\w+\))?[\s:=,;""]+"
        + @"(?<time>[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9:.]{5,16}( ?(Z|UTC|[-+][0-9]{2}:?[0-9]{2}))?)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatedStart();
}
