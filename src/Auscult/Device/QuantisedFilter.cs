using Auscult.Learning.Networks;

namespace Auscult.Device;

/// <summary>One output channel of a convolution in integers. One count of its sum is worth <paramref name="SumUnit"/>.</summary>
internal sealed record QuantisedFilter(sbyte[] Weights, int Bias, double SumUnit)
{
    /// <summary>An <paramref name="output"/> past the layer's last gives zeros, for padding.</summary>
    public static QuantisedFilter Of(PlacedLayer layer, float[] networkWeights, int output, double inputUnit)
    {
        int outputs = layer.Output.Channels;
        if (output >= outputs)
        {
            return new(new sbyte[layer.Depth], 0, 0);
        }

        double[] weights =
            [.. Enumerable.Range(0, layer.Depth).Select(k => (double)networkWeights[layer.FirstWeight + (k * outputs) + output])];
        double bias = networkWeights[layer.FirstBias + output] / inputUnit;

        // The unit is as fine as 8 bits allow, unless full-scale input could then overflow the sum.
        double safe = ((weights.Sum(Math.Abs) * short.MaxValue) + Math.Abs(bias)) / int.MaxValue;
        for (double unit = Math.Max(weights.Max(Math.Abs) / sbyte.MaxValue, Math.Max(safe, 1e-9)); ; unit *= 1.05)
        {
            sbyte[] rounded = Round([.. weights.Select(weight => weight / unit)], layer.Input.Channels);
            if ((rounded.Sum(weight => Math.Abs((double)weight)) * short.MaxValue) + Math.Abs(bias / unit) + 1 < int.MaxValue)
            {
                return new(rounded, (int)Math.Round(bias / unit), unit * inputUnit);
            }
        }
    }

    /// <summary>
    /// Rounds so that errors cancel. The taps of one input channel see much the same value, and all inputs lean positive,
    /// so each channel's weights, and then the whole filter, keep their sum.
    /// </summary>
    private static sbyte[] Round(double[] exact, int channels)
    {
        double[] rounded = Array.ConvertAll(exact, Math.Round);
        int[][] byChannel = [.. Enumerable.Range(0, exact.Length).GroupBy(k => k % channels).Select(taps => taps.ToArray())];
        double Shortfall(int[] taps) => taps.Sum(k => exact[k] - rounded[k]);
        void Nudge(int[] taps, int direction) => rounded[taps.MaxBy(k => (exact[k] - rounded[k]) * direction)] += direction;

        foreach (int[] taps in byChannel)
        {
            for (int left = (int)Math.Round(Shortfall(taps)); left != 0; left -= Math.Sign(left))
            {
                Nudge(taps, Math.Sign(left));
            }
        }

        // No channel is now more than a half short, so one nudge each is enough.
        int missing = (int)Math.Round(byChannel.Sum(Shortfall)), way = Math.Sign(missing);
        foreach (int[] taps in byChannel.OrderByDescending(taps => Shortfall(taps) * way).Take(Math.Abs(missing)))
        {
            Nudge(taps, way);
        }

        return Array.ConvertAll(rounded, weight => (sbyte)Math.Clamp(weight, -sbyte.MaxValue, sbyte.MaxValue));
    }
}
