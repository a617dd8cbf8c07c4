using Auscult.Detection;
using Auscult.Detection.Training;
using Auscult.Device;
using Auscult.Harness;

namespace Auscult.Benchmarks;

/// <summary>
/// What int8 costs the shipped networks, on all the subjects that they never saw. The C runs on this computer, where
/// the tests show that it gives the emulated chip's bytes exactly.
/// </summary>
internal sealed class ChipNetworkBenchmark : IBenchmark
{
    public string Name => "chip-networks";

    public static IEnumerable<Figure> Compare(string path, ChipTrial trial, bool withTargets = true)
    {
        using var image = new ChipImage(trial.Library, Machine.Desktop);
        var both = new ChipComparison(trial.Model, image, trial.Clips);
        double host = 100 * both.HostBalancedAccuracy, chip = 100 * both.ChipBalancedAccuracy;
        yield return new($"{path}: balanced accuracy on the host, {trial.Clips.Count} files", host, "%");
        yield return new("  lost on the chip", host - chip, "points", withTargets ? "under 1" : "");
        if (withTargets)
        {
            yield return new("  frames with the host's decision", 100 * both.SameDecisions, "%", "99");
            yield return new("  mean error of a probability", 100 * both.MeanScoreError, "points");
        }

        yield return new("  frames in the host's events", 100 * both.SameEvents, "%");
    }

    public IEnumerable<Figure> Run() =>
        Compare("lung", ChipTrial.Shipped(Model.Lung)).Concat(Compare("body", ChipTrial.Shipped(Model.Body)));
}

/// <summary>What fixed point and slow sampling cost the band energies' classifiers.</summary>
internal sealed class ChipBandsBenchmark : IBenchmark
{
    private const int Clips = 360;

    public string Name => "chip-bands";

    public IEnumerable<Figure> Run() =>
        from recipe in (string[])["bands-bayes", "bands-svm"]
        let array = ChipTrial.Trained(recipe, SoundMode.Lung, Clips, throughArray: true)
        from figure in ((int[])[8000, 4000, 2000, 1000])
            .SelectMany(rate => ChipNetworkBenchmark.Compare(
                $"{recipe}, array at {rate} Hz", array with { Options = new() { ArrayRateHz = rate } }))
            .Concat(ChipNetworkBenchmark.Compare($"{recipe}, FFT and mel", ChipTrial.Trained(recipe, SoundMode.Lung, Clips)))
        select figure;
}

/// <summary>The shipped gate on subjects that it never saw, and BodyBeat's accuracy through the link.</summary>
internal sealed class ChipBodyBeatBenchmark : IBenchmark
{
    public string Name => "chip-bodybeat";

    public IEnumerable<Figure> Run()
    {
        ChipTrial bodyBeat = ChipTrial.Trained("bodybeat", SoundMode.Body, int.MaxValue);

        // The gate is there to lose speech and background, so its cost is counted on the other sounds.
        ChipTrial sounds = bodyBeat with
        {
            Clips = [.. bodyBeat.Clips.Where(clip => !clip.Has(SoundLabels.Speech) && !clip.Has(SoundLabels.Background))],
        };
        return Gate(bodyBeat.Library)
            .Concat(ChipNetworkBenchmark.Compare("bodybeat, every frame sent", bodyBeat.Ungated()))
            .Concat(ChipNetworkBenchmark.Compare("bodybeat, gated, body sounds", sounds, withTargets: false));
    }

    private static IEnumerable<Figure> Gate(FirmwareLibrary library)
    {
        using var image = new ChipImage(library, Machine.Desktop);
        Model gate = ModelExport.ShippedGate.Value;
        IReadOnlyList<Clip> clips = ChipTrial.Shipped(gate).Clips;
        var both = new ChipComparison(gate, image, clips);
        GateScore score = GateTrial.Score(both);
        static double Through(IEnumerable<float> sent) => 100 * GateScore.Admitted(sent, 1);
        int subjects = clips.DistinctBy(clip => clip.Labels.Subject).Count();
        yield return new($"gate: frames with the host's decision, {subjects} subjects", 100 * both.SameDecisions, "%", "99");
        yield return new($"  speech frames held, of {score.Speech().Length}", 100 - Through(score.Speech()), "%", "95");
        float[] coughs = [.. score.Bursts(SoundLabels.Cough)];
        yield return new($"  coughs let through, of {coughs.Length}", Through(coughs), "%", "90");
        foreach (string label in new TrainingSet([.. clips]).Labels.Where(label => label != SoundLabels.Speech))
        {
            yield return new($"  {label} frames let through, of {score.Frames(label).Length}", Through(score.Frames(label)), "%");
        }
    }
}
