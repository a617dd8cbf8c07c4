using Auscult.Detection;
using Auscult.Formats;

namespace Auscult.Tests.Cli;

/// <summary>Paths as Windows, macOS and memory cards have them, as far as Linux can show it.</summary>
public sealed class PathTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // A hard link stands in for a file system that finds one file under both spellings.
    [SkippableTheory]
    [InlineData("my.model", "MY.model", "model export my.model --to onnx --out MY.model")]
    [InlineData("my.model", "MY.model", "analyze my.model --summary MY.model")]
    [InlineData("caf\u00e9.wav", "cafe\u0301.wav", "correct caf\u00e9.wav --calibration electret --out cafe\u0301.wav")]
    [InlineData("table.html", "TABLE.html", "summarize results --by file --files table.html --report TABLE.html")]
    [InlineData("p.json", "P.json", "design array --process p.json --out P.json")]
    public void An_input_is_not_overwritten_under_another_spelling(string name, string spelling, string line)
    {
        Model.Load(Needs.Fixture("models/version-1/lung.model")).Save(scratch[name]);
        Shell.Run(Needs.Program("ln"), scratch[name], scratch[spelling]).Succeeded();

        Assert.Matches("would overwrite|a file of its own", Run(line).FailedWith(2));
    }

    [SkippableFact]
    public void Two_files_that_differ_in_case_are_two()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "needs a file system that minds case");
        Assert.False(FilePaths.AreSame(scratch.Write("a.wav", "one"), scratch.Write("A.wav", "other")));
    }

    [Fact]
    public void A_path_is_the_same_through_a_link_or_a_detour_and_before_it_exists()
    {
        File.CreateSymbolicLink(scratch["link"], scratch.Write("a.wav", "one"));
        Assert.True(FilePaths.AreSame(scratch["link"], scratch["a.wav"]));
        Assert.True(FilePaths.AreSame(scratch["new.csv"], scratch["below/../new.csv"]));
        Assert.False(FilePaths.AreSame(scratch["new.csv"], ""));
    }

    [Fact]
    public void The_guard_names_the_flag_at_fault()
    {
        File.Move(ToyLabels.Lung(scratch, subjects: 1), scratch["labels.html"]);
        Assert.Contains("--report would overwrite", Run("evaluate labels.html --model lung --report labels.html").FailedWith(2));
    }

    [Fact]
    public void Wildcards_that_no_shell_expanded_are_expanded()
    {
        foreach (string name in new[] { "p2/b.wav", "p1/b.wav", "p1/a.wav", "p1/.a.wav", "p1/a.wave", "other/a.wav" })
        {
            WavWriter.Save(scratch[name], new float[4000], 8000);
        }

        string[] Files(string pattern) =>
            [.. Run($"features {pattern} --format csv").Succeeded().Lines[1..].Select(row => row.Split(',')[0]).Distinct()];

        Assert.Equal(["p1/a.wav", "p1/b.wav", "p2/b.wav"], Files("p?/*.wav"));
        Assert.Equal(["other/a.wav", "p1/a.wav"], Files("*/a.wav"));
        Assert.Contains("*.flac: no such file", Run("analyze *.flac").FailedWith(1));
    }

    [Fact]
    public void A_memory_cards_bin_and_system_folders_are_passed_over()
    {
        string kept = scratch.Write("night/a.wav", "");
        scratch.Write("$RECYCLE.BIN/S-1-5-21/$R0A1B2C.wav", "");
        scratch.Write("System Volume Information/x.wav", "");

        Assert.Equal([kept], RecordingFiles.Find(scratch.Folder));
    }

    private Outcome Run(string line) => Shell.AuscultIn(scratch.Folder, line.Split(' '));
}
