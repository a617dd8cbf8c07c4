using Auscult.Formats;

namespace Auscult.Tests.Support;

/// <summary>Small labelled sets that any working learner can tell apart: noise, with or without a tone.</summary>
internal static class ToyLabels
{
    private const int RateHz = 8000;

    /// <summary>Two recordings a subject. Each holds two breaths, of which one wheezes at <paramref name="hertz"/>.</summary>
    public static string Lung(Scratch scratch, int subjects = 6, double hertz = 430) =>
        Write(scratch, subjects, 2, (index, random) =>
    {
        int first = index % 2;
        float[] Breath(bool wheezes) => Sound(random, wheezes ? hertz : 0, 1);
        return ([.. Breath(first == 0), .. Breath(first == 1)],
            [$"{first},{first + 1},wheeze", $"{1 - first},{2 - first},normal"]);
    });

    /// <summary>A hum, a whistle and a background from each subject, labelled as whole files.</summary>
    public static string Body(Scratch scratch, int subjects = 6) => Write(scratch, subjects, 3, (index, random) =>
        (Sound(random, new[] { 0, 300, 700 }[index], 1.5), [$",,{new[] { "background", "hum", "whistle" }[index]}"]));

    private static string Write(
        Scratch scratch, int subjects, int each, Func<int, SeededRandom, (float[] Samples, string[] Rows)> make)
    {
        var table = new List<string> { "file,subject,start_s,end_s,label,detail" };
        for (int i = 0; i < subjects * each; i++)
        {
            var (samples, rows) = make(i % each, SeededRandom.For(i));
            WavWriter.Save(scratch[$"toy/{i}.wav"], samples, RateHz);
            table.AddRange(rows.Select(row => $"toy/{i}.wav,person{i / each},{row},"));
        }

        return scratch.Write("labels.csv", string.Join('\n', table) + "\n");
    }

    private static float[] Sound(SeededRandom random, double hertz, double seconds)
    {
        double step = 2 * Math.PI * hertz * random.Uniform(0.99, 1.01) / RateHz;
        return [.. Enumerable.Range(0, (int)(seconds * RateHz))
            .Select(i => (float)((0.05 * random.Gaussian()) + (0.05 * Math.Sin(step * i))))];
    }
}
