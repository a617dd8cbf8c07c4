using Auscult.Features;
using Auscult.Signals;

namespace Auscult.Detection.Training;

/// <summary>
/// How well a gate's verdicts on the frames of labelled clips keep speech in and let other sounds out. The labels are on
/// whole clips, so loudness says which frames hold the sound; the pauses, which are easy to hold, do not count as speech.
/// </summary>
internal sealed class GateScore(IEnumerable<(Clip Clip, float[] Verdicts)> judged)
{
    /// <summary>A frame holds the sound if it is within this of the clip's loudest frame.</summary>
    public const double SoundDb = 20;

    /// <summary>A frame further down is a pause.</summary>
    public const double PauseDb = 30;

    private readonly (Clip Clip, double[] Depths, float[] Verdicts)[] clips =
        [.. judged.Select(one => (one.Clip, DepthsDb(one.Clip.Samples), one.Verdicts))];

    /// <summary>Runs a gate on the host. The verdicts are its probabilities.</summary>
    public static GateScore Of(FrontEnd frontEnd, Classifier gate, IEnumerable<Clip> clips) => new(clips.Select(clip =>
        (clip, gate.Start(frontEnd.Width, 1).Run(FeatureStream.Frames(frontEnd, clip.Samples, clip.SampleRateHz)))));

    /// <summary>How far each frame lies under the loudest.</summary>
    public static double[] DepthsDb(float[] samples)
    {
        double[] energies = [.. samples.Chunk(GateFeatures.FrameSamples).Select(frame => frame.Sum(x => (double)x * x) + 1e-20)];
        double loudest = energies.Max();
        return Array.ConvertAll(energies, energy => 10 * Math.Log10(loudest / energy));
    }

    /// <summary>The verdicts on the frames of speech.</summary>
    public float[] Speech() => Frames(SoundLabels.Speech, PauseDb);

    /// <summary>The verdicts on the frames of a sound.</summary>
    public float[] Frames(string label, double depthDb = SoundDb) =>
        [.. clips.Where(c => c.Clip.Has(label)).SelectMany(c => c.Verdicts.Where((_, i) => c.Depths[i] <= depthDb))];

    /// <summary>
    /// A verdict for each burst of a sound, such as one cough: that on the loudest frame of a run of its frames.
    /// </summary>
    public IEnumerable<float> Bursts(string label)
    {
        foreach (var (_, depths, verdicts) in clips.Where(c => c.Clip.Has(label)))
        {
            for (int i = 0, loudest = -1; i <= depths.Length; i++)
            {
                if (i < depths.Length && depths[i] <= SoundDb)
                {
                    loudest = loudest < 0 || depths[i] < depths[loudest] ? i : loudest;
                }
                else if (loudest >= 0)
                {
                    yield return verdicts[loudest];
                    loudest = -1;
                }
            }
        }
    }

    public IEnumerable<CardScore> ForCard(double threshold)
    {
        float[] speech = Speech(), coughs = [.. Bursts(SoundLabels.Cough)];
        CardScore[] scores =
        [
            new($"speech frames held ({speech.Length})", Math.Round(1 - Admitted(speech, threshold), 3)),
            new($"coughs let through ({coughs.Length})", Math.Round(Admitted(coughs, threshold), 3)),
        ];
        return scores.Where(score => double.IsFinite(score.Value));
    }

    public static double Admitted(IEnumerable<float> verdicts, double threshold) =>
        verdicts.Select(verdict => verdict >= threshold ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();
}
