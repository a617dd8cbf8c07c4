using System.Xml.Linq;
using Auscult.Reports;

namespace Auscult.Tests.Reports;

public class PageTests
{
    private const string Markup = "<img src=x onerror=alert(1)> & \"é\"";
    private static readonly double[] Hertz = [20, 50, 100, 200, 500, 1000, 2000];

    private static Plot[] Plots() =>
    [
        new Plot(Markup, "Frequency (Hz)", "Gain (dB)") { LogX = true }
            .Line(Hertz, Hertz.Select(f => Math.Log(f)), "a\u0001b", markers: true)
            .Band(Hertz, Hertz.Select(f => Math.Log(f) - 1), Hertz.Select(f => Math.Log(f) + 1), "a\u0001b")
            .Scatter(Hertz, [1, 2, double.NaN, 3, double.PositiveInfinity, 2, 1], "dots")
            .Intervals([20, 50], [0, 1], [2, 3], "dots").MarkX(300, "corner").MarkY(5, "limit").ShadeX(600, 900),
        Plot.Confusion(
            "Confusion", ["cough", "throat_clearing", "deep_breath"], new[,] { { 907, 1, 0 }, { 2, 5, 1 }, { 0, 0, 0 } }),
        new Plot("Bars", "", "Count") { CategoriesX = ["one", "two"] }.Bars([0, 1], [3, 5]),
        new Plot("Empty", "x", "y") { LogY = true }.Line([], []),
    ];

    [Fact]
    public void Panels_are_one_well_formed_drawing_with_text_as_text_and_no_name_used_twice()
    {
        var elements = XDocument.Parse(Plot.Panels(Plots())).Descendants().ToList();
        string[] texts = [.. elements.Where(element => element.Name.LocalName == "text").Select(element => element.Value)];

        Assert.Superset(new HashSet<string> { Markup, "a b", "907", "500", "two" }, texts.ToHashSet());
        Assert.Distinct(elements.Attributes("id").Select(id => id.Value));
    }

    [SkippableFact]
    public void A_page_shows_names_as_text_and_plays_its_clips()
    {
        using var scratch = new Scratch();
        string path = scratch["page.html"];
        new HtmlPage(Markup, Markup).Tiles(("12", Markup), ("0.5", "share")).Section(Markup).Note(Markup).Facts((Markup, Markup))
            .Table(new ResultTable("name", "value:F2").Add(Markup, 0.5)).Figure(Plot.Panels(Plots()), Markup)
            .Clip(Markup, [.. Enumerable.Range(0, 2000).Select(i => MathF.Sin(i))], 4000).Save(path);

        using var browser = new Browser();
        browser.Open(path);

        Assert.Equal(Markup, browser.Find("td").Text);
        Assert.Empty(browser.All("img"));
        Assert.Equal(
            0.5, browser.Evaluate("(audio => audio.play().then(() => audio.duration))(document.querySelector('audio'))"));
        Assert.Empty(browser.Errors());
    }
}
