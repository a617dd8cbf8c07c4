namespace Auscult.Sensors.Cantilevers;

/// <summary>Where the cantilevers lie on the die: in two rows that point at each other, with their roots at its edges.</summary>
internal sealed class DieLayout
{
    /// <summary>The slit around each cantilever, as in the paper.</summary>
    public const double GapMetres = 20e-6;

    private const double FrameMm = 0.8, BetweenMm = 0.4;

    public DieLayout(IReadOnlyList<Cantilever> shapes)
    {
        Cantilever[][] rows = [.. shapes.Chunk((shapes.Count + 1) / 2)];
        WidthMm = rows.Max(row => row.Sum(shape => shape.Width.InMillimetres + BetweenMm)) - BetweenMm + (2 * FrameMm);
        HeightMm = rows.Sum(row => row.Max(shape => shape.Length.InMillimetres) + BetweenMm) - BetweenMm + (2 * FrameMm);
        Places = [.. rows.SelectMany((row, r) => row.Select((shape, i) => (
            shape, FrameMm + row.Take(i).Sum(left => left.Width.InMillimetres + BetweenMm), r == 0 ? FrameMm : HeightMm - FrameMm,
            1 - (2 * r))))];
    }

    public double WidthMm { get; }

    public double HeightMm { get; }

    /// <summary>The left end of each root, and 1 if the cantilever points down the page or −1 if up.</summary>
    public (Cantilever Shape, double LeftMm, double RootMm, int Direction)[] Places { get; }
}
