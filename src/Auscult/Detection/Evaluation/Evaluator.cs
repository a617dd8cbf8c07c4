using Auscult.Detection.Training;
using Auscult.Features;
using Auscult.Formats;
using Auscult.Formats.Clock;
using Auscult.Learning;

namespace Auscult.Detection.Evaluation;

/// <summary>Scores models and recipes on labelled recordings, by the events that they give.</summary>
/// <example><c>new Evaluator(LabelSet.Load("labels.csv").Recordings).CrossValidate(Recipe.Load("bodybeat")).Scores</c></example>
/// <param name="recordings">What to score on.</param>
/// <param name="options">The seed, threads, progress and channel choice.</param>
public sealed class Evaluator(IReadOnlyList<LabelledRecording> recordings, TrainingOptions? options = null)
{
    private readonly TrainingOptions options = options ?? new();

    // Recipes that differ only in their learner share the features.
    private (FrontEnd FrontEnd, FramedClip[] Clips)? framed;

    /// <summary>Scores a trained model. A recording that cannot be read is left out and listed.</summary>
    /// <param name="model">The model.</param>
    /// <param name="unseenOnly">Leaves out the subjects that trained or tuned it.</param>
    /// <exception cref="InputException">No recording is left to score on.</exception>
    public EvaluationResult Score(Model model, bool unseenOnly = false)
    {
        var models = new ComparedModels([model]);
        LabelledRecording[] chosen =
            [.. models.Choose(recordings, unseenOnly).Select(one => Verdicts.WithQuietStretches(one, model.Mode))];
        var heard = Work.Map(chosen, "scoring", options, recording => Hear(model, recording));
        if (heard.All(h => h.Failure is not null))
        {
            throw heard[0].Failure!;
        }

        TrainingSet outline = Verdicts.Outline(chosen.Where((_, i) => heard[i].Failure is null));
        string[] sounds = [.. model.Parts.EventLabels.Where(Verdicts.IsSound)],
            unknown = [.. outline.Labels.Where(Verdicts.IsSound).Except(sounds)];
        List<string> warnings = [.. heard.SelectMany(h => h.Warnings)];
        warnings.AddRange(models.Optimism(chosen.Where((_, i) => heard[i].Failure is null)));
        if (heard.Sum(h => h.Unlabelled) is > 0 and var unlabelled)
        {
            warnings.Add($"{unlabelled} of the events fall in unlabelled time, and count as neither right nor wrong; "
                + $"if that time was reviewed they are false, so score by event{Hints.For(Remedy.ScoreByEvent)}");
        }

        if (unknown.Length > 0)
        {
            warnings.Add($"the model does not know {string.Join(", ", unknown)}; it finds {string.Join(", ", sounds)}");
        }

        string method = $"The trained model (checksum {model.Original.Checksum}) on {Describe(outline)}.";
        return new(model.Card.Name, method, model.Mode, sounds, [.. heard.SelectMany(h => h.Verdicts)])
        {
            Warnings = warnings,
            Failures = [.. heard.Select(h => h.Failure).OfType<InputException>()],
            FrontEnd = model.Parts.Classifier is FrameClassifier ? model.Parts.FrontEnd : null,
            Reading = options.Recording,
        };
    }

    /// <summary>
    /// Trains a recipe once for each fold, and pools what the models make of the recordings that they never saw.
    /// </summary>
    /// <param name="recipe">The recipe. Its scaling, selection and thresholds are fitted inside each fold.</param>
    /// <param name="split">By default, five folds by subject.</param>
    /// <exception cref="InputException">A recording cannot be read, or the labels are too few to split.</exception>
    public EvaluationResult CrossValidate(Recipe recipe, Split? split = null)
    {
        split ??= Split.Default;
        var folds = new CrossValidation(recordings, split, options.Seed, recipe.Parts);
        double rateHz = recipe.Parts.FrontEnd.SampleRateHz;
        int channels = options.Channels ?? TrainingSet.ArrayChannels(recordings, options.Recording);
        FrontEnd frontEnd = recipe.Parts.FrontEnd with { Channels = channels };
        Verdict[] verdicts = recipe.Parts.Learner is FrameLearner learner
            ? folds.Run(
                Frames(frontEnd), options, (training, test) => folds.Judge(learner, frontEnd, training, test, options.Seed))
            : folds.Run(
                recipe.Parts,
                TrainingSet.Load(recordings, rateHz, frontEnd.Channels, options),
                ModelBuilder.Distractors(recipe.Parts, recordings, frontEnd.Channels, options),
                options);
        string method = $"The recipe on {Describe(Verdicts.Outline(recordings))}, split {split}, seed {options.Seed}.";
        return new(recipe.Name, method, folds.Mode, folds.Sounds, verdicts)
        {
            Warnings = folds.Warnings,
            FrontEnd = recipe.Parts.Learner is FrameLearner ? frontEnd : null,
            Reading = options.Recording,
        };
    }

    /// <summary>Cross-validates a recipe at each value of one setting, on the same folds.</summary>
    /// <exception cref="ArgumentException">There is no such setting, or it cannot take one of the values.</exception>
    public SweepResult Sweep(Recipe recipe, string setting, IReadOnlyList<string> values, Split? split = null)
    {
        Recipe[] variants = [.. values.Select(value => recipe.With($"{setting}={value}"))];
        EvaluationResult[] results = [.. variants.Select(variant => CrossValidate(variant, split))];
        return new(setting, [.. results.Select((result, i) =>
        {
            double[][] draws = result.Board().Draws(Scoreboard.Mean, t => t.Sensitivity, t => t.Precision, t => t.F1);
            return new SweepPoint(values[i], SubjectBootstrap.Interval(draws[0]), SubjectBootstrap.Interval(draws[1]),
                SubjectBootstrap.Interval(draws[2]));
        })], results[0].Method, results[0].Warnings);
    }

    private static string Describe(TrainingSet set) => $"{set.Clips.Count} recordings of {set.Subjects.Length} subjects";

    private (Verdict[] Verdicts, string[] Warnings, int Unlabelled, InputException? Failure) Hear(
        Model model, LabelledRecording labels)
    {
        try
        {
            using Recording recording = Recording.Open(labels.Path, options.Recording);
            return (Verdicts.Of(model.Parts, labels, recording, out int unlabelled),
                [.. StartChoice.WithoutStart(recording.Warnings).Select(warning => $"{labels.Path}: {warning}")],
                unlabelled, null);
        }
        catch (InputException failure)
        {
            return ([], [], 0, failure);
        }
    }

    private FramedClip[] Frames(FrontEnd frontEnd)
    {
        if (framed?.FrontEnd != frontEnd)
        {
            var reader = new ClipReader(frontEnd.SampleRateHz, frontEnd.Channels, options.Recording);
            FramedClip Framed(LabelledRecording recording) => FramedClip.Of(reader.Labelled(recording), frontEnd);
            framed = (frontEnd, Work.Map(recordings, "features", options, Framed));
        }

        return framed!.Value.Clips;
    }
}
