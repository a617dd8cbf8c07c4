using System.Globalization;
using System.Text.RegularExpressions;

namespace Auscult.Formats.Clock;

/// <summary>Dates as people and programs write them, which may be read in more ways than one.</summary>
internal static partial class WrittenDate
{
    /// <summary>Three parts, of which the month may be an English name.</summary>
    public const string Pattern = @"([0-9]{4}|[0-9]{1,2})[-_./ ][0-9]{1,2}[-_./ ]([0-9]{4}|[0-9]{1,2})"
        + @"|([0-9]{4}|[0-9]{1,2})\.?[-_./ ]?" + Month + @"[-_./ ]?([0-9]{4}|[0-9]{2})|" + Month
        + @"[-_ ]?[0-9]{1,2},?[-_ ][0-9]{4}";

    private const string Month = @"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?";

    /// <summary>Every day that the text can mean. An order settles only what the text leaves open.</summary>
    public static DateOnly[] Readings(string text, DateOrder? order)
    {
        string[] parts = [.. Part().Matches(text).Select(match => match.Value)];
        DateOnly[] In(DateOrder tried) => Read(parts, tried) is { } date ? [date] : [];
        DateOnly[] all = [.. Enum.GetValues<DateOrder>().SelectMany(In).Distinct()];
        return all.Length > 1 && order is { } given && In(given) is [_] chosen ? chosen : all;
    }

    /// <summary>The start at a time of day on a written date; null, with a warning, if the date is ambiguous.</summary>
    public static ClockTime? Settle(string date, TimeSpan time, TimeSpan? offset, DateOrder? order, Action<string> warn)
    {
        var readings = Readings(date, order);
        if (readings.Length > 1)
        {
            string days = string.Join(" or ", readings.Select(day => day.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)));
            warn($"has no start time, since its date {date} may be {days}; give the start or the date order"
                + Hints.For(Remedy.Start, Remedy.DateOrder));
        }

        return readings is [var only] ? new(only.ToDateTime(TimeOnly.MinValue) + time, offset) : null;
    }

    private static DateOnly? Read(string[] parts, DateOrder order)
    {
        int yearAt = order == DateOrder.YearMonthDay ? 0 : 2;
        int monthAt = order == DateOrder.MonthDayYear ? 0 : 1;
        if (parts is [{ Length: 6 or 8 } run])
        {
            int yearDigits = run.Length - 4;
            parts = yearAt == 0 ? [run[..yearDigits], run[^4..^2], run[^2..]] : [run[..2], run[2..4], run[4..]];
        }

        if (parts.Length != 3)
        {
            return null;
        }

        string month = char.IsLetter(parts[monthAt][0]) ? parts[monthAt][..Math.Min(3, parts[monthAt].Length)] : parts[monthAt];
        string text = $"{parts[yearAt]} {month} {parts[3 - yearAt - monthAt]}";
        string[] forms = parts[yearAt].Length == 2 ? ["yy M d", "yy MMM d"] : ["yyyy M d", "yyyy MMM d"];
        return DateOnly.TryParseExact(text, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            && date.Year is >= 1950 and < 2300 ? date : null;
    }

    [GeneratedRegex("[0-9]+|[A-Za-z]+")]
    private static partial Regex Part();
}
