using System.Text.RegularExpressions;

namespace Auscult.Tests.Project;

public class ManualTests
{
    private static string Readme => Path.Join(Needs.Repository, "README.md");

    private static string[] Docs => Directory.GetFiles(Path.Join(Needs.Repository, "docs"), "*.md");

    private static string[] Pages => [Readme, Path.Join(Needs.Repository, "NOTICES.md"), .. Docs];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in Pages
        from link in LinksOf(page)
        where !Path.Exists(link.File) || (link.Anchor != "" && !AnchorsOf(link.File).Contains(link.Anchor))
        select $"{Path.GetFileName(page)}: {Path.GetFileName(link.File)}#{link.Anchor}");

    [Fact]
    public void The_readme_lists_every_page() =>
        Assert.Empty(Docs.Select(Path.GetFullPath).Except(LinksOf(Readme).Select(link => link.File)));

    private static IEnumerable<(string File, string Anchor)> LinksOf(string page) =>
        from Match link in Regex.Matches(File.ReadAllText(page), @"\]\(([^):#]*)(?:#([^)]*))?\)")
        let file = link.Groups[1].Value == "" ? page : Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value)
        select (Path.GetFullPath(file), link.Groups[2].Value);

    /// <summary>As GitHub makes them: a heading in lower case, without punctuation, and with hyphens for blanks.</summary>
    private static IEnumerable<string> AnchorsOf(string page) =>
        from Match heading in Regex.Matches(File.ReadAllText(page), @"^#+ (.*)$", RegexOptions.Multiline)
        select Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
