namespace Auscult.Tests.Cli;

public class UsageTests
{
    [Fact]
    public void Help_says_that_it_is_a_research_tool() =>
        Assert.Contains("not a medical device", Shell.Auscult("--help").Succeeded().Out);

    [Fact]
    public void An_unknown_option_is_one_line_and_status_2() =>
        Assert.Contains("--colour", Shell.Auscult("--colour").FailedWith(2));
}
