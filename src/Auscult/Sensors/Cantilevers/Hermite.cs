namespace Auscult.Sensors.Cantilevers;

/// <summary>Integrals of products of the four cubic Hermite shapes N along one side of an element, as 4 × 4 matrices.</summary>
internal sealed class Hermite
{
    public Hermite(double size)
    {
        foreach (var (x, weight) in GaussPoints)
        {
            double x2 = x * x, x3 = x2 * x, w = weight * size;
            ReadOnlySpan<double> n = [1 - (3 * x2) + (2 * x3), size * (x - (2 * x2) + x3), (3 * x2) - (2 * x3), size * (x3 - x2)];
            ReadOnlySpan<double> slope = [6 * (x2 - x) / size, 1 - (4 * x) + (3 * x2), 6 * (x - x2) / size, (3 * x2) - (2 * x)];
            double edge = ((12 * x) - 6) / (size * size);
            ReadOnlySpan<double> curve = [edge, ((6 * x) - 4) / size, -edge, ((6 * x) - 2) / size];
            for (int i = 0; i < 16; i++)
            {
                Values[i] += w * n[i / 4] * n[i % 4];
                Slopes[i] += w * slope[i / 4] * slope[i % 4];
                Curves[i] += w * curve[i / 4] * curve[i % 4];
                CurveByValue[i] += w * curve[i / 4] * n[i % 4];
            }
        }
    }

    /// <summary>Four-point Gauss quadrature on 0 to 1: exact for a product of two cubics.</summary>
    public static (double Place, double Weight)[] GaussPoints { get; } =
    [
        (0.0694318442029737, 0.1739274225687269), (0.3300094782075719, 0.3260725774312731),
        (0.6699905217924281, 0.3260725774312731), (0.9305681557970263, 0.1739274225687269),
    ];

    /// <summary>∫ N N.</summary>
    public double[] Values { get; } = new double[16];

    /// <summary>∫ N′ N′.</summary>
    public double[] Slopes { get; } = new double[16];

    /// <summary>∫ N″ N″.</summary>
    public double[] Curves { get; } = new double[16];

    /// <summary>∫ N″ N.</summary>
    public double[] CurveByValue { get; } = new double[16];
}
