using System.Runtime.CompilerServices;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// The samples themselves, without their offset and divided by their recent RMS. An array's channels share one gain,
/// so their levels still compare. Both running means forget in <paramref name="MemorySeconds"/>.
/// </summary>
internal sealed record Waveform(double SampleRateHz = 4000, double MemorySeconds = 2, int Channels = 1)
    : FrontEnd(SampleRateHz, Channels)
{
    /// <summary>The first loud samples after a silence are cut off at this multiple of the RMS.</summary>
    public const float Limit = 8;

    internal override double FrameRateHz => SampleRateHz;

    internal override int Width => Channels;

    internal override IEnumerable<string> Names => NamesOf(["scaled"], "sample");

    internal override IStage Start()
    {
        Require(SampleRateHz is >= 100 and <= 384_000, "the sample rate must be from 100 to 384000 Hz");
        Require(
            MemorySeconds is >= 0.01 and <= 3600 && Channels is >= 1 and <= 64,
            "memory from 0.01 to 3600 s, and 1 to 64 channels");
        return new Leveller(Channels, MemorySeconds * SampleRateHz);
    }

    private sealed class Leveller(int channels, double memoryFrames) : IStage
    {
        private readonly double[] offsets = new double[channels];
        private double power, heard;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            Span<float> result = output.Extend(input.Length);
            for (int at = 0; at < input.Length; at += channels)
            {
                double weight = 1 / Math.Min(++heard, memoryFrames), squares = 0;
                for (int c = 0; c < channels; c++)
                {
                    offsets[c] += weight * (input[at + c] - offsets[c]);
                    result[at + c] = (float)(input[at + c] - offsets[c]);
                    squares += (double)result[at + c] * result[at + c];
                }

                power += weight * ((squares / channels) + 1e-30 - power);
                float gain = (float)(1 / Math.Sqrt(power + 1e-30));
                for (int c = 0; c < channels; c++)
                {
                    result[at + c] = Math.Clamp(result[at + c] * gain, -Limit, Limit);
                }
            }
        }

        public void Finish(FloatQueue output)
        {
        }
    }
}
