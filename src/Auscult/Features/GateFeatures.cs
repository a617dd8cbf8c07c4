using System.Numerics.Tensors;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// What BodyBeat's admission gate sees of a 128 ms frame at 8 kHz: each band's share of the power and its flatness, which
/// is low for a voice; the loudness against the last frame, a rising floor and a falling peak; and the zero crossings.
/// None depends on gain, and a chip gets them from the spectrum that it has anyway.
/// </summary>
internal sealed record GateFeatures(double SampleRateHz = 8000, int Channels = 1) : FrontEnd(SampleRateHz, Channels)
{
    public const int FrameSamples = 1024, Bands = 16;

    // In octaves of power: the largest difference that counts, and how far floor and peak drift in a frame.
    public const float Range = 20, Drift = 0.125f;

    private const float LeastPower = 1f / (1L << 32);

    /// <summary>The first bin of each band, and the end of the last: from 62 Hz, about evenly in mel.</summary>
    internal static ReadOnlySpan<ushort> Edges => [8, 20, 32, 48, 64, 82, 102, 126, 152, 182, 216, 254, 296, 342, 392, 446, 500];

    internal override double FrameRateHz => SampleRateHz / FrameSamples;

    internal override int Width => (2 * Bands) + 4;

    internal override IEnumerable<string> Names =>
    [
        .. Enumerable.Range(1, Bands).Select(band => $"share{band}"),
        .. Enumerable.Range(1, Bands).Select(band => $"flatness{band}"),
        "rise", "over_floor", "under_peak", "crossings",
    ];

    internal override IStage Start()
    {
        Require(SampleRateHz == 8000 && Channels == 1, "the gate takes one channel at 8000 Hz");
        return new SpectrumFrames(FrameSamples, FrameSamples, new Describer(Width));
    }

    private sealed class Describer(int width) : IStage
    {
        private readonly float[] power = new float[(FrameSamples / 2) + 1], levels = new float[(FrameSamples / 2) + 1];
        private (float Previous, float Floor, float Peak)? before;

        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            for (; !input.IsEmpty; input = input[(power.Length + 1)..])
            {
                TensorPrimitives.Add(input[..power.Length], LeastPower, power);
                TensorPrimitives.Log2(power, levels);
                Describe(input[power.Length], output.Extend(width));
            }
        }

        public void Finish(FloatQueue output)
        {
        }

        private static float Feature(float octaves) => Math.Clamp(octaves, -Range, Range) / 4;

        private void Describe(float crossings, Span<float> features)
        {
            float loudness = MathF.Log2(TensorPrimitives.Sum<float>(power.AsSpan(Edges[0]..Edges[^1])));
            for (int band = 0; band < Bands; band++)
            {
                Range bins = Edges[band]..Edges[band + 1];
                float sum = TensorPrimitives.Sum<float>(power.AsSpan(bins)), mean = sum / (Edges[band + 1] - Edges[band]);
                features[band] = Feature(MathF.Log2(sum) - loudness) + 2;
                features[Bands + band] =
                    Feature(2 * (TensorPrimitives.Average<float>(levels.AsSpan(bins)) - MathF.Log2(mean))) + 0.5f;
            }

            var (previous, floor, peak) = before ?? (loudness, loudness, loudness);
            (floor, peak) = (Math.Min(loudness, floor + Drift), Math.Max(loudness, peak - Drift));
            features[^4] = Feature(loudness - previous);
            features[^3] = Feature(loudness - floor);
            features[^2] = Feature(loudness - peak);
            features[^1] = crossings * 4 / FrameSamples;
            before = (loudness, floor, peak);
        }
    }
}
