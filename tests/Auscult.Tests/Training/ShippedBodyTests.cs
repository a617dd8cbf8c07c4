using Auscult.Detection;
using Auscult.Detection.Evaluation;
using Auscult.Detection.Training;
using Auscult.Formats;
using Auscult.Tests.Signals;

namespace Auscult.Tests.Training;

public class ShippedBodyTests
{
    [Fact]
    public void The_card_credits_its_sources_and_calls_eating_and_drinking_experimental()
    {
        ModelCard card = Model.Body.Card;

        Assert.Equal(["drinking", "eating"], card.Experimental);
        Assert.DoesNotContain(SoundLabels.Sniffle, Model.Body.Labels);
        Assert.All(card.Data, line => Assert.Matches("CC|Free for research", line));
        Assert.Contains(card.Limits, line => line.Contains("non-commercial"));
    }

    [Fact]
    public void The_model_is_its_recipe_and_fits_the_chip()
    {
        RecipeParts recipe = Recipe.Load("body").Parts;
        var (learner, network) = ((NetworkLearner)recipe.Learner, ((NetworkClassifier)Model.Body.Parts.Classifier).Network);

        Assert.Equal(recipe.FrontEnd, Model.Body.Parts.FrontEnd);
        Assert.Equal(learner.Layers[..^1], network.Layers[..^1]);
        Assert.Equal(learner.Thresholds, ((ThresholdRules)Model.Body.Parts.Events).Thresholds);
        Assert.InRange(network.MultiplyAddsPerFrame * recipe.FrontEnd.FrameRateHz, 0, 5.5e6);
    }

    [SkippableFact]
    public void The_scores_on_the_card_are_those_of_the_subjects_that_it_never_saw()
    {
        LabelledRecording[] unseen =
        [
            .. LabelSet.Load(Needs.Shared("data/body/labels.csv")).Recordings
                .Where(recording => !Model.Body.Parts.SeenSubjects.Contains(ModelParts.SubjectHash(recording.Subject))),
        ];

        var scores = CardScores.Of(Model.Body, TrainingSet.Load(unseen, 8000, 1, new())).ToDictionary(s => s.Name, s => s.Value);

        Assert.All(
            Model.Body.Card.Scores.Where(score => score.Name.Contains("recall")),
            score => Assert.Equal(score.Value, scores[score.Name], 0.03));
        Assert.InRange(scores.Single(score => score.Key.StartsWith("mean, recall", StringComparison.Ordinal)).Value, 0.8, 1);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0.0001, 0)]
    [InlineData(0.001, 0.3)]
    public void Silence_hiss_and_hum_give_no_event(double hiss, double hum)
    {
        float[] samples =
            [.. StageChecks.Noise(80_000).Zip(StageChecks.Tone(120, 8000, 10), (a, b) => (float)((hiss * a) + (hum * b)))];

        Assert.Empty(Model.Body.Detect(Recording.FromSamples(samples, 8000, 1, "room")));
    }
}
