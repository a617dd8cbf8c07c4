using System.Globalization;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;

namespace Auscult.Reports;

/// <summary>The look of every plot, and its way into SVG.</summary>
internal static class PlotSvg
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1c2733");
    public static readonly OxyColor Muted = OxyColor.Parse("#5b6b7a");
    public static readonly OxyColor Pale = OxyColor.Parse("#f1f6fa");
    public static readonly OxyColor Deep = OxyColor.Parse("#08508a");
    private static readonly OxyColor Rule = OxyColor.Parse("#e3e8ed");

    public static string Render(IReadOnlyList<Plot> plots, int columns, int width, int height)
    {
        columns = Math.Clamp(columns, 1, Math.Max(1, plots.Count));
        (int wide, int high) = (columns * width, (plots.Count + columns - 1) / columns * height);
        string name = Html.Escape(Printable(string.Join("; ", plots.Select(plot => plot.Title)))!);
        var svg = new StringBuilder();
        svg.Append(CultureInfo.InvariantCulture, $"""<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}" """)
            .Append(CultureInfo.InvariantCulture, $"""viewBox="0 0 {wide} {high}" role="img" aria-label="{name}">""")
            .Append("""<rect width="100%" height="100%" fill="white"/>""");
        for (int i = 0; i < plots.Count; i++)
        {
            (int left, int top) = (i % columns * width, i / columns * height);
            svg.Append(CultureInfo.InvariantCulture, $"""<g transform="translate({left} {top})">""")
                .Append(Panel(plots[i].ToModel(width), width, height))
                .Append("</g>");
        }

        return svg.Append("</svg>\n").ToString();
    }

    public static PlotModel EmptyModel(string title) => new()
    {
        Title = title.Length == 0 ? null : Printable(title),
        TitleFontSize = 14,
        ClipTitle = false,
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Arial",
        DefaultFontSize = 12,
        TextColor = Ink,
        PlotAreaBorderColor = OxyColor.Parse("#b8c2cc"),
        PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        Padding = new OxyThickness(10, 10, 18, 10),
    };

    public static Axis Axis(
        AxisPosition side, string label, bool logarithmic, (double Low, double High) range, IReadOnlyList<string>? names,
        int width)
    {
        Axis axis = names is not null ? NamedAxis(side, names, width) : logarithmic ? new RoundLogAxis() : new LinearAxis();
        (axis.Position, axis.Title, axis.TextColor) = (side, label.Length == 0 ? null : Printable(label), Muted);
        (axis.TickStyle, axis.AxisTitleDistance, axis.ClipTitle) = (TickStyle.None, 8, false);
        if (names is null)
        {
            (axis.Minimum, axis.Maximum) = range;
            (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Rule);
            axis.MinimumPadding = axis.MaximumPadding = side == AxisPosition.Left ? 0.04 : 0.02;
            axis.IntervalLength = side == AxisPosition.Left ? 40 : 60;
            axis.LabelFormatter = value =>
                (Math.Abs(value) < 1e-13 && !logarithmic ? 0 : value).ToString("G6", CultureInfo.InvariantCulture);
        }

        return axis;
    }

    /// <summary>XML cannot hold control characters, and names from files can.</summary>
    public static string? Printable(string? text) =>
        text is null ? null : string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) ? " " : rune.ToString()));

    private static LinearAxis NamedAxis(AxisPosition side, IReadOnlyList<string> names, int width)
    {
        const int PixelsPerLetter = 7;
        bool upright = side == AxisPosition.Left;
        int shown = names.Count(name => name.Length > 0);
        bool crowded = names.Select(name => name.Length).DefaultIfEmpty().Max() * PixelsPerLetter * shown > width * 0.75;
        return new()
        {
            Minimum = -0.5,
            Maximum = Math.Max(1, names.Count) - 0.5,
            MajorStep = 1,
            MinorStep = 1,
            StartPosition = upright ? 1 : 0,
            EndPosition = upright ? 0 : 1,
            Angle = crowded && !upright ? -40 : 0,
            LabelFormatter = value => Printable(names.ElementAtOrDefault((int)Math.Round(value))) ?? "",
        };
    }

    private static string Panel(PlotModel model, int width, int height)
    {
        var exporter = new SvgExporter
        {
            Width = width,
            Height = height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new RoomyText(),
        };
        string svg = exporter.ExportToString(model);
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"cannot draw the plot '{model.Title}': {failure.Message}", failure);
        }

        // OxyPlot numbers its clip paths from 1 in every drawing, and the drawings of a page share one set of names.
        string prefix = $"clip{SeededRandom.Hash(svg):x}-";
        return svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("id=\"clipPath", $"id=\"{prefix}", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{prefix}", StringComparison.Ordinal)
            .Replace("font-family=\"Arial\"", "font-family=\"Arial,Helvetica,sans-serif\"", StringComparison.Ordinal);
    }

    /// <summary>OxyPlot measures text narrower than browsers draw it, which would cut off legends and labels.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new((size.Width * 1.25) + 2, size.Height * 1.1);
        }
    }

    /// <summary>Ticks at 1, 2 and 5 times a power of ten, where OxyPlot would put one a decade.</summary>
    private sealed class RoundLogAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            double decades = Math.Log10(ActualMaximum / ActualMinimum);
            if (decades is not (> 0.3 and < 4))
            {
                base.GetTickValues(out majorLabelValues, out majorTickValues, out minorTickValues);
                return;
            }

            double[] steps = decades < 1 ? [1, 1.5, 2, 3, 4, 5, 6, 8] : [1, 2, 5];
            majorLabelValues = majorTickValues =
            [
                .. Enumerable.Range((int)Math.Floor(Math.Log10(ActualMinimum)), 6)
                    .SelectMany(power => steps.Select(step => step * Math.Pow(10, power)))
                    .Where(value => value >= ActualMinimum * 0.999 && value <= ActualMaximum * 1.001),
            ];
            minorTickValues = [];
        }
    }
}
