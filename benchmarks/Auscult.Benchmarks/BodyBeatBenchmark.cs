using Auscult.Features;
using Auscult.Signals;
using NWaves.Features;
using NWaves.Filters.Fda;
using NWaves.Signals;
using NWaves.Transforms;
using NWaves.Windows;

namespace Auscult.Benchmarks;

/// <summary>
/// All 512 of BodyBeat's features on one core. NWaves is timed on just the frame features that it has: it lacks
/// flux, skewness, kurtosis, slope and the window statistics, so the comparison favours it.
/// </summary>
internal sealed class BodyBeatBenchmark : IBenchmark
{
    private const int RateHz = 8000, Frame = 1024, Minutes = 10, Block = 1 << 15;

    public string Name => "bodybeat";

    public IEnumerable<Figure> Run()
    {
        var noise = new float[Minutes * 60 * RateHz];
        new SeededRandom(1).FillNoise(noise);
        double[] seconds = Timing.Best(12, () => Ours(noise), () => ByNWaves(noise));
        yield return new("BodyBeat's 512 features, an hour of 8 kHz", seconds[0] * 60 / Minutes, "s");
        yield return new("28 of their 32 frame features by NWaves, with no window statistics", seconds[1] * 60 / Minutes, "s");
        yield return new("ours against NWaves", seconds[1] / seconds[0], "x", ">= 2");
    }

    private static void Ours(float[] samples)
    {
        var (stage, output) = (new BodyBeatFeatures(WithMfcc: true).Start(), new FloatQueue());
        for (int at = 0; at < samples.Length; at += Block, output.Clear())
        {
            stage.Push(samples.AsSpan(at, Math.Min(Block, samples.Length - at)), output);
        }

        stage.Finish(output);
    }

    private static void ByNWaves(float[] samples)
    {
        var (signal, fft, dct) = (new DiscreteSignal(RateHz, samples), new RealFft(Frame), new Dct2(26));
        float[] window = Window.Hann(Frame), frame = new float[Frame], power = new float[(Frame / 2) + 1];
        float[] hertz = [.. power.Select((_, bin) => (float)bin * RateHz / Frame)], rollOffs = [0.25f, 0.5f, 0.75f, 0.9f];
        float[] subBands = new float[8], logs = new float[26], cepstrum = new float[13], shape = new float[8];
        float[][] mel = FilterBanks.Triangular(Frame, RateHz, FilterBanks.MelBands(26, RateHz));
        float[][] octaves = FilterBanks.Rectangular(
            Frame, RateHz,
            [.. Enumerable.Range(0, 8).Select(b => (b == 0 ? 0 : 15.625 * (1 << b), 23.4 * (1 << b), 31.25 * (1 << b)))]);
        for (int at = 0; at + Frame <= samples.Length; at += Frame)
        {
            Array.Copy(samples, at, frame, 0, Frame);
            frame.ApplyWindow(window);
            fft.PowerSpectrum(frame, power);
            FilterBanks.ApplyAndLog10(octaves, power, subBands);
            FilterBanks.ApplyAndLog(mel, power, logs);
            dct.DirectNorm(logs, cepstrum);
            (shape[0], shape[1]) = (signal.Rms(at, at + Frame), signal.ZeroCrossingRate(at, at + Frame));
            (shape[2], shape[3]) = (Spectral.Centroid(power, hertz), Spectral.Spread(power, hertz));
            for (int k = 0; k < rollOffs.Length; k++)
            {
                shape[4 + k] = Spectral.Rolloff(power, hertz, rollOffs[k]);
            }
        }
    }
}
