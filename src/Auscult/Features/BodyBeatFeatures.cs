using System.Numerics;
using System.Numerics.Tensors;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// The features of Rahman et al. (2014): 16 statistics, over a window, of 20 features of each frame, or of 32 with the MFCC.
/// Each window is centred on its step, and is cut short at the ends of the sound.
/// </summary>
/// <param name="SampleRateHz">The rate that input is resampled to first.</param>
/// <param name="FrameSamples">A power of two.</param>
/// <param name="Overlap">The share of a frame that the next one repeats.</param>
/// <param name="WindowSeconds">The length of sound that one vector describes.</param>
/// <param name="StepSeconds">The time between vectors, rounded to whole frames.</param>
/// <param name="WithMfcc">Adds coefficients 1 to 12 of 26 mel bands to each frame.</param>
/// <param name="Channels">Interleaved input channels, each described by itself.</param>
internal sealed record BodyBeatFeatures(
    double SampleRateHz = 8000, int FrameSamples = 1024, double Overlap = 0, double WindowSeconds = 3, double StepSeconds = 0.25,
    bool WithMfcc = false, int Channels = 1) : FrontEnd(SampleRateHz, Channels)
{
    private const int MelBands = 26, Coefficients = 12;

    internal int HopSamples => Math.Max(1, (int)Math.Round(FrameSamples * (1 - Overlap)));

    internal int StepFrames => Math.Max(1, (int)Math.Round(StepSeconds * SampleRateHz / HopSamples));

    /// <summary>The frames that a window takes in on each side of its step.</summary>
    internal int MarginFrames => Math.Max(0, (int)Math.Round(((WindowSeconds * SampleRateHz / HopSamples) - StepFrames) / 2));

    internal override double FrameRateHz => SampleRateHz / HopSamples / StepFrames;

    internal override int Width => FrameFeatures * WindowStatistics.Names.Count * Channels;

    internal override IEnumerable<string> Names =>
        from channel in Enumerable.Range(1, Channels)
        from feature in SpectrumShape.Names.Concat(Enumerable.Range(1, WithMfcc ? Coefficients : 0).Select(k => $"mfcc{k}"))
        from statistic in WindowStatistics.Names
        select $"{(Channels > 1 ? $"ch{channel}_" : "")}{feature}_{statistic}";

    private int FrameFeatures => SpectrumShape.Names.Count + (WithMfcc ? Coefficients : 0);

    internal override IStage Start()
    {
        Require(SampleRateHz is >= 100 and <= 384_000, "the sample rate must be from 100 to 384000 Hz");
        Require(
            FrameSamples is >= 128 and <= 16_384 && BitOperations.IsPow2(FrameSamples),
            "a frame is a power of two from 128 to 16384");
        Require(
            Overlap is >= 0 and <= 0.9 && Channels is >= 1 and <= 64,
            "the overlap is from 0 to 0.9, and the channels from 1 to 64");
        Require(
            StepSeconds > 0 && StepSeconds <= WindowSeconds && WindowSeconds <= 30,
            "a window lasts from its step up to 30 s");
        return Stages.PerChannel(
            Channels, () => new SpectrumFrames(FrameSamples, HopSamples, StartFromSpectra()), Width / Channels);
    }

    /// <summary>
    /// The half that a host runs for a device, for one channel. Each input frame is the power spectrum that
    /// <see cref="SpectrumShape.Describe"/> takes, followed by the count of zero crossings.
    /// </summary>
    internal IStage StartFromSpectra() => new Windows(this);

    private sealed class Windows(BodyBeatFeatures settings) : IStage
    {
        private readonly int bins = (settings.FrameSamples / 2) + 1, step = settings.StepFrames, margin = settings.MarginFrames;
        private readonly int features = settings.FrameFeatures, stride = WindowStatistics.StrideFor(settings.FrameFeatures);
        private readonly SpectrumShape shape = new(settings.FrameSamples, settings.SampleRateHz);
        private readonly WindowStatistics statistics =
            new(settings.StepFrames + (2 * settings.MarginFrames), (float)(settings.HopSamples / settings.SampleRateHz));

        private readonly float[][] cosines = settings.WithMfcc ? Mfcc.Basis(MelBands, 1, Coefficients) : [];
        private readonly BandWeights[] mel = settings.WithMfcc
            ? FilterBank.Mel(settings.FrameSamples, settings.SampleRateHz, MelBands, 0, settings.SampleRateHz / 2).Bands
            : [];

        private readonly FloatQueue frames = new();

        // Where the next step begins among the frames that are kept.
        private int next;

        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            for (; !input.IsEmpty; input = input[(bins + 1)..])
            {
                Span<float> frame = frames.Extend(stride);
                shape.Describe(input[..bins], (int)input[bins], frame);
                AddCepstrum(input, frame[SpectrumShape.Names.Count..]);
                if (frames.Count == (next + step + margin) * stride)
                {
                    Emit(output);
                }
            }
        }

        public void Finish(FloatQueue output)
        {
            while (next * stride < frames.Count)
            {
                Emit(output);
            }
        }

        private void AddCepstrum(ReadOnlySpan<float> power, Span<float> cepstrum)
        {
            Span<float> logs = stackalloc float[MelBands];
            for (int band = 0; band < mel.Length; band++)
            {
                float[] weights = mel[band].Weights;
                logs[band] =
                    MathF.Log(TensorPrimitives.Dot(power.Slice(mel[band].FirstBin, weights.Length), weights) + LogMel.Floor);
            }

            for (int k = 0; k < cosines.Length; k++)
            {
                cepstrum[k] = TensorPrimitives.Dot<float>(logs, cosines[k]);
            }
        }

        private void Emit(FloatQueue output)
        {
            statistics.Describe(frames.Span, features, output.Extend(features * WindowStatistics.Names.Count));
            int spent = Math.Clamp(next + step - margin, 0, frames.Count / stride);
            frames.Drop(spent * stride);
            next += step - spent;
        }
    }
}
