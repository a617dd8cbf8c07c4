using Auscult.Detection;
using CsCheck;

namespace Auscult.Tests.Detection;

/// <summary>A trace is written as one digit a step, in tenths, and the events as # under the steps that they cover.</summary>
public class ThresholdRuleTests
{
    private static readonly Threshold Rule =
        new("wheeze", On: 0.75, Off: 0.25, LeastSeconds: 2, GapSeconds: 1, LongestSeconds: 100);

    [Theory]
    [InlineData("0388300", ".####..")]
    [InlineData("0383300", ".......")]
    [InlineData("8080080", "###....")]
    [InlineData("0000088", ".....##")]
    public void A_run_counts_once_it_has_been_high_for_long_enough(string trace, string events) =>
        Assert.Equal(events, Marks(Rule, trace));

    [Theory]
    [InlineData("55000550000", "...........")]
    [InlineData("88000550055", "##...##....")]
    [InlineData("88000000550", "##.........")]
    public void A_sure_event_lets_a_weaker_one_count_for_a_while(string trace, string events) =>
        Assert.Equal(events, Marks(Rule with { Primed = 0.45, PrimedSeconds = 5 }, trace));

    [Fact]
    public void Poor_quality_mutes_the_other_labels() => Assert.Equal("##....", Marks(Rule, "999999", poor: "009999"));

    [Fact]
    public void Events_never_overlap_and_never_outlast_the_limit() => Gen.Char['0', '9'].Array[0, 200].Holds(trace =>
    {
        List<StepEvent> events = Decode(Rule with { LongestSeconds = 7 }, new(trace), "");
        Assert.All(events, e => Assert.InRange(e.To - e.From, 2, 7));
        Assert.All(events.Zip(events.Skip(1)), pair => Assert.True(pair.First.To <= pair.Second.From));
    });

    private static string Marks(Threshold rule, string trace, string poor = "")
    {
        List<StepEvent> events = Decode(rule, trace, poor);
        return string.Concat(trace.Select((_, step) => events.Exists(e => e.From <= step && step < e.To) ? '#' : '.'));
    }

    private static List<StepEvent> Decode(Threshold rule, string trace, string poor)
    {
        IEventDecoder decoder = new ThresholdRules([rule, new("poor_quality")]).Start(["wheeze", "poor_quality"], stepSeconds: 1);
        var events = new List<StepEvent>();
        foreach (var (own, other) in trace.Zip(poor.PadRight(trace.Length, '0')))
        {
            decoder.Push([(own - '0') / 10f, (other - '0') / 10f], events);
        }

        decoder.Finish(events);
        return events.FindAll(e => e.Label == 0);
    }
}
