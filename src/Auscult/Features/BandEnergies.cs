using System.Numerics.Tensors;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// The features of Liu et al. (2023): log energies in frames that do not overlap. One channel is divided into mel bands
/// by an FFT. An array has divided the sound already, so each channel is a band, and its energy is summed with no FFT.
/// </summary>
/// <param name="SampleRateHz">The rate that input is resampled to first.</param>
/// <param name="FrameSeconds">The length of a frame.</param>
/// <param name="Bands">For one channel: how many triangular filters.</param>
/// <param name="LowHz">For one channel: the foot of the first filter.</param>
/// <param name="HighHz">For one channel: the foot of the last.</param>
/// <param name="MemorySeconds">
/// The time constant of the running mean that is taken off; 0 leaves the energies as they are.
/// </param>
/// <param name="Channels">Interleaved input channels.</param>
internal sealed record BandEnergies(
    double SampleRateHz = 8000, double FrameSeconds = 0.04, int Bands = 8, double LowHz = 200, double HighHz = 800,
    double MemorySeconds = 0, int Channels = 1) : FrontEnd(SampleRateHz, Channels)
{
    internal int FrameSamples => (int)Math.Round(FrameSeconds * SampleRateHz);

    internal override double FrameRateHz => SampleRateHz / FrameSamples;

    internal override int Width => Channels == 1 ? Bands : Channels;

    internal override int Rows => Width;

    internal override IEnumerable<string> Names =>
        Channels == 1
            ? Mel.BandNames.Select(band => $"energy_{band}")
            : Enumerable.Range(1, Channels).Select(c => $"energy_ch{c}");

    /// <summary>The filters for one channel.</summary>
    internal LogMel Mel => new(SampleRateHz, FrameSamples, FrameSamples, Bands, LowHz, HighHz);

    internal override IStage Start()
    {
        Require(
            Channels is >= 1 and <= 64 && MemorySeconds is >= 0 and <= 3600,
            "from 1 to 64 channels, and a memory of up to 3600 s");
        FilterBank bank = Mel.Bank();
        IStage energies = Channels == 1
            ? new Spectrogram(bank, FrameSamples, FrameSamples, LogMel.Floor)
            : new ChannelEnergies(this);
        return MemorySeconds > 0 ? Stages.Chain(energies, StartLevelling()) : energies;
    }

    /// <summary>The second half: takes log energies, and takes off their running mean.</summary>
    internal IStage StartLevelling() => new Levelling(Width, Math.Max(1, (int)Math.Round(MemorySeconds * FrameRateHz)));

    /// <summary>ln(Σ (x − the frame's mean)² + floor) of each channel. A last, short frame is scaled up.</summary>
    private sealed class ChannelEnergies(BandEnergies settings) : IStage
    {
        private readonly int channels = settings.Channels, length = settings.FrameSamples;
        private readonly float[] frame = new float[settings.Channels * settings.FrameSamples],
            channel = new float[settings.FrameSamples];
        private int filled;

        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            while (!input.IsEmpty)
            {
                int taken = Math.Min(input.Length, frame.Length - filled);
                input[..taken].CopyTo(frame.AsSpan(filled));
                input = input[taken..];
                if ((filled += taken) == frame.Length)
                {
                    Finish(output);
                }
            }
        }

        public void Finish(FloatQueue output)
        {
            Span<float> samples = channel.AsSpan(0, filled / channels), energies = output.Extend(filled > 0 ? channels : 0);
            for (int c = 0; c < energies.Length; c++)
            {
                for (int i = 0, at = c; i < samples.Length; i++, at += channels)
                {
                    samples[i] = frame[at];
                }

                TensorPrimitives.Subtract(samples, TensorPrimitives.Average<float>(samples), samples);
                energies[c] = MathF.Log((TensorPrimitives.SumOfSquares<float>(samples) * length / samples.Length) + LogMel.Floor);
            }

            filled = 0;
        }
    }

    /// <summary>
    /// The plain mean of the frames so far, until there are <paramref name="memory"/>; then an exponential one.
    /// </summary>
    private sealed class Levelling(int width, int memory) : IStage
    {
        private readonly float[] means = new float[width];
        private int seen;

        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            for (; !input.IsEmpty; input = input[width..])
            {
                Span<float> levelled = output.Extend(width);
                seen = Math.Min(seen + 1, memory);
                for (int i = 0; i < width; i++)
                {
                    means[i] += (input[i] - means[i]) / seen;
                    levelled[i] = input[i] - means[i];
                }
            }
        }

        public void Finish(FloatQueue output)
        {
        }
    }
}
