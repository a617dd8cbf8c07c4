namespace Auscult.Learning.Networks;

/// <summary>
/// What is known about a stretch of steps. A label on a breath says that the sound is somewhere in it, so only the
/// highest logits answer for the stretch.
/// </summary>
/// <param name="Output">Which logit.</param>
/// <param name="From">The first step.</param>
/// <param name="To">The step after the last.</param>
/// <param name="Target">The probability that it should have.</param>
/// <param name="Weight">Its weight in the loss.</param>
/// <param name="Top">How many of the highest logits are averaged; 0 scores every step by itself.</param>
internal readonly record struct Bag(int Output, int From, int To, float Target, float Weight, int Top = 0)
{
    /// <summary>The weighted sum of the bags' binary cross-entropies.</summary>
    public static Loss LossOf(IReadOnlyList<Bag> bags, int outputs) => (logits, gradient) =>
    {
        double loss = 0;
        foreach (Bag bag in bags)
        {
            loss += (bag with { From = Math.Max(0, bag.From), To = Math.Min(bag.To, logits.Length / outputs) })
                .Score(logits, gradient, outputs);
        }

        return loss;
    };

    private double Score(ReadOnlySpan<float> logits, Span<float> gradient, int outputs)
    {
        int count = Math.Max(0, To - From), group = Math.Clamp(Top, 1, Math.Max(1, count));
        int groups = Top == 0 ? count : Math.Min(1, count);
        Span<float> falling = count <= 1024 ? stackalloc float[count] : new float[count];
        Span<int> places = count <= 1024 ? stackalloc int[count] : new int[count];
        for (int i = 0; i < count; i++)
        {
            places[i] = ((From + i) * outputs) + Output;
            falling[i] = -logits[places[i]];
        }

        if (Top > 0)
        {
            falling.Sort(places);
        }

        double loss = 0;
        for (int g = 0; g < groups; g++)
        {
            float logit = -System.Numerics.Tensors.TensorPrimitives.Sum(falling.Slice(g, group)) / group;
            loss += Weight / groups * (Math.Max(logit, 0) - (logit * Target) + Math.Log(1 + Math.Exp(-Math.Abs(logit))));
            foreach (int place in places.Slice(g, group))
            {
                gradient[place] += Weight / groups / group * ((1 / (1 + MathF.Exp(-logit))) - Target);
            }
        }

        return loss;
    }
}
