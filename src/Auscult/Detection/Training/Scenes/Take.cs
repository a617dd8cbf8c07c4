namespace Auscult.Detection.Training.Scenes;

/// <summary>What the loudness of a take says about one tick of it.</summary>
internal enum Mark : byte
{
    /// <summary>The labelled sound is absent.</summary>
    Quiet,

    /// <summary>An echo, a breath drawn or a soft repeat: the label and background are both right.</summary>
    Maybe,

    Sound,

    /// <summary>The moment before a counted sound starts, which keeps it apart from the one before.</summary>
    Break,
}

/// <summary>How the sounds of a label lie in time.</summary>
internal enum SoundShape
{
    /// <summary>Each stretch of loudness is one sound.</summary>
    Brief,

    /// <summary>Each burst is one sound, even in a run with no silence between.</summary>
    Counted,

    /// <summary>Short pauses belong to the sound.</summary>
    Sustained,
}

/// <summary>
/// One labelled stretch of a clip. Most labels only say that the sound is somewhere in a file, so its place is found from
/// the loudness, tick by tick.
/// </summary>
internal sealed class Take
{
    public const double TickSeconds = 0.016;

    private const float SilentDb = -120;
    private const int BreakTicks = 5, BridgedTicks = 18, LeastTicksApart = 13, RiseTicks = 4;

    public Take(Clip clip, double fromSeconds, double toSeconds, string label, SoundShape shape)
    {
        int frames = clip.Samples.Length / clip.Channels;
        int first = Math.Clamp((int)(fromSeconds * clip.SampleRateHz), 0, frames - 1);
        int end = Math.Clamp((int)Math.Ceiling(toSeconds * clip.SampleRateHz), first + 1, frames);
        Clip = end - first == frames ? clip : clip with { Samples = clip.Samples[(first * clip.Channels)..(end * clip.Channels)] };
        (Label, Powers) = (label, PowersOf(Clip));
        float[] levels = [.. Powers.Select((_, t) => 10 * MathF.Log10(Powers[Math.Max(0, t - 1)..Math.Min(Powers.Length, t + 2)].Average()))];
        PeakPower = MathF.Pow(10, levels.Max() / 10);
        Marks = MarksOf(levels, shape);
        Sounds = Runs(Marks, Mark.Sound);
    }

    /// <summary>The labelled stretch alone.</summary>
    public Clip Clip { get; }

    public string Label { get; }

    /// <summary>The mean square of each tick, without rumble or offset.</summary>
    public float[] Powers { get; }

    public float PeakPower { get; }

    public Mark[] Marks { get; }

    /// <summary>The ticks of each sound; never empty.</summary>
    public (int From, int To)[] Sounds { get; }

    public bool IsSilent => 10 * MathF.Log10(PeakPower) < SilentDb;

    public static int TickAt(double seconds) => (int)Math.Floor(seconds / TickSeconds);

    private static float[] PowersOf(Clip clip)
    {
        const float Leak = 0.9f;
        var powers = new float[Math.Max(1, (int)Math.Round(clip.Seconds / TickSeconds))];
        int channels = clip.Channels, frames = clip.Samples.Length / channels;
        for (int t = 0; t < powers.Length; t++)
        {
            int from = (int)Math.Max(1, (long)t * frames / powers.Length) * channels, to = (int)((t + 1L) * frames / powers.Length) * channels;
            double sum = 0, squares = 0, count = Math.Max(1, to - from);
            for (int i = from; i < to; i++)
            {
                double value = clip.Samples[i] - (Leak * clip.Samples[i - channels]);
                (sum, squares) = (sum + value, squares + (value * value));
            }

            powers[t] = (float)Math.Max(1e-20, (squares - (sum * sum / count)) / count);
        }

        return powers;
    }

    private static Mark[] MarksOf(float[] levels, SoundShape shape)
    {
        // Digital silence is no noise floor: the thresholds are set between the peak and the floor of what was recorded.
        float peak = levels.Max();
        float[] heard = [.. levels.Where(level => level > peak - 80).Order()];
        float range = peak - heard[heard.Length / 10];
        float sound = peak - (range < 6 ? 12 : Math.Min(shape == SoundShape.Sustained ? 22 : 16, 0.6f * range));
        float quiet = peak - (range < 15 ? 30 : Math.Min(shape == SoundShape.Sustained ? 40 : 28, 0.85f * range));
        Mark[] marks = [.. levels.Select(level => level >= sound ? Mark.Sound : level >= quiet ? Mark.Maybe : Mark.Quiet)];
        (int From, int To)[] runs = Runs(marks, Mark.Sound);
        for (int i = 1; i < runs.Length; i++)
        {
            if (runs[i].From - runs[i - 1].To <= (shape == SoundShape.Sustained ? BridgedTicks : BreakTicks))
            {
                marks.AsSpan(runs[i - 1].To..runs[i].From).Fill(Mark.Sound);
            }
        }

        if (shape == SoundShape.Counted)
        {
            MarkBreaks(levels, marks);
        }

        return marks;
    }

    /// <summary>A burst starts where the level leaps by 10 dB to within 12 dB of the peak. A leap soon after is its voiced end.</summary>
    private static void MarkBreaks(float[] levels, Mark[] marks)
    {
        float least = levels.Max() - 12;
        for (int t = 0, last = -LeastTicksApart; t < levels.Length; t++)
        {
            int from = Math.Max(0, t - RiseTicks);
            bool leaps = levels[t] >= least && (t == 0 || levels[t] - levels[from..t].Min() >= 10);
            if (leaps && t - last >= LeastTicksApart && marks[t] == Mark.Sound)
            {
                marks.AsSpan(Math.Max(0, t - 1 - BreakTicks)..Math.Max(0, t - 1)).Fill(Mark.Break);
                last = t;
            }
        }
    }

    private static (int From, int To)[] Runs(Mark[] marks, Mark mark)
    {
        var runs = new List<(int, int)>();
        for (int t = 0, from = 0; t < marks.Length; t++)
        {
            from = marks[t] == mark ? from : t + 1;
            if (marks[t] == mark && (t + 1 == marks.Length || marks[t + 1] != mark))
            {
                runs.Add((from, t + 1));
            }
        }

        return [.. runs];
    }
}
