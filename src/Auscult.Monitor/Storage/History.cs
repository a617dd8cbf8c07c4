using Auscult.Detection;

namespace Auscult.Monitor.Storage;

/// <summary>One source in one hour or day. A figure is null where nothing listened for it: a gap is never a zero.</summary>
internal sealed record HistoryRow(
    string Source, DateTimeOffset Start, DateTimeOffset End, double HeardS,
    double? WheezePercent, int? Crackles, int? Coughs, int? Meals, int? Drinks, double? PulsePerMinute);

/// <summary>The journal summed by hour or day, with the labels as the user has corrected them.</summary>
internal static class History
{
    public const int MostSteps = 1000;

    /// <summary>Longer than any event or meal that could reach into the period from outside.</summary>
    private static readonly TimeSpan Reach = TimeSpan.FromHours(12);

    /// <summary>The whole hours or days of a zone that cover a period. A day may have 23 or 25 hours.</summary>
    public static Period[] Steps(Period period, bool byDay, TimeZoneInfo zone)
    {
        DateTimeOffset local = TimeZoneInfo.ConvertTime(period.From, zone);
        DateTimeOffset start = byDay ? Midnight(local.Date, zone) : local.AddTicks(-(local.Ticks % TimeSpan.TicksPerHour));
        var steps = new List<Period>();
        while (start < period.To)
        {
            DateTimeOffset end =
                byDay ? Midnight(start.Date.AddDays(1), zone) : TimeZoneInfo.ConvertTime(start.AddHours(1), zone);
            steps.Add(steps.Count < MostSteps
                ? new(start, end)
                : throw new ArgumentException($"ask for up to {MostSteps} hours or days"));
            start = end;
        }

        return [.. steps];
    }

    public static List<HistoryRow> Of(Journal journal, Period[] steps, string? source)
    {
        if (steps is [])
        {
            return [];
        }

        var whole = new Period(steps[0].From, steps[^1].To);
        List<string> names = source is null
            ? [.. journal.Read(sql => sql.Spans(whole, null)).Select(span => span.Source).Distinct()]
            : [source];
        return [.. names.SelectMany(name => OfSource(journal, steps, whole, name))];
    }

    private static DateTimeOffset Midnight(DateTime date, TimeZoneInfo zone)
    {
        // Where the clocks go forward at midnight, the day begins at one.
        DateTime first = zone.IsInvalidTime(date) ? date.AddHours(1) : date;
        return new(first, zone.IsAmbiguousTime(first) ? zone.GetAmbiguousTimeOffsets(first).Max() : zone.GetUtcOffset(first));
    }

    private static List<HistoryRow> OfSource(Journal journal, Period[] steps, Period whole, string source)
    {
        var sums = new StepSums(steps);
        journal.Read(sql => sql.Spans(whole, source)).ForEach(span => sums.AddSeconds(span.Mode, span.Start, span.End));
        var swallowed = new List<SoundEvent>();
        foreach (JournalEvent e in journal.AllEvents(new(new(whole.From - Reach, whole.To + Reach), source, Beats: false)))
        {
            sums.Count(e.Label, e.Start);
            sums.AddSeconds((e.Mode, e.Label), e.Start, e.End);
            if (e.Label is SoundLabels.Eating or SoundLabels.Drinking)
            {
                swallowed.Add(e.Since(DateTimeOffset.UnixEpoch));
            }
        }

        foreach (Episode episode in Episode.FindAll(swallowed))
        {
            sums.Count(episode.Kind, DateTimeOffset.UnixEpoch + episode.Start);
        }

        return journal.Read(sql => steps.Select((step, i) => Row(sql, source, step, key => sums[i, key])).ToList());
    }

    private static HistoryRow Row(Sql sql, string source, Period step, Func<object, double> sum)
    {
        double lung = sum(SoundMode.Lung), body = sum(SoundMode.Body), pulse = sum(SoundMode.Pulse);
        double judged = lung - sum((SoundMode.Lung, SoundLabels.PoorQuality));
        int? Counted(object key, double listened) => listened > 0 || sum(key) > 0 ? (int)sum(key) : null;
        return new(
            source, step.From, step.To, Math.Round(lung + body + pulse, 3),
            judged > 0.5 ? Math.Round(Math.Min(100, 100 * sum((SoundMode.Lung, SoundLabels.Wheeze)) / judged), 2) : null,
            Counted(SoundLabels.Crackle, judged - 0.5), Counted(SoundLabels.Cough, body),
            Counted(Episode.Meal, body), Counted(Episode.Drink, body),
            pulse > 0 && sql.PulsePerMinute(source, step) is { } rate ? Math.Round(rate, 1) : null);
    }

    /// <summary>Counts and seconds under any key, for each step.</summary>
    private sealed class StepSums(Period[] steps)
    {
        private readonly DateTimeOffset[] starts = [.. steps.Select(step => step.From)];
        private readonly Dictionary<(int Step, object Key), double> sums = [];

        public double this[int step, object key] => sums.GetValueOrDefault((step, key));

        public void Count(object key, DateTimeOffset time)
        {
            int step = StepAt(time);
            if (steps[step].Holds(time))
            {
                sums[(step, key)] = this[step, key] + 1;
            }
        }

        public void AddSeconds(object key, DateTimeOffset start, DateTimeOffset end)
        {
            for (int step = StepAt(start); step < steps.Length && steps[step].From < end; step++)
            {
                sums[(step, key)] = this[step, key] + steps[step].SecondsShared(start, end);
            }
        }

        private int StepAt(DateTimeOffset time)
        {
            int found = Array.BinarySearch(starts, time);
            return found >= 0 ? found : Math.Max(0, ~found - 1);
        }
    }
}
