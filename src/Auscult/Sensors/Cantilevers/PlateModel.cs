using System.Numerics.Tensors;

namespace Auscult.Sensors.Cantilevers;

/// <summary>
/// The cantilever as a thin (Kirchhoff) plate of bicubic finite elements, which sees twist and bending across the width.
/// Half of it is meshed: once for the modes that are even about the centre line, and once for those that are odd.
/// </summary>
internal static class PlateModel
{
    // Elements are small next to the corner where a beam meets the plate, since the stress gathers there.
    private static readonly double[] BeamCuts = [0, 0.15, 0.75, 1], PlateCuts = [0.04, 0.18, 0.55, 1], GapCuts = [0.08, 0.35, 1];

    /// <summary>The lowest three frequencies, in hertz, rising.</summary>
    public static double[] Modes(Cantilever shape, LayerStack stack)
    {
        double[] modes = [.. HalfModes(shape, stack, even: true), .. HalfModes(shape, stack, even: false)];
        Array.Sort(modes);
        return modes.All(double.IsFinite)
            ? modes[..3]
            : throw Check.Wrong($"this cantilever's sizes differ too much for the plate model; check their units");
    }

    private static double[] HalfModes(Cantilever shape, LayerStack stack, bool even)
    {
        // In units of the cantilever's length, so that deflections and slopes are of one size.
        double length = shape.Length.InMetres, step = shape.BeamLength.InMetres / length,
            half = shape.Width.InMetres / 2 / length;
        double strip = shape.Beams * shape.BeamWidth.InMetres / 2 / length;
        bool plain = strip > half * 0.999;
        double[] xs = step > 0.999
            ? [0, 0.05, 0.2, 0.45, 0.7, 1]
            : [.. BeamCuts.Select(c => c * step), .. PlateCuts.Select(c => double.Lerp(step, 1, c))];
        double[] ys = plain ? [0, half / 2, half * 0.85, half] : [0, strip, .. GapCuts.Select(c => double.Lerp(strip, half, c))];
        if (shape.Beams == 2 && !plain)
        {
            ys = [.. ys.Reverse().Select(y => half - y)];
        }

        Laminate? SectionAt(int i, int j) => i < 0 || j < 0 || i >= xs.Length - 1 || j >= ys.Length - 1 ? null
            : step <= 0.999 && i >= BeamCuts.Length - 1 ? stack.Plate
            : plain || j == (shape.Beams == 2 ? ys.Length - 2 : 0) ? stack.Beam : null;

        // Each node has w, w_y, w_x and w_xy. The root is held, and the centre line by symmetry.
        int[,] unknown = new int[2 * xs.Length, 2 * ys.Length];
        int count = 0;
        for (int node = 0; node < xs.Length * ys.Length; node++)
        {
            var (i, j) = Math.DivRem(node, ys.Length);
            bool present =
                i > 0 && (SectionAt(i, j) ?? SectionAt(i - 1, j) ?? SectionAt(i, j - 1) ?? SectionAt(i - 1, j - 1)) is not null;
            for (int k = 0; k < 4; k++)
            {
                unknown[(2 * i) + (k / 2), (2 * j) + (k % 2)] = present && !(j == 0 && k % 2 == (even ? 1 : 0)) ? count++ : -1;
            }
        }

        BandMatrix stiffness = new(count, (4 * ys.Length) + 7), mass = new(count, (4 * ys.Length) + 7);
        Hermite[] across = [.. ys.Skip(1).Select((y, j) => new Hermite(y - ys[j]))];
        for (int i = 0; i < xs.Length - 1; i++)
        {
            var along = new Hermite(xs[i + 1] - xs[i]);
            for (int j = 0; j < across.Length; j++)
            {
                if (SectionAt(i, j) is { } section)
                {
                    int[] places = [.. Enumerable.Range(0, 16).Select(k => unknown[(2 * i) + (k / 4), (2 * j) + (k % 4)])];
                    AddElement(stiffness, mass, places, along, across[j], section);
                }
            }
        }

        return [.. LowestTwo(stiffness, mass).Select(value => Math.Sqrt(value) / (2 * Math.PI * length * length))];
    }

    private static void AddElement(BandMatrix stiffness, BandMatrix mass, int[] places, Hermite x, Hermite y, Laminate section)
    {
        double poisson = section.Poisson, rigidity = section.Stiffness / (1 - (poisson * poisson));
        for (int a = 0; a < 16; a++)
        {
            for (int b = 0; b < 16; b++)
            {
                if (places[b] < 0 || places[b] > places[a])
                {
                    continue;
                }

                int xab = (a & 12) + (b >> 2), xba = (b & 12) + (a >> 2), yab = ((a & 3) * 4) + (b & 3),
                    yba = ((b & 3) * 4) + (a & 3);
                double bending = (x.Curves[xab] * y.Values[yab]) + (x.Values[xab] * y.Curves[yab]);
                double coupling = (x.CurveByValue[xab] * y.CurveByValue[yba]) + (x.CurveByValue[xba] * y.CurveByValue[yab]);
                double twist = 2 * (1 - poisson) * x.Slopes[xab] * y.Slopes[yab];
                stiffness[places[a], places[b]] += rigidity * (bending + (poisson * coupling) + twist);
                mass[places[a], places[b]] += section.MassPerArea * x.Values[xab] * y.Values[yab];
            }
        }
    }

    /// <summary>The two lowest eigenvalues, by Lanczos's method on K⁻¹M.</summary>
    private static double[] LowestTwo(BandMatrix stiffness, BandMatrix mass)
    {
        const int Steps = 8;
        stiffness.Factor();
        var basis = new List<(double[] Vector, double[] Weighted)>();
        double[] diagonal = new double[Steps], beside = new double[Steps];
        double[] next = [.. Enumerable.Range(0, mass.Size).Select(i => 1 + Math.Sin(i))];
        for (int step = 0; step < Steps; step++)
        {
            double[] weighted = new double[mass.Size];
            mass.Multiply(next, weighted);
            beside[step] = Math.Sqrt(TensorPrimitives.Dot<double>(next, weighted));
            TensorPrimitives.Divide(next, beside[step], next);
            TensorPrimitives.Divide(weighted, beside[step], weighted);
            basis.Add((next, weighted));
            next = [.. weighted];
            stiffness.Solve(next);
            diagonal[step] = TensorPrimitives.Dot<double>(next, weighted);
            foreach (var (vector, weights) in basis)
            {
                TensorPrimitives.MultiplyAdd(vector, -TensorPrimitives.Dot<double>(next, weights), next, next);
            }
        }

        return [1 / Largest(diagonal, beside, 1), 1 / Largest(diagonal, beside, 2)];
    }

    /// <summary>The nth largest eigenvalue of a positive tridiagonal matrix, by counting the signs of its pivots.</summary>
    private static double Largest(double[] diagonal, double[] beside, int nth)
    {
        double low = 0, high = diagonal.Sum();
        for (int round = 0; round < 50; round++)
        {
            double middle = (low + high) / 2, pivot = double.PositiveInfinity;
            int above = 0;
            for (int i = 0; i < diagonal.Length; i++)
            {
                pivot = diagonal[i] - middle - (beside[i] * beside[i] / pivot);
                above += pivot > 0 ? 1 : 0;
            }

            (low, high) = above >= nth ? (middle, high) : (low, middle);
        }

        return high;
    }
}
