using Auscult.Learning.Networks;

namespace Auscult.Detection.Training;

/// <summary>Trains a network for wheezes, crackles and poor quality from labels on breaths or on whole files.</summary>
/// <param name="Layers">The network.</param>
/// <param name="Schedule">How long to train.</param>
/// <param name="Mix">What the examples are made of.</param>
/// <param name="Thresholds">A rule for each label. With validation subjects, <see cref="LungTuning"/> shifts its levels together.</param>
/// <param name="CleanShare">The share of normal files that must stay free of wheezes, whatever that costs in sensitivity.</param>
internal sealed record LungLearner(Layer[] Layers, Schedule Schedule, LungMix Mix, Threshold[] Thresholds, double CleanShare = 0.88) : Learner
{
    public static readonly string[] Labels = [SoundLabels.Wheeze, SoundLabels.Crackle, SoundLabels.PoorQuality];

    private const int RangeExamples = 64;

    internal override Fitted Fit(TrainingJob job)
    {
        if (job.Set.Mode != SoundMode.Lung)
        {
            throw new ArgumentException("this recipe needs wheeze or crackle labels; for other sounds use --recipe body");
        }

        var shape = new Shape(job.FrontEnd.Rows, job.FrontEnd.Width / job.FrontEnd.Rows);
        Network start = Network.Create(shape, Layers, Labels.Length, job.Options.Seed);
        var examples = new LungExamples(job, Mix, start.Stride);
        Network network = job.TrainerFor(Schedule).Train(start, examples.Draw);
        var classifier = NetworkClassifier.Of(
            network, softmax: false, Enumerable.Range(0, RangeExamples).Select(i => examples.Draw(SeededRandom.For(i)).Frames));
        return new(Labels, classifier, new LungTuning(job, classifier).Tune(new(Thresholds), CleanShare));
    }
}

/// <summary>How training examples are drawn and changed. Each share is of all examples.</summary>
/// <param name="Seconds">The length of an example.</param>
/// <param name="Wheezy">The share drawn from files with a wheeze.</param>
/// <param name="Crackly">The share drawn from files with crackles.</param>
/// <param name="Poor">The share drawn from files of poor quality.</param>
/// <param name="Distracting">The share of talk, other sounds, rubbing, noise and silence.</param>
/// <param name="Synthetic">The share of normal files with synthetic wheezes or crackles added. The rest are normal files.</param>
/// <param name="Slowest">The lowest speed, which scales pitch too.</param>
/// <param name="Fastest">The highest speed.</param>
/// <param name="Colour">The chance of a random stethoscope response.</param>
/// <param name="Overlay">The chance that another subject's normal recording is laid under it.</param>
/// <param name="Noise">The chance of added noise.</param>
/// <param name="Clipping">The chance of clipping.</param>
/// <param name="FileWeight">The weight of a normal file's worst moment, against all its breaths.</param>
internal sealed record LungMix(
    double Seconds = 8, double Wheezy = 0.22, double Crackly = 0.22, double Poor = 0.03, double Distracting = 0.06, double Synthetic = 0.08,
    double Slowest = 0.8, double Fastest = 1.2, double Colour = 0.7, double Overlay = 0.3, double Noise = 0.4, double Clipping = 0.15,
    double FileWeight = 0.5);
