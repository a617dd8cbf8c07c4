using System.Text.RegularExpressions;

namespace Auscult.Tests.Project;

public class LayoutTests
{
    [Fact]
    public void Each_folder_uses_only_what_the_architecture_page_allows()
    {
        string library = Path.Join(Needs.Repository, "src", "Auscult");
        var rows = File.ReadLines(Path.Join(Needs.Repository, "docs", "architecture.md"))
            .Select(line => Regex.Match(line, @"^\| `(\w+)` \|.*\|(.*)\|$")).Where(row => row.Success)
            .Select(row =>
                (Folder: row.Groups[1].Value, Uses: row.Groups[2].Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)))
            .ToList();
        string[] folders = [.. rows.Select(row => row.Folder)];
        Assert.Equal(Directory.GetDirectories(library).Select(Path.GetFileName).Except(["bin", "obj"]).Order(), folders.Order());
        foreach (var (index, (folder, uses)) in rows.Index())
        {
            Assert.Empty(uses.Except(folders[..index]));
            Assert.Empty(
                from file in Directory.GetFiles(Path.Join(library, folder), "*.cs", SearchOption.AllDirectories)
                from Match use in Regex.Matches(
                    File.ReadAllText(file), @"^using (?:static )?Auscult\.(\w+)", RegexOptions.Multiline)
                where use.Groups[1].Value != folder && !uses.Contains(use.Groups[1].Value)
                select $"{file}: {use.Value}");
        }
    }
}
