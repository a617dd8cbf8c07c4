using Auscult.Detection;
using Auscult.Detection.Training;
using Auscult.Harness;

namespace Auscult.Benchmarks;

/// <summary>Instructions a second of sound on QEMU's Cortex-M3, and memory. The counts are the same on every machine.</summary>
internal sealed class ChipBenchmark : IBenchmark
{
    private const int TrainingClips = 90, PlayedClips = 6;

    public string Name => "chip";

    public IEnumerable<Figure> Run()
    {
        List<Figure> figures = [];
        Count(figures, "lung network", ChipTrial.Shipped(Model.Lung, PlayedClips), "under 20");
        Count(figures, "body network", ChipTrial.Shipped(Model.Body, 2 * PlayedClips), "under 20");

        ChipTrial bodyBeat = ChipTrial.Trained("bodybeat", SoundMode.Body, TrainingClips);
        Count(figures, "BodyBeat, gated", bodyBeat, "under 1.2");
        Count(figures, "BodyBeat, every frame sent", bodyBeat.Ungated(), "under 1.2");
        Count(figures, "BodyBeat, every frame sent, half overlap", bodyBeat.Ungated().Overlapped());

        ChipTrial array = ChipTrial.Trained("bands-bayes", SoundMode.Lung, TrainingClips, throughArray: true);
        ChipTrial mel = ChipTrial.Trained("bands-bayes", SoundMode.Lung, TrainingClips);
        Count(figures, "array, naive Bayes", array);
        Count(figures, "array, linear SVM",
            ChipTrial.Trained("bands-svm:kernel=linear", SoundMode.Lung, TrainingClips, throughArray: true));
        Count(figures, "array, radial SVM", ChipTrial.Trained("bands-svm", SoundMode.Lung, TrainingClips, throughArray: true));
        Count(figures, "FFT and mel, naive Bayes", mel);

        double ofArray = Features(array), ofMel = Features(mel);
        double ofSlowMel = Features(ChipTrial.Trained("bands-bayes:sample_rate_hz=2000", SoundMode.Lung, TrainingClips));
        figures.Add(new(
            $"features of 8 array channels at {array.Library.SampleRateHz} Hz", ofArray, "M instructions/s", "under 0.1"));
        figures.Add(new($"features by FFT and mel at {mel.Library.SampleRateHz} Hz", ofMel, "M instructions/s"));
        figures.Add(new("  over the array's", ofMel / ofArray, "times", "paper: 12"));
        figures.Add(new("features by FFT and mel at 2000 Hz", ofSlowMel, "M instructions/s"));
        figures.Add(new("  over the array's", ofSlowMel / ofArray, "times"));
        return figures;
    }

    private static void Count(List<Figure> figures, string path, ChipTrial trial, string target = "")
    {
        using var image = new ChipImage(trial.Library, Machine.Chip);
        ChipRun[] runs = [.. Played(trial).Select(clip => image.Play(ChipTrial.Converted(clip, image.Library)))];
        figures.Add(new(path, Millions(runs), "M instructions/s", target));
        figures.Add(new("  slowest block of 256 samples", runs.Max(run => run.SlowestBlockInstructions) / 1e6, "M instructions"));
        figures.Add(new("  sent", runs.Sum(run => run.Uart.Length) / runs.Sum(run => run.Seconds), "bytes/s", "under 11520"));
        figures.Add(new("  flash", image.MeasureFlashBytes() / 1024.0, "KB", "under 256"));
        figures.Add(new("  RAM", image.Library.RamBytes / 1024.0, "KB", "under 64"));
    }

    private static double Features(ChipTrial trial)
    {
        using var image = new ChipImage(trial.Library, Machine.Chip);
        return Millions(
            [.. Played(trial).Select(clip => image.Play(ChipTrial.Converted(clip, image.Library), featuresOnly: true))]);
    }

    /// <summary>The longest clips, because the frames that wait for the end of a stream are not counted.</summary>
    private static IEnumerable<Clip> Played(ChipTrial trial) =>
        trial.Clips.OrderByDescending(clip => clip.Seconds).Take(PlayedClips);

    private static double Millions(ChipRun[] runs) => runs.Sum(run => run.Instructions) / runs.Sum(run => run.Seconds) / 1e6;
}
