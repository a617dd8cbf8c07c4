using System.Numerics.Tensors;
using Auscult.Detection.Evaluation;
using Auscult.Features;
using Auscult.Learning;

namespace Auscult.Detection.Training;

/// <summary>A learner of single frames. It needs no samples, so folds and studies work out the features just once.</summary>
internal abstract record FrameLearner : Learner
{
    private const string Absolute = "absolute", Relative = "relative";

    /// <summary>How many frames to draw for a head.</summary>
    private protected abstract int FrameLimit { get; }

    /// <summary>For band energies: <c>relative</c> to their mean in each frame, or by default <c>absolute</c>.</summary>
    private protected virtual string? EnergyScale => null;

    internal override Fitted Fit(TrainingJob job)
    {
        Clip[] clips = [.. job.Set.Clips, .. job.Validation.Clips];
        FramedClip[] framed = Work.Map(clips, "features", job.Options, clip => FramedClip.Of(clip, job.FrontEnd));
        return Fit(framed, job.FrontEnd, job.Task, job.Options.Seed);
    }

    internal Fitted Fit(IReadOnlyList<FramedClip> clips, FrontEnd frontEnd, SoundMode mode, int seed)
    {
        var random = SeededRandom.For(seed);
        var (labels, classifier) = FitClassifier(clips, frontEnd, random, mode);
        ThresholdRules rules = new ThresholdSearch(labels, mode, frontEnd, classifier, clips, random).Best();
        return FrameFloor.AddTo(new(labels, classifier, rules), frontEnd, clips, mode);
    }

    /// <summary>The classifier alone, without the rules that make events of its probabilities.</summary>
    internal (string[] Labels, FrameClassifier Classifier) FitClassifier(
        IReadOnlyList<FramedClip> clips, FrontEnd frontEnd, SeededRandom random, SoundMode? task = null)
    {
        if (FrameLimit is < 100 or > 1_000_000)
        {
            throw new ArgumentException("learner: most_frames must be from 100 to 1000000");
        }

        TrainingSet outline = Verdicts.Outline(clips.Select(clip => clip.Labels));
        string[] labels = [.. outline.Labels.Where(Verdicts.IsSound)];
        if (labels.Length == 0)
        {
            throw new InputException(clips[0].Labels.Path, "it and the other recordings to train on hold no sound; add subjects");
        }

        bool isCentred = IsCentred(frontEnd);
        Head Train(FrameExamples drawn, int[] outputs)
        {
            if (drawn.Examples.ClassSizes().Count(size => size > 0) < 2)
            {
                throw new InputException(
                    clips[0].Labels.Path, "it and the other recordings to train on hold only one class; add another");
            }

            if (isCentred)
            {
                Array.ForEach(drawn.Examples.Rows, row => Head.Centre(row));
            }

            var (columns, scorer) = FitHead(drawn, [.. frontEnd.Names], random);
            return new(columns, outputs, scorer, isCentred);
        }

        Head[] heads;
        if ((task ?? outline.Mode) == SoundMode.Lung)
        {
            heads = [.. labels.Select(
                (label, i) => Train(FrameExamples.ForLabel(clips, label, frontEnd.FrameRateHz, FrameLimit, random), [-1, i]))];
        }
        else
        {
            string[] classes = [.. labels, .. outline.Labels.Intersect([SoundLabels.Background, SoundLabels.Normal])];
            int[] outputs = [.. Enumerable.Range(0, classes.Length + 1).Select(c => Math.Min(c, labels.Length))];
            heads = [Train(FrameExamples.ForLabels(clips, classes, frontEnd.FrameRateHz, FrameLimit, random), outputs)];
            WeighBackground(heads[0].Scorer, labels.Length..classes.Length);
            labels = [.. labels, SoundLabels.Background];
        }

        return (labels, new(heads));
    }

    private protected abstract (int[] Columns, Scorer Scorer) FitHead(FrameExamples drawn, string[] names, SeededRandom random);

    /// <summary>Sets the prior of the classes that stand for no sound. All classes start with the same.</summary>
    private protected virtual void WeighBackground(Scorer scorer, Range classes)
    {
    }

    /// <summary>One band has nothing to be relative to, and a front end with a memory has taken the gain off already.</summary>
    internal bool IsCentred(FrontEnd frontEnd) => EnergyScale is null or Absolute or Relative
        ? EnergyScale == Relative && frontEnd is BandEnergies { Width: > 1, MemorySeconds: 0 }
        : throw new ArgumentException($"learner: energies are {Relative} or {Absolute}");
}

/// <summary>Gaussian naive Bayes on all the features.</summary>
internal sealed record BayesLearner(int MostFrames = 20_000, string? Energies = null) : FrameLearner
{
    private protected override string? EnergyScale => Energies;

    private protected override int FrameLimit => MostFrames;

    private protected override (int[], Scorer) FitHead(FrameExamples drawn, string[] names, SeededRandom random) =>
        ([.. Enumerable.Range(0, names.Length)], NaiveBayes.Fit(drawn.Examples));
}

