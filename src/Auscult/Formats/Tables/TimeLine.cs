using System.Globalization;

namespace Auscult.Formats.Tables;

/// <summary>Settles a table's rate and the unit of its stamps, then places its rows in time.</summary>
internal sealed class TimeLine
{
    private readonly string name;
    private readonly RowClock? clock;
    private readonly double unitSeconds = 1;
    private readonly bool rateWasGiven;
    private readonly double origin;
    private readonly double firstStamp;
    private readonly string? guess;
    private long rows;

    /// <param name="name">For messages.</param>
    /// <param name="columns">What the header says.</param>
    /// <param name="stamps">Those of the first rows.</param>
    /// <param name="values">One signal of the same rows.</param>
    /// <param name="givenRateHz">The user's rate.</param>
    public TimeLine(string name, SignalColumns columns, List<double> stamps, List<double> values, double? givenRateHz)
    {
        this.name = name;
        rateWasGiven = givenRateHz is not null;
        if (StampFit.Of(stamps) is not { } fit)
        {
            RateHz = givenRateHz ?? columns.StatedRateHz ?? throw new InputException(
                name, columns.Time is null ? $"has no time column, so its sample rate is unknown; {GiveRate}"
                    : $"has time stamps that do not increase, so its sample rate is unknown; {GiveRate}");
            guess = Math.Abs((RateHz / columns.StatedRateHz) - 1 ?? 0) > 0.01
                ? Text($"its header gives {columns.StatedRateHz:G6} Hz; ignoring it for the stated {RateHz:G6} Hz") : null;
            origin = columns.StartSeconds;
            return;
        }

        int unstamped = stamps.FindIndex(double.IsFinite);
        firstStamp = stamps[unstamped] - (unstamped * fit.Step);
        double? statedUnit = columns.IsClock ? 1 : UnitOf(columns.Time) ?? UnixUnit(firstStamp, fit.Step);
        double? known = givenRateHz ?? (UnitOf(columns.Time) is null && !columns.IsClock ? columns.StatedRateHz : null);
        double? fittingUnit = known is { } hz ? Math.Pow(1000, Math.Round(Math.Log(1 / (hz * fit.Step), 1000))) : null;
        unitSeconds = statedUnit ?? fittingUnit ?? GuessUnit(fit.Step, ref guess);
        UnixSeconds = !columns.IsClock && firstStamp * unitSeconds is > 1e9 and < 4e9 and var unix ? unix : null;
        RateHz = known ?? fit.RateHz(unitSeconds);
        if (!(Math.Abs((fit.RateHz(unitSeconds) / RateHz) - 1) <= 0.01))
        {
            guess = Text($"its time stamps give {fit.RateHz(unitSeconds):G6} Hz; ignoring them for the stated {RateHz:G6} Hz");
            return;
        }

        origin = columns.IsClock ? -firstStamp : 0;
        clock = StartClock(fit, [firstStamp, .. stamps.Skip(1)], values);
    }

    public double RateHz { get; }

    /// <summary>The first row's time, if the stamps are Unix time.</summary>
    public double? UnixSeconds { get; }

    /// <summary>Whether the rows so far were too uneven to be counted.</summary>
    public bool IsResampled => clock is { Follows: true };

    /// <summary>What was guessed or mended so far.</summary>
    public IEnumerable<string?> Warnings =>
    [
        guess,
        IsResampled ? Text($"its rows are not evenly spaced; they are resampled on their stamps at {RateHz:G6} Hz") : null,
    ];

    /// <summary>The rows that were missing so far, gaps included.</summary>
    public double MissingRows => IsResampled ? 0 : clock?.MissingRows ?? 0;

    private static string GiveRate => $"give the rate{Hints.For(Remedy.Rate)}";

    /// <summary>The time in seconds of the row last given to <see cref="Advance"/>.</summary>
    public double Seconds { get; private set; }

    /// <summary>Takes the next row's stamp, NaN if it has none, and gives its place in frames.</summary>
    public double Advance(double stamp, long line)
    {
        if (clock is null)
        {
            Seconds = origin + (rows / RateHz);
            return rows++;
        }

        double previous = clock.Stamp, position = clock.Position;
        stamp = rows++ == 0 ? firstStamp : stamp;
        if (!clock.Advance(stamp) && !rateWasGiven)
        {
            throw new InputException(name, Math.Abs(((previous - stamp) * unitSeconds) - 3600) < 5
                ? $"line {line}: time runs backwards by an hour; if summer time ended there, give the time zone"
                    + Hints.For(Remedy.TimeZone)
                : $"line {line}: time runs backwards; sort or split the file, or {GiveRate} to take the rows as they come");
        }

        Seconds = InSeconds(double.IsNaN(stamp) ? clock.Stamp : stamp);
        double jumpSeconds = (clock.Position - position) / RateHz;
        return clock.Position - rows <= Limits.MissingFrames && jumpSeconds <= Limits.GapSeconds ? clock.Position
            : throw new InputException(
                name, Text($"line {line}: time jumps by {jumpSeconds:G6} s, past the limit for gaps; correct or split the file"));
    }

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static double? UnitOf(TableColumn? time) => time?.Unit is { Quantity: Quantity.Time } unit ? unit.Size : null;

    // Only one unit puts Unix time in this century. A board's counter of microseconds is as large, but steps too far for seconds.
    private static double? UnixUnit(double stamp, double step)
    {
        double unit = Array.Find([1, 1e-3, 1e-6, 1e-9], unit => stamp * unit is > 1e9 and < 4e9);
        return unit > 0 && step * unit < 0.999 ? unit : null;
    }

    // The first stamps are gone through ahead, so that rows which will have to follow their stamps do so from the start.
    private RowClock StartClock(StampFit fit, List<double> stamps, List<double> values)
    {
        double step = 1 / (RateHz * unitSeconds);
        List<double> counts = new(stamps.Count);
        RowClock Rehearse(StampJitter jitter)
        {
            var trial = new RowClock(fit, step, RateHz, jitter);
            counts.Clear();
            foreach (double stamp in stamps)
            {
                trial.Advance(stamp);
                counts.Add(trial.Index);
            }

            return trial;
        }

        var jitter = StampJitter.Of(fit);
        bool follows = Rehearse(jitter).Follows;
        var tested = jitter.Tested(fit, stamps, counts, values);
        return new(fit, step, RateHz, tested) { Follows = ReferenceEquals(tested, jitter) ? follows : Rehearse(tested).Follows };
    }

    // Dividing keeps 8 ms at exactly the double nearest 0.008.
    private double InSeconds(double stamp) => origin != 0 ? Math.Round(stamp + origin, 7)
        : unitSeconds < 1 ? stamp / Math.Round(1 / unitSeconds) : stamp * unitSeconds;

    // Nothing here is recorded below 10 Hz. A step of 1 may be a millisecond or a count of samples.
    private double GuessUnit(double step, ref string? warning)
    {
        if (step is > 1.001 and <= 100.1)
        {
            warning = "its time column names no unit; taking it as milliseconds";
            return 1e-3;
        }

        return step <= 0.1001 ? 1 : throw new InputException(
            name,
            Text($"has times that rise by {step:G4} in no stated unit; ")
            + $"call the column time_s, time_ms or time_us, or {GiveRate}");
    }
}
