namespace Auscult.Formats.Tables;

/// <summary>The even step behind time stamps that are rounded, repeated, jittery or broken by gaps, in their own unit.</summary>
/// <param name="Step">The time from one row to the next.</param>
/// <param name="Tolerance">How late a stamp may be before rows count as missing.</param>
/// <param name="Uncertainty">How far the step may be off, as a share of it.</param>
/// <param name="Repeats">Whether rows usually share a stamp.</param>
internal sealed record StampFit(double Step, double Tolerance, double Uncertainty, bool Repeats)
{
    /// <summary>Null if the stamps do not advance. NaN is a row without a stamp.</summary>
    public static StampFit? Of(IReadOnlyList<double> stamps)
    {
        // Only the first row with each stamp tells when that time was reached.
        List<(int Row, double Time)> marks = [];
        for (int row = 0; row < stamps.Count; row++)
        {
            if (!double.IsNaN(stamps[row]) && (marks.Count == 0 || stamps[row] != marks[^1].Time))
            {
                marks.Add((row, stamps[row]));
            }
        }

        // The recording may have begun part of the way through its first stamp.
        bool repeats = stamps.Count > 1.5 * marks.Count;
        if (repeats && marks.Count > 2)
        {
            marks.RemoveAt(0);
        }

        double[] Slopes(int span) =>
            Sorted(marks.Count - span, i => (marks[i + span].Time - marks[i].Time) / (marks[i + span].Row - marks[i].Row));
        if (marks.Count < 2)
        {
            return null;
        }

        double[] single = Slopes(1);
        double typical = Quantile(single, 0.5), step = Quantile(Slopes(Math.Clamp(marks.Count / 16, 1, 512)), 0.5);
        if (!(step > 0 && double.IsFinite(step)))
        {
            return null;
        }

        double tolerance = typical / 2;
        bool isGrid = !repeats && Quantile(single, 0.01) > 0.7 * typical && Quantile(single, 0.95) < 1.4 * typical
            && step < 1.5 * typical;
        if (isGrid)
        {
            step = typical;
        }
        else
        {
            double[] errors = Sorted(marks.Count - 1, i => Math.Abs(Lateness(marks[i], marks[i + 1], step)));
            bool inBursts = typical < step / 2;
            tolerance = Math.Max(1.5 * step, inBursts ? 1.5 * Quantile(errors, 0.999) : 3 * Quantile(errors, 0.9));
        }

        return Refine(marks, step, tolerance, repeats);
    }

    /// <summary>The rate with the fewest digits that the stamps allow: 125 rather than 124.99997.</summary>
    public double RateHz(double unitSeconds)
    {
        double rateHz = 1 / (Step * unitSeconds);
        for (int decimals = 0; decimals < 10; decimals++)
        {
            if (Math.Abs(Math.Round(rateHz, decimals) - rateHz) <= Uncertainty * rateHz)
            {
                return Math.Round(rateHz, decimals);
            }
        }

        return rateHz;
    }

    private static double Lateness((int Row, double Time) from, (int Row, double Time) to, double step) =>
        to.Time - from.Time - (step * (to.Row - from.Row));

    // One least-squares slope over all the stretches between gaps, each with its own offset.
    private static StampFit Refine(List<(int Row, double Time)> marks, double step, double tolerance, bool repeats)
    {
        double rowSquares = 0, products = 0, lateSquares = 0, longest = 1;
        for (int from = 0, to = 1; from < marks.Count; from = to++)
        {
            while (to < marks.Count
                && Math.Abs(Lateness(marks[to - 1], marks[to], step)) <= Allowed(
                    tolerance, step, marks[to].Row - marks[to - 1].Row))
            {
                to++;
            }

            double count = to - from, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
            for (int i = from; i < to; i++)
            {
                double row = marks[i].Row - marks[from].Row, late = Lateness(marks[from], marks[i], step);
                (x, y, xx, xy, yy) = (x + row, y + late, xx + (row * row), xy + (row * late), yy + (late * late));
            }

            rowSquares += xx - (x * x / count);
            products += xy - (x * y / count);
            lateSquares += yy - (y * y / count);
            longest = Math.Max(longest, marks[to - 1].Row - marks[from].Row);
        }

        double correction = rowSquares > 0 ? products / rowSquares : 0;
        double scatter = Math.Sqrt(Math.Max(0, lateSquares - (correction * products)) / marks.Count);
        return new(step + correction, tolerance, Math.Clamp(2 * scatter / (longest * step), 1e-7, 1e-3), repeats);
    }

    /// <summary>After a repeated stamp, the next can be a whole row late by rounding alone.</summary>
    public static double Allowed(double tolerance, double step, long rows) =>
        rows > 1 ? Math.Max(tolerance, 1.5 * step) : tolerance;

    private static double[] Sorted(int count, Func<int, double> value)
    {
        // A few thousand, spread by a prime so as not to fall in step with a pattern, give the quantiles.
        double[] values =
            [.. Enumerable.Range(0, Math.Min(count, 8192)).Select(i => value(count <= 8192 ? i : (int)(i * 1_000_003L % count)))];
        Array.Sort(values);
        return values;
    }

    private static double Quantile(double[] sorted, double share) => sorted[(int)(share * (sorted.Length - 1))];
}
