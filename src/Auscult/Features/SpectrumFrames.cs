using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// Hands each frame's power spectrum and count of zero crossings to <paramref name="receiver"/>, as a device would.
/// </summary>
internal sealed class SpectrumFrames(int frameSamples, int hopSamples, IStage receiver) : IStage
{
    // Enough frames to fill the FFT's lanes, and few enough for their spectra to stay in the cache.
    private const int BlockHops = 32;

    private readonly Spectrogram spectrogram = new(FilterBank.Bins(frameSamples), frameSamples, hopSamples);
    private readonly FloatQueue samples = new(), spectra = new();
    private readonly float[] message = new float[(frameSamples / 2) + 2];

    // Where the next frame begins among the samples that are kept; the first frames begin before the sound.
    private int next = -(frameSamples - hopSamples) / 2;

    public void Push(ReadOnlySpan<float> input, FloatQueue output)
    {
        for (int at = 0; at < input.Length; at += BlockHops * hopSamples)
        {
            ReadOnlySpan<float> block = input.Slice(at, Math.Min(BlockHops * hopSamples, input.Length - at));
            samples.Add(block);
            spectrogram.Push(block, spectra);
            Send(output);
        }
    }

    public void Finish(FloatQueue output)
    {
        spectrogram.Finish(spectra);
        Send(output);
        receiver.Finish(output);
    }

    private void Send(FloatQueue output)
    {
        for (int bins = message.Length - 1; spectra.Count > 0; spectra.Drop(bins), next += hopSamples)
        {
            ReadOnlySpan<float> heard = samples.Span[Math.Max(0, next)..Math.Min(samples.Count, next + frameSamples)];
            spectra.Span[..bins].CopyTo(message);
            message[bins] = MathF.Round((float)SpectrumShape.CountCrossings(heard) * frameSamples / heard.Length);
            receiver.Push(message, output);
        }

        int spent = Math.Clamp(next, 0, samples.Count);
        samples.Drop(spent);
        next -= spent;
    }
}
