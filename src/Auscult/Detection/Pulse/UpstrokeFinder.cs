using System.Numerics.Tensors;

namespace Auscult.Detection.Pulse;

/// <summary>Takes the drift out of a window of slope, turns it the right way up and lists its rises.</summary>
internal sealed class UpstrokeFinder
{
    public const int MostUpstrokes = 96;

    private const int DriftReach = 47, PolarityBlock = 128, MostSmoothing = 4;
    private const float PolarityMemory = 0.9f, LevelVote = 0.3f, VotesToFlip = 1;
    private const float SmoothingPeriods = 0.05f, LeastWeight = 0.05f;

    // A rise this many times stronger than all around it is a knock, or the end of a dropout.
    private const float Jolt = 6;

    private readonly float[] once = new float[BeatTracker.Window], twice = new float[BeatTracker.Window];
    private float polarityVotes;

    /// <summary>1 if the pulse points up, -1 if it points down.</summary>
    public int Polarity { get; private set; }

    /// <summary>Changes <paramref name="slope"/> in place, and returns how many rises it wrote.</summary>
    public int Find(Span<float> slope, ReadOnlySpan<float> floors, float period, Span<Upstroke> found)
    {
        MovingMean(slope, DriftReach, once);
        MovingMean(once.AsSpan(0, slope.Length), DriftReach, twice);
        TensorPrimitives.Subtract(slope, twice.AsSpan(0, slope.Length), slope);
        polarityVotes = (PolarityMemory * polarityVotes) + Vote(slope);

        // A wave that looks the same both ways up must not flip back and forth.
        Polarity = Polarity == 0 ? (polarityVotes < -0.1f ? -1 : 1)
            : Polarity * polarityVotes < -VotesToFlip ? -Polarity : Polarity;
        if (Polarity < 0)
        {
            TensorPrimitives.Negate(slope, slope);
        }

        // A slow pulse has little above 5 Hz, so it can be smoothed more.
        MovingMean(slope, Math.Min(MostSmoothing, (int)(SmoothingPeriods * period)), once);
        once.AsSpan(0, slope.Length).CopyTo(slope);
        int count = List(slope, floors, found);
        return Weigh(found[..count], slope.Length, Math.Max(2.2f * BeatTracker.RateHz, 1.5f * period));
    }

    private static void MovingMean(ReadOnlySpan<float> input, int reach, Span<float> mean)
    {
        double sum = 0;
        for (int i = 0, from = 0, to = 0; i < input.Length; i++)
        {
            while (to < input.Length && to <= i + reach)
            {
                sum += input[to++];
            }

            if (from < i - reach)
            {
                sum -= input[from++];
            }

            mean[i] = (float)(sum / (to - from));
        }
    }

    /// <summary>
    /// A pulse rises faster than it falls, and its peaks are narrower than its troughs. Each block has one vote.
    /// </summary>
    private float Vote(ReadOnlySpan<float> slope)
    {
        float votes = 0;
        for (; slope.Length >= PolarityBlock; slope = slope[PolarityBlock..])
        {
            Span<float> level = once.AsSpan(0, PolarityBlock);
            float sum = 0;
            for (int i = 0; i < level.Length; i++)
            {
                level[i] = sum += slope[i];
            }

            votes += Lopsidedness(slope[..PolarityBlock]) + (LevelVote * Lopsidedness(level));
        }

        return votes;
    }

    /// <summary>From -1 to 1: the share of the variance that lies above the mean, less the share below.</summary>
    private static float Lopsidedness(ReadOnlySpan<float> values)
    {
        double mean = TensorPrimitives.Sum(values) / values.Length, signed = 0, total = 0;
        foreach (float value in values)
        {
            double off = value - mean;
            signed += off * Math.Abs(off);
            total += off * off;
        }

        return total > 0 ? (float)(signed / total) : 0;
    }

    private static int List(ReadOnlySpan<float> slope, ReadOnlySpan<float> floors, Span<Upstroke> found)
    {
        int count = 0, foot = 0, top = 0;
        float height = 0;
        for (int i = 1; i < slope.Length && count < found.Length; i++)
        {
            if (slope[i] > 0)
            {
                if (height == 0)
                {
                    (foot, top) = (i - 1, i);
                }

                top = slope[i] > slope[top] ? i : top;
                height += slope[i];
            }
            else if (height > 0)
            {
                float before = slope[top - 1], at = slope[top], after = slope[top + 1];
                if (height > Math.Max(floors[top / BeatTracker.Cell], floors[(i - 1) / BeatTracker.Cell]) && at > before)
                {
                    found[count++] = new Upstroke
                    {
                        Foot = foot,
                        Index = top,
                        Steepest = top + (0.5f * (after - before) / (at - before + (at - after))),
                        Peak = i - (slope[i] / (slope[i] - slope[i - 1])),
                        Strength = MathF.Sqrt(height) * MathF.Sqrt(at),
                    };
                }

                height = 0;
            }
        }

        return count;
    }

    /// <summary>Compares each rise with the weaker of its two sides, so that a jolt or a change of gain hides no beat.</summary>
    private static int Weigh(Span<Upstroke> rises, int length, float reach)
    {
        for (int i = 0; i < rises.Length; i++)
        {
            int index = rises[i].Index;
            float before = 0, after = 0;
            for (int j = i - 1; j >= 0 && index - rises[j].Index <= reach; j--)
            {
                before = Math.Max(before, rises[j].Strength);
            }

            for (int j = i + 1; j < rises.Length && rises[j].Index - index <= reach; j++)
            {
                after = Math.Max(after, rises[j].Strength);
            }

            bool cut = index < reach || index + reach > length || before == 0 || after == 0;
            float usual = cut ? Math.Max(before, after) : Math.Min(before, after);
            bool jolt = usual > 0 && rises[i].Strength > Jolt * Math.Max(before, after);
            rises[i].Weight = jolt ? 0 : rises[i].Strength / Math.Max(usual, rises[i].Strength);
        }

        int kept = 0;
        foreach (Upstroke rise in rises)
        {
            if (rise.Weight >= LeastWeight)
            {
                rises[kept++] = rise;
            }
        }

        return kept;
    }
}
