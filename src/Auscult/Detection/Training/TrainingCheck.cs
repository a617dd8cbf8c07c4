using System.ComponentModel;
using System.Globalization;
using Auscult.Detection.Body.Scenes;
using Auscult.Detection.Evaluation;
using Auscult.Formats;

namespace Auscult.Detection.Training;

/// <summary>Finds what would spoil a training before any time is spent on it, and what it failed to learn.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TrainingCheck
{
    private const int FewExamples = 5, MostScoredFiles = 400;

    /// <summary>Guessing gives a balanced accuracy of 0.5.</summary>
    private const double NearChance = 0.6;

    /// <summary>What the user should know before training on these labels, a line each.</summary>
    /// <param name="labels">The labels.</param>
    /// <param name="start">The model to be adapted, or null for a new one.</param>
    /// <exception cref="InputException">No sound is labelled, or a label that must be learnt has only one example.</exception>
    /// <exception cref="ArgumentException"><paramref name="start"/> cannot be adapted.</exception>
    public static IReadOnlyList<string> Warnings(LabelSet labels, Model? start = null) => Warnings(labels.Recordings, start);

    /// <summary>A line for each label that a newly trained model finds little better than by guessing.</summary>
    /// <param name="trained">The model.</param>
    /// <param name="labels">What it was trained on. The subjects that it kept back are scored, or else the others.</param>
    /// <param name="options">The threads, progress and channel choice.</param>
    public static IReadOnlyList<string> Shortfalls(Model trained, LabelSet labels, TrainingOptions? options = null)
    {
        HashSet<string> seen = [.. trained.Parts.SeenSubjects];
        Lazy<Verdict[]> Judged(bool wasSeen) => new(() =>
        {
            LabelledRecording[] chosen =
            [
                .. labels.Recordings.Where(recording => seen.Contains(ModelParts.SubjectHash(recording.Subject)) == wasSeen
                        && recording.Spans.Any(span => span.Label != SoundLabels.PoorQuality))
                    .OrderBy(recording => SeededRandom.Hash(Path.GetFileName(recording.Path))).Take(MostScoredFiles),
            ];
            return chosen.Length == 0 ? [] : new Evaluator(chosen, options).Score(trained).Verdicts;
        });

        Lazy<Verdict[]> keptBack = Judged(wasSeen: false), learnt = Judged(wasSeen: true);
        string? Shortfall(string label) => CallRates.Of(keptBack.Value, label) is { Positives: > 0, Negatives: > 0 }
            ? NearChanceLine(label, keptBack.Value, "subjects kept back")
            : NearChanceLine(label, learnt.Value, "recordings that it was trained on");
        return [.. trained.Labels.Where(Verdicts.IsSound).Select(Shortfall).OfType<string>()];
    }

    /// <summary>Sources that differ in how often they hold a label can hide, when pooled, that each is at chance.</summary>
    private static string? NearChanceLine(string label, Verdict[] verdicts, string whose)
    {
        var sources = verdicts.GroupBy(verdict => verdict.Recording.Source)
            .Select(source => (Where: $" from {source.Key}", Rates: CallRates.Of(source, label)))
            .Where(source => Math.Min(source.Rates.Positives, source.Rates.Negatives) >= 2 * FewExamples);
        var (where, rates) = sources.Prepend((Where: "", Rates: CallRates.Of(verdicts, label)))
            .FirstOrDefault(group => group.Rates is { Positives: > 0, Balanced: < NearChance });
        return where is null ? null : string.Create(
            CultureInfo.InvariantCulture,
            $"'{label}' scores near chance: a balanced accuracy of {rates.Balanced:0.00} on the {whose}{where} "
            + $"({rates.Positives} with it, {rates.Negatives} without), where guessing gives 0.50; "
            + $"do not rely on it, and check its labels, add subjects or try another recipe");
    }

    internal static List<string> Warnings(IReadOnlyList<LabelledRecording> recordings, Model? start)
    {
        if (start is not null && !IsAdaptable(start.Parts))
        {
            throw new ArgumentException(
                $"the model '{start.Card.Name}' cannot be adapted: that takes a network with its feature statistics, "
                + "such as body or lung; train a new one");
        }

        var examples = (from recording in recordings from span in recording.Spans select (span.Label, recording.Path))
            .Where(example => example.Label != SoundLabels.PoorQuality)
            .ToLookup(example => example.Label, example => example.Path);
        var sounds = examples.Where(label => !TakeStore.IsBackground(label.Key))
            .Where(label => !TakeCutter.IsDenial(label.Key, examples.Select(other => other.Key))).ToList();
        if (examples.Count == 0 || (start is null && sounds.Count == 0))
        {
            throw recordings.Count == 0
                ? new ArgumentException("there are no examples to learn from")
                : new InputException(
                    recordings[0].Path,
                    "neither this nor any other file has a sound to learn; label some coughs, wheezes or sounds of your own");
        }

        if (sounds.Find(label => label.Count() == 1 && start?.Labels.Contains(label.Key) != true) is { } lone)
        {
            throw new InputException(
                lone.First(),
                $"is the only example of '{lone.Key}', and one example cannot teach a class; "
                + "add more (about ten), or correct or remove the label");
        }

        List<string> warnings =
        [
            .. sounds.Where(label => label.Count() < FewExamples).Select(label =>
                $"'{label.Key}' has only {(label.Count() == 1 ? "one example" : $"{label.Count()} examples")}; "
                + "about ten teach it much better"),
        ];
        if (recordings.DistinctBy(recording => recording.Subject).Count() == 1)
        {
            warnings.Add($"all examples come from one subject ('{recordings[0].Subject}'), " + (start is null
                ? "so the model may work for no one else, and no other subject can score it; "
                    + $"add subjects, or adapt a shipped model{Hints.For(Remedy.Adapt)}"
                : "which is usual for adapting; the model will suit that person best"));
        }

        bool isUntimed = recordings.All(recording => recording.Spans.All(span => span.StartSeconds is null));
        if (start is null && sounds.Count == examples.Count && isUntimed)
        {
            warnings.Add("no recording is labelled background or normal, so the model may hear a label in any sound; add some");
        }

        return warnings;
    }

    private static bool IsAdaptable(ModelParts model) =>
        model is { Classifier: NetworkClassifier { Memory: { } memory } network, Events: ThresholdRules }
        && memory.Fits(Learning.Networks.NetworkHead.Of(network.Network).Head.Input.Width)
        && (!network.Softmax || model.Labels.Contains(SoundLabels.Background));

    /// <summary>A label none of whose recordings holds any signal, as from a muted microphone.</summary>
    internal static void RefuseSilence(TrainingSet set)
    {
        static bool IsFlat(Clip clip) => !clip.Samples.AsSpan().ContainsAnyExcept(clip.Samples[0]);
        foreach (string label in NetworkLearner.SoundsOf(set))
        {
            if (set.Clips.Where(clip => clip.Has(label)).ToList() is var clips && clips.TrueForAll(IsFlat))
            {
                throw new InputException(
                    clips[0].Labels.Path, $"is silent, like every example of '{label}'; check the microphone and the channel");
            }
        }
    }
}
