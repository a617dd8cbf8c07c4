using System.Text.Json.Nodes;
using Auscult.Detection;

namespace Auscult.Tests.Cli;

public class ModelShowTests
{
    [Fact]
    public void Outputs_that_make_no_events_are_not_listed_as_labels()
    {
        string card = Shell.Auscult("model", "show", "breath").Succeeded().Out;
        Assert.Matches(@"Labels +inhale, exhale, poor_quality\nAuxiliary +pace, ", card);
        Assert.DoesNotContain("Auxiliary", Shell.Auscult("model", "show", "lung").Succeeded().Out);
    }

    [Fact]
    public void The_card_credits_the_sources_and_states_their_terms()
    {
        string card = Shell.Auscult("model", "show", "lung").Succeeded().Out;

        Assert.All(["SPRSound", "ICBHI", "non-commercial", "wheeze, crackle", "Seed"], word => Assert.Contains(word, card));
    }

    [Fact]
    public void The_card_as_json_has_the_scores_and_the_front_end()
    {
        using var scratch = new Scratch();
        new Model(Model.Lung.Parts with { Card = Model.Lung.Card with { Scores = [new("wheeze, balanced", 0.75)] } })
            .Save(scratch["m.model"]);

        JsonNode card = JsonNode.Parse(Shell.Auscult("model", "show", scratch["m.model"], "--format", "json").Succeeded().Out);

        Assert.Equal(0.75, (double)card["scores"][0]["value"]);
        Assert.Equal(Model.Lung.Parts.FrontEnd.SampleRateHz, (double)card["front_end"]["sample_rate_hz"]);
    }

    [Fact]
    public void A_damaged_model_is_refused_in_one_line()
    {
        using var scratch = new Scratch();
        Model.Lung.Save(scratch["m.model"]);
        string half = scratch.Write("half.model", File.ReadAllBytes(scratch["m.model"])[..20_000]);

        Assert.Contains("damaged", Shell.Auscult("model", "show", half).FailedWith(1));
    }
}
