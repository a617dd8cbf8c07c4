using System.CommandLine;
using Auscult.Formats;

namespace Auscult.Cli;

/// <summary>The options that place recordings in clock time.</summary>
internal sealed class ClockOptions
{
    private readonly Option<string?> start = new("--start")
    {
        Description = "When the recording began, such as 2024-03-30T22:30. Default: what its header, stamps or name say.",
        HelpName = "TIME",
    };

    private readonly Option<string?> timeZone = new("--time-zone")
    {
        Description = "Where it was recorded, such as Europe/Berlin or +02:00. Clock times are given in this zone. "
            + "Default: each recording's own clock.",
        HelpName = "ZONE",
    };

    private readonly Option<string?> dateOrder = new("--date-order")
    {
        Description = "How to read a date such as 03-04-2024 in a name or a table. Default: an unclear date is not used.",
        HelpName = "dmy|mdy|ymd",
    };

    public void AddTo(Command command) => Array.ForEach<Option>([start, timeZone, dateOrder], command.Add);

    /// <summary>Options with the start, time zone and date order set.</summary>
    /// <exception cref="ArgumentException">One of them cannot be read, or the start is not one moment in the zone.</exception>
    public RecordingOptions Read(ParseResult parsed)
    {
        string? zone = parsed.GetValue(timeZone);
        return new()
        {
            TimeZone = zone is null ? null : ZoneName(zone),
            Start = parsed.GetValue(start) is { } text ? Start(text, zone) : null,
            DateOrder = parsed.GetValue(dateOrder)?.ToLowerInvariant() switch
            {
                null => null,
                "dmy" => DateOrder.DayMonthYear,
                "mdy" => DateOrder.MonthDayYear,
                "ymd" => DateOrder.YearMonthDay,
                var other => throw new ArgumentException($"--date-order takes dmy, mdy or ymd, not '{other}'"),
            },
        };
    }

    private static string? ZoneName(string zone)
    {
        try
        {
            return new ClockTime(DateTime.UnixEpoch, TimeSpan.Zero).InZone(zone).Zone;
        }
        catch (ArgumentException e)
        {
            throw new ArgumentException($"--time-zone: {e.Message}", e);
        }
    }

    private static ClockTime Start(string text, string? zone)
    {
        try
        {
            var time = ClockTime.Parse(text);
            return zone is null ? time : time.InZone(zone);
        }
        catch (FormatException e)
        {
            throw new ArgumentException($"--start: {e.Message}", e);
        }
        catch (ArgumentException e)
        {
            throw new ArgumentException($"--start: {e.Message}; end the time with its offset from UTC", e);
        }
    }
}
