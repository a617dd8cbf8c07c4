namespace Auscult.Reports;

/// <summary>Colours that stay apart for readers with the common kinds of colour blindness.</summary>
internal static class Palette
{
    private static readonly string[] Colours =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6f4bb8", "#8c6d31", "#a01a4d", "#5b6b7a"];

    public static string At(int index) => Colours[index % Colours.Length];
}
