using System.Numerics.Tensors;

namespace Auscult.Learning;

/// <summary>
/// A linear support vector machine by coordinate descent on the dual of the hinge loss. The bias is the weight
/// of a constant feature 1. Examples that stay at a bound are set aside until the rest have settled.
/// </summary>
internal static class DualDescent
{
    private const double Tolerance = 0.01;
    private const int MostVisitsToAnExample = 200;
    private const int LeastVisits = 1_000_000;

    public static (float[] Weights, float Bias) Solve(float[][] rows, float[] sides, float[] costs, SeededRandom random)
    {
        float[] weights = new float[rows[0].Length], alphas = new float[rows.Length];
        float[] squares = [.. rows.Select(row => TensorPrimitives.SumOfSquares<float>(row) + 1)];
        int[] order = [.. Enumerable.Range(0, rows.Length)];
        int active = order.Length;
        float bias = 0, upperLimit = float.MaxValue, lowerLimit = float.MinValue;
        for (long left = Math.Max(LeastVisits, (long)MostVisitsToAnExample * rows.Length); left > 0; left -= active + 1)
        {
            random.Shuffle(order.AsSpan(0, active));
            float highest = 0, lowest = 0;
            for (int k = 0; k < active; k++)
            {
                int i = order[k];
                float gradient = (sides[i] * (TensorPrimitives.Dot<float>(weights, rows[i]) + bias)) - 1;
                if ((alphas[i] == 0 && gradient > upperLimit) || (alphas[i] == costs[i] && gradient < lowerLimit))
                {
                    active--;
                    (order[k], order[active]) = (order[active], order[k]);
                    k--;
                    continue;
                }

                float alpha = Math.Clamp(alphas[i] - (gradient / squares[i]), 0, costs[i]), step = (alpha - alphas[i]) * sides[i];
                if (step != 0)
                {
                    (highest, lowest) = (Math.Max(highest, gradient), Math.Min(lowest, gradient));
                    TensorPrimitives.MultiplyAdd<float>(rows[i], step, weights, weights);
                    bias += step;
                    alphas[i] = alpha;
                }
            }

            bool settled = highest - lowest < Tolerance;
            if (settled && active == order.Length)
            {
                break;
            }

            active = settled ? order.Length : active;
            upperLimit = settled || highest == 0 ? float.MaxValue : highest;
            lowerLimit = settled || lowest == 0 ? float.MinValue : lowest;
        }

        return (weights, bias);
    }
}