/// <summary>A support vector machine on all the features, standardised.</summary>
/// <param name="Kernel"><c>rbf</c> or <c>linear</c>.</param>
/// <param name="Cost">The penalty for a frame on the wrong side of the margin.</param>
/// <param name="Gamma">The radial kernel's sharpness, times the number of features.</param>
/// <param name="MostFrames">
/// 0 takes 1000 for the radial kernel, which keeps its support vectors within a chip's reach, and 10000 for the linear.
/// </param>
/// <param name="Energies">See <see cref="FrameLearner.EnergyScale"/>.</param>
internal sealed record SvmLearner(
    string Kernel = "rbf", double Cost = 1, double Gamma = 1, int MostFrames = 0, string? Energies = null)
    : FrameLearner
{
    private const int MostRadialFrames = 10_000;

    private protected override string? EnergyScale => Energies;

    private protected override int FrameLimit => MostFrames != 0 ? MostFrames : Kernel == "rbf" ? 1000 : 10_000;

    private protected override (int[], Scorer) FitHead(FrameExamples drawn, string[] names, SeededRandom random)
    {
        Scorer margins = this switch
        {
            not { Cost: >= 1e-6 and <= 1e6, Gamma: >= 1e-6 and <= 1e6 } =>
                throw new ArgumentException("learner: cost and gamma must be from 1e-6 to 1e6"),
            { Kernel: "linear" } => SupportVectorMachine.FitLinear(drawn.Examples, Cost, random),
            { Kernel: "rbf", MostFrames: <= MostRadialFrames } =>
                SupportVectorMachine.FitRadial(drawn.Examples, Cost, Gamma / names.Length),
            _ => throw new ArgumentException($"learner: the kernel is linear, or rbf with most_frames up to {MostRadialFrames}"),
        };
        return ([.. Enumerable.Range(0, names.Length)], SupportVectorMachine.Calibrated(margins, drawn.Examples));
    }
}

/// <summary>A linear discriminant on selected features: a short list by correlation, then forward selection.</summary>
/// <param name="Shortlist">How many features correlation-based selection keeps.</param>
/// <param name="Features">
/// How many of them forward selection keeps, judged on three folds by subject.
/// As many as the short list, or more, are chosen by correlation alone.
/// </param>
/// <param name="Named">Features by name, in place of any selection.</param>
/// <param name="MostFrames">How many frames to train on.</param>
/// <param name="Shrinkage">From 0 to 1: how far the features' correlations are drawn towards none.</param>
/// <param name="BackgroundOdds">Multiplies the odds of background against those of each throat sound.</param>
internal sealed record DiscriminantLearner(
    int Shortlist = 30, int Features = 10, string[]? Named = null, int MostFrames = 8000, double? Shrinkage = null,
    double? BackgroundOdds = null) : FrameLearner
{
    private protected override int FrameLimit => MostFrames;

    private protected override (int[], Scorer) FitHead(FrameExamples drawn, string[] names, SeededRandom random)
    {
        if (this is not { Shrinkage: null or (>= 0 and <= 1), BackgroundOdds: null or (>= 1e-6 and <= 1e6) })
        {
            throw new ArgumentException("learner: shrinkage must be from 0 to 1, and background_odds from 1e-6 to 1e6");
        }

        int[] columns = Named is [_, ..] ? [.. Named.SelectMany(name => ColumnsOf(name, names))] : Select(drawn, random);
        return (columns, LinearDiscriminant.Fit(drawn.Examples.Columns(columns), Shrinkage ?? 0));
    }

    /// <summary>A discriminant's biases are the logarithms of its priors.</summary>
    private protected override void WeighBackground(Scorer scorer, Range classes)
    {
        Span<float> biases = ((LinearScorer)scorer).Biases.AsSpan(classes);
        TensorPrimitives.Add(biases, (float)Math.Log(BackgroundOdds ?? 1), biases);
    }

    /// <summary>An array has the feature once for each channel.</summary>
    private static int[] ColumnsOf(string name, string[] names) =>
        Enumerable.Range(0, names.Length)
            .Where(j => names[j] == name
                || (names[j].StartsWith("ch", StringComparison.Ordinal) && names[j].Split('_', 2)[1] == name))
            .ToArray() is [_, ..] columns
            ? columns
            : throw new ArgumentException(
                $"learner: there is no feature '{name}'; name one of the feature set's columns{Hints.For(Remedy.ListFeatures)}");

    private int[] Select(FrameExamples drawn, SeededRandom random)
    {
        if (Features < 1 || Shortlist < 1)
        {
            throw new ArgumentException("learner: features and shortlist must be 1 or more");
        }

        if (Features >= drawn.Examples.Width)
        {
            return [.. Enumerable.Range(0, drawn.Examples.Width)];
        }

        int[] shortlist = FeatureSelection.ByCorrelation(drawn.Examples, Math.Max(Shortlist, Features));
        if (Features >= shortlist.Length)
        {
            return shortlist;
        }

        int[] folds = Split.Parse("subject:3").Assign(
            [.. drawn.Origins.Select(origin => origin.Subject)],
            [.. drawn.Examples.Classes.Select(c => $"{c}")],
            random.Next(int.MaxValue));
        return [.. FeatureSelection.Forward(drawn.Examples.Columns(shortlist), folds, Features).Select(j => shortlist[j])];
    }
}
