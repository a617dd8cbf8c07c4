using System.Globalization;

namespace Auscult.Formats.Tables;

/// <summary>Settles a table's rate, then follows its stamps row by row to find where rows are missing.</summary>
internal sealed class TimeLine
{
    private const string Remedy = "give the rate with --rate";

    private readonly string name;
    private readonly StampFit? fit;
    private readonly double unitSeconds;
    private readonly bool rateWasGiven;
    private readonly double origin;
    private double last = double.NaN;
    private long rowsSinceLast;
    private long changes;
    private double lag;
    private double drift;
    private double missingFrames;

    public TimeLine(string name, SignalColumns columns, IReadOnlyList<double> firstStamps, double? givenRateHz)
    {
        (this.name, rateWasGiven) = (name, givenRateHz is not null);
        fit = StampFit.Of(firstStamps);
        origin = columns.IsClock ? -firstStamps.FirstOrDefault(double.IsFinite) : 0;
        double? statedUnit = columns.IsClock ? 1 : columns.Time?.Unit is { Quantity: Quantity.Time } unit ? unit.Size : null;
        if (fit is null)
        {
            RateHz = givenRateHz ?? columns.StatedRateHz ?? throw new InputException(
                name, columns.Time is null ? $"has no time column, so its sample rate is unknown; {Remedy}"
                    : $"has time stamps that do not increase, so its sample rate is unknown; {Remedy}");
            (origin, unitSeconds) = (columns.StartSeconds, 1);
            return;
        }

        double? known = givenRateHz ?? (statedUnit is null ? columns.StatedRateHz : null);
        unitSeconds = statedUnit
            ?? (known is { } hz ? Math.Pow(1000, Math.Round(Math.Log(1 / (hz * fit.Step), 1000))) : GuessUnit(fit.Step));
        RateHz = fit.RateHz(unitSeconds);
        if (known is { } rateHz && !(Math.Abs((RateHz / rateHz) - 1) <= 0.01))
        {
            Warning = Text($"its time stamps give {RateHz:G6} Hz; ignoring them for the stated {rateHz:G6} Hz");
            (fit, origin) = (null, 0);
        }

        RateHz = known ?? RateHz;
    }

    public double RateHz { get; }

    /// <summary>What was guessed or looks wrong, if anything.</summary>
    public string? Warning { get; private set; }

    /// <summary>The time in seconds of the row last given to <see cref="Advance"/>.</summary>
    public double Seconds { get; private set; }

    /// <summary>
    /// Takes the next row's stamp, NaN if it has none, and gives the number of rows that are missing before it.
    /// </summary>
    public long Advance(double stamp, long line)
    {
        if (fit is null || (double.IsNaN(stamp) && double.IsNaN(last)))
        {
            Seconds = origin + (rowsSinceLast++ / RateHz);
            return 0;
        }

        rowsSinceLast++;
        Seconds = double.IsNaN(stamp) ? InSeconds(last) + (rowsSinceLast / RateHz) : InSeconds(stamp);
        if (double.IsNaN(stamp) || stamp == last)
        {
            return 0;
        }

        double step = 1 / (RateHz * unitSeconds), allowed = StampFit.Allowed(fit.Tolerance, step, rowsSinceLast);
        double late = changes++ < (fit.Repeats ? 2 : 1) ? 0 : stamp - last - (step * rowsSinceLast);
        if (last - stamp > allowed)
        {
            late = rateWasGiven ? 0 : throw new InputException(
                name, $"line {line}: time runs backwards; sort or split the file, or {Remedy} to take the rows as they come");
        }

        (last, rowsSinceLast) = (stamp, 0);

        // Early stamps are remembered for a while, so that rounding and jitter cancel and are not filled as gaps.
        lag = (0.99 * lag) + late;
        double missing = late > allowed ? Math.Max(0, Math.Round(lag / step)) : 0;
        lag -= missing * step;
        drift += late - (missing * step);
        if (Math.Abs(drift) > Math.Max(0.5 / unitSeconds, 4 * allowed))
        {
            Warning ??= Text($"line {line}: the rows are not evenly spaced, so times stray by over 0.5 s from the stamps");
        }

        missingFrames += missing;
        return missingFrames <= Limits.MissingFrames && missing / RateHz <= 86400 ? (long)missing : throw new InputException(
            name, Text(
                $"line {line}: time jumps by {late * unitSeconds:G6} s, past the limit for gaps; correct or split the file"));
    }

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    // Dividing keeps 8 ms at exactly the double nearest 0.008.
    private double InSeconds(double stamp) => origin != 0 ? Math.Round(stamp + origin, 7)
        : unitSeconds < 1 ? stamp / Math.Round(1 / unitSeconds) : stamp * unitSeconds;

    // Nothing here is recorded below 10 Hz. A step of 1 may be a millisecond or a count of samples.
    private double GuessUnit(double step)
    {
        if (step is > 1.001 and <= 100.1)
        {
            Warning = "its time column names no unit; taking it as milliseconds";
            return 1e-3;
        }

        return step <= 0.1001 ? 1 : throw new InputException(
            name, Text(
                $"has times that rise by {step:G4} in no stated unit; call the column time_s, time_ms or time_us, or {Remedy}"));
    }
}
