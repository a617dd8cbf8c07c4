using System.Text.Json;
using Auscult.Signals;
using CsCheck;

namespace Auscult.Tests.Signals;

internal static class StageChecks
{
    public static Dictionary<string, float[]> Scipy { get; } =
        JsonSerializer.Deserialize<Dictionary<string, float[]>>(File.ReadAllText(Needs.Fixture("signals/scipy.json")));

    public static float[] Noise(int count, ulong seed = 1)
    {
        var samples = new float[count];
        new SeededRandom(seed).FillNoise(samples);
        return samples;
    }

    public static float[] Tone(double hertz, double rateHz, double seconds) =>
        [.. Enumerable.Range(0, (int)(seconds * rateHz)).Select(i => (float)Math.Sin(2 * Math.PI * hertz * i / rateHz))];

    public static void Close(IReadOnlyList<float> expected, IReadOnlyList<float> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
    }

    /// <summary>Asserts that any way of cutting the input gives the very same output.</summary>
    public static void IgnoresBlockSize(Func<IStage> start, int frames, int width = 1)
    {
        float[] input = Noise(frames * width), whole = start().Run(input);
        Assert.NotEmpty(whole);
        Gen.Int[0, frames].Array[1, 30].Holds(
            cuts =>
            {
                var (stage, output, at) = (start(), new FloatQueue(), 0);
                foreach (int cut in cuts.Concat([1, 2, frames]).Order())
                {
                    stage.Push(input.AsSpan((at * width)..(cut * width)), output);
                    at = cut;
                }

                stage.Finish(output);
                Assert.Equal(whole, output.Span.ToArray());
            }, iter: 12);
    }
}
