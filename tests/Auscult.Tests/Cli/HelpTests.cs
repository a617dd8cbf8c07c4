using System.CommandLine;
using System.CommandLine.Parsing;
using Auscult.Cli;
using Auscult.Detection;
using Auscult.Detection.Training;
using Auscult.Learning;

namespace Auscult.Tests.Cli;

public class HelpTests
{
    private static readonly string[] Groups = ["", "model ", "design ", "measure "];

    [Fact]
    public void Every_option_says_what_it_does_and_what_it_takes() => Assert.Empty(
        from command in ToolCommands.All()
        from option in command.Options
        where option.Description is not { Length: > 10 } || (option.ValueType != typeof(bool) && option.HelpName is null)
        select $"{command.Name} {option.Name}");

    [Fact]
    public void Every_command_has_examples_that_it_takes()
    {
        foreach (var namesakes in ToolCommands.All().GroupBy(command => command.Name))
        {
            string[] paths = [.. Groups.Select(group => $"auscult {group}{namesakes.Key}").Where(path => Examples(path).Any())];
            Assert.True(paths.Length == namesakes.Count(), $"{namesakes.Key} has no example");
            Assert.All(
                paths.SelectMany(Examples), words => Assert.Contains(namesakes, command => Takes(command, words)));
        }
    }

    [Fact]
    public void Every_mode_recipe_and_split_is_explained()
    {
        static void AssertExplains(string path, IEnumerable<string> terms) =>
            Assert.All(terms, term => Assert.Matches($@"(?m)^  (.*(,| and) )?{term}[ ,\[]", Notes(path)));

        AssertExplains("auscult analyze", Analyzer.ModeNames);
        AssertExplains("auscult train", Recipe.Names);
        AssertExplains("auscult evaluate", Split.Forms.Replace(" or ", ", ").Split(", ").Select(form => form.Split('[')[0]));
    }

    [Fact]
    public void The_examples_follow_the_options() => Assert.Matches(
        @"(?s)Options:.*\n\nExamples:\n  auscult model show lung\n", Shell.Auscult("model", "show", "--help").Succeeded().Out);

    private static string Notes(string path)
    {
        using var text = new StringWriter();
        HelpNotes.Write(path, text);
        return text.ToString();
    }

    private static IEnumerable<string[]> Examples(string path) =>
        Notes(path).Split('\n').Where(line => line.StartsWith($"  {path}", StringComparison.Ordinal))
            .Select(line => CommandLineParser.SplitCommandLine(line[(path.Length + 2)..]).ToArray());

    private static bool Takes(Command command, string[] words) =>
        command.Parse(DetectorOptions.Expand([command.Name, .. words])[1..]) is { Errors.Count: 0 } parsed
        && !parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Any(token => token.Value.StartsWith("--", StringComparison.Ordinal));
}
