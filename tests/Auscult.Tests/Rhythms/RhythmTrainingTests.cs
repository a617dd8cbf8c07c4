using Auscult.Detection;
using Auscult.Detection.Breath;
using Auscult.Detection.Rhythms;
using Auscult.Detection.Training;
using Auscult.Features;
using Auscult.Formats;

namespace Auscult.Tests.Rhythms;

public class RhythmTrainingTests
{
    [Theory]
    [InlineData("heart")]
    [InlineData("breath")]
    public void Cached_powers_give_the_frames_that_the_detector_sees(string name)
    {
        var planes = (ContrastPlanes)Recipe.Load(name).Parts.FrontEnd;
        float[] samples = Vitals.Breathing(20, 6.4);
        var cache = new PowerCache(planes);

        Assert.Equal(
            FeatureStream.Frames(planes, samples, Vitals.RateHz), cache.Planes(cache.Of(samples)),
            (expected, actual) => Math.Abs(expected - actual) < 1e-3);
    }

    [Fact]
    public void An_unmarked_phase_is_put_where_the_network_hears_it()
    {
        double[] turns = [.. Enumerable.Range(0, 96).Select(step => (step + 0.5) / 24)];
        float[] heard =
            [.. turns.Select(turn => turn % 1 is > 0.5 and < 0.9 ? 4f : -4f).SelectMany(logit => new[] { logit, -logit })];
        double Loss(bool isAnchored)
        {
            var targets = new StepTargets(turns.Length, 2);
            new OpenPhases(0, turns, isAnchored).Infer(heard, 2, targets);
            return targets.Score(heard, new float[heard.Length], 1f / heard.Length);
        }

        Assert.InRange(Loss(isAnchored: false), 0, 0.1);
        Assert.InRange(Loss(isAnchored: true), 2, 4);
    }

    [Theory]
    [InlineData("heart", SoundLabels.S1, SoundLabels.S2, 0.75)]
    [InlineData("breath", SoundLabels.Inhale, SoundLabels.Exhale, 4)]
    public void A_recipe_learns_its_rhythm_from_timed_labels(string name, string first, string second, double periodS)
    {
        bool isHeart = name == "heart";
        float[] samples = isHeart ? Vitals.Heart(60 / periodS, 24) : Vitals.Breathing(60 / periodS, 24);
        double[] edges = isHeart ? [0.2, 0.3, 0.49, 0.57] : [0, 1.6, 1.6, 4];
        LabelSpan[] spans =
        [
            .. from cycle in Enumerable.Range(0, (int)(23 / periodS))
               from half in Enumerable.Range(0, 2)
               select new LabelSpan(
                   (cycle * periodS) + edges[2 * half], (cycle * periodS) + edges[(2 * half) + 1], half == 0 ? first : second),
        ];
        RecipeParts recipe = Recipe.Load(name).Parts;
        recipe = recipe with { Learner = (RhythmLearner)recipe.Learner with { Schedule = new(Steps: 150, Batch: 4) } };
        TrainingSet Labelled(LabelSpan[] labels) => new([new(new("a.wav", "a", "made", labels), samples, Vitals.RateHz, 1)]);

        Model model = ModelBuilder.Fit(recipe, Labelled(spans), new() { Threads = 1 });

        Summary summary = new Analyzer(model).Analyze(Recording.FromSamples(samples, Vitals.RateHz));
        Assert.Equal(60 / periodS, summary[Catalogue.Shipped[model.Mode].Rhythm.RateFigure].Value, tolerance: 1);
        Assert.Contains("a.wav", Assert.Throws<InputException>(
            () => ModelBuilder.Fit(recipe, Labelled([new(1, 2, SoundLabels.Cough)]), new())).Message);
    }

    [SkippableTheory]
    [InlineData("heart", "heart")]
    [InlineData("breath", "chest", "lung", "phases")]
    public void The_card_holds_what_the_model_scores_on_subjects_that_it_never_heard(string name, params string[] folders)
    {
        ModelParts model = Model.Load(name).Parts;
        LabelledRecording[] unseen =
        [
            .. from folder in folders
               from recording in LabelSet.Load(Needs.Shared($"data/{folder}/labels.csv")).Recordings
               where recording.Source is not ("sprsound" or "kauh")
                   && !model.SeenSubjects.Contains(ModelParts.SubjectHash(recording.Subject))
               select recording,
        ];
        var options = new TrainingOptions { Threads = 1 };
        TracedSet test = TracedSet.Of(model, TrainingSet.Load(unseen, model.FrontEnd.SampleRateHz, 1, options), new([]), options);

        CardScore[] scores = [.. Recipe.Load(name).Parts.Learner.Scores(new(new(model), test, Split: null, options))];

        Assert.InRange(scores.Length, 3, 4);
        Assert.All(scores, score =>
            Assert.Equal(model.Card.Scores.Single(card => card.Name == score.Name).Value, score.Value, tolerance: 0.005));
    }
}
