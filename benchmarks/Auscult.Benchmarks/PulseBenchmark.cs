using Auscult.Detection.Pulse;
using Auscult.Device;
using Auscult.Formats;
using Auscult.Harness;
using Auscult.Sensors.Calibration;
using Auscult.Signals;

namespace Auscult.Benchmarks;

/// <summary>Beats and correction on the host, and beats on the emulated Cortex-M3, with one real recording.</summary>
internal sealed class PulseBenchmark : IBenchmark
{
    private const int RateHz = 125, Repeats = 15;

    public string Name => "pulse";

    public IEnumerable<Figure> Run()
    {
        string path = Path.Combine(ChipImage.Repository, "..", "shared", "data", "pulse", "bidmc", "bidmc_04_finger.csv");
        using var recording = Recording.Open(path);
        float[] wave = recording.ReadToEnd(), hour = [.. Enumerable.Repeat(wave, Repeats).SelectMany(samples => samples)];
        float[] audio = Resampler.Between(RateHz, 48000).Run(wave);
        double[] precise = [.. hour];
        double seconds = (double)wave.Length / RateHz;
        MicrophoneCalibration electret = MicrophoneCalibration.Electret;
        double[] best = Timing.Best(
            8,
            () => Detect(hour, RateHz, null),
            () => Detect(hour, RateHz, electret),
            () => Detect(audio, 48000, electret),
            () => new Corrector(electret, RateHz).Apply(precise));
        yield return new("beats and summary, 125 Hz", Math.Round(Repeats * seconds / best[0]), "x real time", "at least 5000");
        yield return new("the same with a calibration", Math.Round(Repeats * seconds / best[1]), "x real time", "at least 5000");
        yield return new("the same at 48 kHz", Math.Round(seconds / best[2]), "x real time");
        yield return new("correction, 125 Hz", Math.Round(Repeats * seconds / best[3]), "x real time");

        float scale = 0.9f / wave.Max(Math.Abs);
        short[] samples = Pcm16.From([.. wave.Select(x => scale * x)]);
        foreach (var (what, calibration) in new[] { ("beats", null), ("correction and beats", electret) })
        {
            using var image = new ChipImage(FirmwareLibrary.ForPulse(calibration), Machine.Chip);
            ChipRun run = image.Play(samples);
            yield return new($"Cortex-M3, {what}", run.InstructionsASecond / 1e6, "M instructions/s");
            yield return new($"Cortex-M3, {what}: flash", image.MeasureFlashBytes(), "bytes");
            yield return new($"Cortex-M3, {what}: state and stack", run.StateBytes + run.StackBytes, "bytes");
        }
    }

    private static void Detect(float[] samples, double rateHz, MicrophoneCalibration? calibration)
    {
        var detector = new PulseDetector(rateHz, calibration);
        _ = detector.Detect(Recording.FromSamples(samples, rateHz)).Count();
        if (detector.Summarize().AveragePulse is null)
        {
            throw new InvalidOperationException("the benchmark's recording gave no beats");
        }
    }
}
