using Auscult.Detection;
using Auscult.Device;
using Auscult.Harness;
using Auscult.Signals;

namespace Auscult.Benchmarks;

/// <summary>The shipped lung network on the same frames in our kernels and in ONNX Runtime, each on one core.</summary>
internal sealed class OnnxBenchmark : IBenchmark
{
    private const int Seconds = 64;

    /// <summary>
    /// ONNX Runtime gets the best of these lengths, and is spared the overlap that cutting a stream would cost it.
    /// </summary>
    private static readonly int[] PieceSeconds = [4, 16, 64];

    public string Name => "onnx";

    public IEnumerable<Figure> Run()
    {
        ModelParts parts = Model.Lung.Parts;
        float[] breaths = new SyntheticBreathing().Samples.ToArray();
        float[] sound = [.. Enumerable.Range(0, Seconds * SyntheticBreathing.RateHz).Select(i => breaths[i % breaths.Length])];
        float[] frames = FeatureStream.Frames(parts.FrontEnd, sound, SyntheticBreathing.RateHz);
        int width = parts.FrontEnd.Width;
        using var runtime = new OnnxRunner(OnnxExport.ToBytes(Model.Lung));

        void InPieces(int seconds)
        {
            int length = (int)(seconds * parts.FrontEnd.FrameRateHz) * width;
            for (int at = 0; at + length <= frames.Length; at += length)
            {
                runtime.Run(frames.AsMemory(at, length), width, "probabilities");
            }
        }

        var inPieces = PieceSeconds.Select<int, Action>(seconds => () => InPieces(seconds));
        double[] best = Timing.Best(150, [() => parts.StartClassifier().Run(frames), .. inPieces]);
        (double ours, double theirs) = (best[0], best[1..].Min());
        var differences =
            parts.StartClassifier().Run(frames).Zip(runtime.Run(frames, width, "probabilities"), (a, b) => Math.Abs(a - b));
        yield return new("lung network, ours", Seconds / ours, "x real time");
        yield return new("lung network, ONNX Runtime", Seconds / theirs, "x real time");
        yield return new("ours against ONNX Runtime", theirs / ours, "x as fast", "1 or more");
        yield return new("largest difference in a probability", 1e6 * differences.Max(), "millionths", "under 100");
    }
}
