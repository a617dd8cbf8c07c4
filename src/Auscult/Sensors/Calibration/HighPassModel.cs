using System.Numerics;
using Auscult.Formats;

namespace Auscult.Sensors.Calibration;

/// <summary>
/// A microphone's loss of low frequencies. With s = jf / corner, the first order is gain · s / (s + 1): one leak or coupling
/// capacitor. The second is gain · s² / (s² + s / Q + 1): two of them, or a resonance.
/// </summary>
/// <param name="Gain">The amplitude far above the corner, in the table's unit.</param>
/// <param name="CornerHz">The corner frequency.</param>
/// <param name="Q">The quality factor of a second-order model; null for the first order.</param>
public sealed record HighPassModel(double Gain, double CornerHz, double? Q = null)
{
    private const int GridSteps = 12, Refinements = 10;

    /// <summary>The complex response; its phase leads.</summary>
    public Complex ResponseAt(double hertz)
    {
        var s = new Complex(0, hertz / CornerHz);
        return Gain * (Q is { } q ? s * s / ((s * s) + (s / q) + 1) : s / (s + 1));
    }

    /// <summary>Least squares in log amplitude. The second order is taken only where it halves the error.</summary>
    internal static HighPassModel Fit(IReadOnlyList<FrequencyPoint> points)
    {
        var (first, firstError) = Search(points, secondOrder: false);
        if (points.Count < 4 || firstError < 0.002)
        {
            return first;
        }

        var (second, secondError) = Search(points, secondOrder: true);
        return secondError < firstError / 2 ? second : first;
    }

    /// <summary>A grid over log corner and log Q that closes in on its best point.</summary>
    private static (HighPassModel Model, double Error) Search(IReadOnlyList<FrequencyPoint> points, bool secondOrder)
    {
        double lowHz = points[0].FrequencyHz / 1000, highHz = points[^1].FrequencyHz * 4;
        (double corner, double q) = (Math.Log(lowHz * highHz) / 2, Math.Log(0.5));
        (double cornerStep, double qStep) = (Math.Log(highHz / lowHz) / 2 / GridSteps, Math.Log(10) / GridSteps);
        (HighPassModel Model, double Error) best = (new(1, lowHz), double.MaxValue);
        for (int round = 0, qSteps = secondOrder ? GridSteps : 0; round < Refinements; round++, cornerStep /= 3, qStep /= 3)
        {
            for (int i = -GridSteps; i <= GridSteps; i++)
            {
                for (int j = -qSteps; j <= qSteps; j++)
                {
                    double hertz = Math.Clamp(Math.Exp(corner + (i * cornerStep)), lowHz, highHz);
                    var tried = Scale(new(1, hertz, secondOrder ? Math.Clamp(Math.Exp(q + (j * qStep)), 0.05, 5) : null), points);
                    best = tried.Error < best.Error ? tried : best;
                }
            }

            (corner, q) = (Math.Log(best.Model.CornerHz), Math.Log(best.Model.Q ?? 1));
        }

        return best;
    }

    private static (HighPassModel Model, double Error) Scale(HighPassModel unit, IReadOnlyList<FrequencyPoint> points)
    {
        double sum = 0, squares = 0;
        foreach (FrequencyPoint point in points)
        {
            double error = Math.Log(point.Amplitude / unit.ResponseAt(point.FrequencyHz).Magnitude);
            (sum, squares) = (sum + error, squares + (error * error));
        }

        double mean = sum / points.Count;
        return (unit with { Gain = Math.Exp(mean) }, Math.Sqrt(Math.Max(0, (squares / points.Count) - (mean * mean))));
    }
}
