using System.Globalization;
using System.Text.RegularExpressions;

namespace Auscult.Formats.Clock;

/// <summary>The date and time in a file's name.</summary>
internal static partial class NameTime
{
    public static ClockTime? Of(string path, DateOrder? order, Action<string> warn)
    {
        string name = Path.GetFileName(path);
        if (name.Length == 12 && name.EndsWith(".WAV", StringComparison.Ordinal))
        {
            return OfEarlyAudioMoth(name[..8]);
        }

        // Most names have too few digits, and are spared the cost of starting the pattern.
        if (name.Count(char.IsAsciiDigit) < 8)
        {
            return null;
        }

        for (var match = DateAndTime().Match(name); match.Success; match = DateAndTime().Match(name, match.Index + 1))
        {
            string date = match.Groups["date"].Value;
            if (WrittenDate.Readings(date, order).Length == 0 || TimeOfDay(match) is not { } time)
            {
                continue;
            }

            if (order is null && !FullYear().IsMatch(date))
            {
                warn($"has no start time, since {date} in its name may be no date; give the start or the date order"
                    + Hints.For(Remedy.Start, Remedy.DateOrder));
                return null;
            }

            // In name_2024-03-30_0001 the last part counts takes.
            if (match.Groups["time"].Value is ['0', '0', _, _] digits && time.Minutes % 15 != 0)
            {
                warn($"has no start time, since {digits} in its name may be a time or a count; give the start"
                    + Hints.For(Remedy.Start));
                return null;
            }

            var offset = AudioMothName().IsMatch(name) ? TimeSpan.Zero : ClockTime.TryParseOffset(match.Groups["offset"].Value);
            return WrittenDate.Settle(date, time, offset, order, warn);
        }

        return null;
    }

    // Its first firmware named a file by the Unix time in hexadecimal.
    private static ClockTime? OfEarlyAudioMoth(string stem) => stem.Any(char.IsAsciiLetterUpper)
        && uint.TryParse(stem, NumberStyles.AllowHexSpecifier, null, out uint seconds)
        && seconds is >= 0x58000000 and < 0x80000000
        ? ClockTime.FromUnixSeconds(seconds) : null;

    private static TimeSpan? TimeOfDay(Match match)
    {
        int Part(string name) =>
            int.TryParse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture, out int value) ? value : 0;
        int hour = match.Groups["half"].Value switch
        {
            "A" or "a" => Part("hour") % 12,
            "P" or "p" => (Part("hour") % 12) + 12,
            _ => Part("hour"),
        };
        return hour < 24 ? new TimeSpan(0, hour, Part("minute"), Part("second"), Part("milli")) : null;
    }

    // A minus starts an offset only in ISO 8601's form, with a T; elsewhere it sets off a count.
    [GeneratedRegex(@"(?<![0-9])((?<date>" + WrittenDate.Pattern + @"|[0-9]{8}|[0-9]{6})((?<iso>T)|,? at |[-_ .,]{1,3}T?)"
        + @"|(?<date>(19|20)[0-9]{6})(?=[0-9]{6}))"
        + @"(?<time>(?<hour>[0-9]{2})(?<minute>[0-5][0-9])(?<second>[0-5][0-9])?"
        + @"|(?<hour>[0-9]{1,2})(?<mark>[-_.:])(?<minute>[0-5][0-9])(\k<mark>(?<second>[0-5][0-9]))?"
        + @"|(?<hour>[0-9]{1,2})h(?<minute>[0-5][0-9])(m(?<second>[0-5][0-9])s?)?)(?(second)(\.(?<milli>[0-9]{3}))?)(?![0-9])"
        + @"([\s_]?(?<half>[AaPp])[Mm](?![A-Za-z]))?"
        + @"([ _]?(?<offset>(Z|UTC([-+][0-9]{1,2}(:?[0-9]{2})?)?|(?(iso)[-+]|\+)[0-9]{2}:?(00|30|45)))(?![A-Za-z0-9]))?",
        RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex DateAndTime();

    [GeneratedRegex("(?<![0-9])([0-9]{4}){1,2}(?![0-9])")]
    private static partial Regex FullYear();

    // With the device's serial number before it or not; T marks a triggered recording.
    [GeneratedRegex(@"^([0-9A-F]{16}_)?[0-9]{8}_[0-9]{6}T?\.WAV$")]
    private static partial Regex AudioMothName();
}
