namespace Auscult.Tests.Batch;

/// <summary>Whole folders that releases wrote; see Fixtures/batch/make_study.py. They must never be made again.</summary>
public sealed class StoredBatchTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StoredBatchTests()
    {
        string stored = Needs.Fixture("batch");
        foreach (string path in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            File.Copy(path, scratch[Path.GetRelativePath(stored, path)]);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("version-1")]
    [InlineData("version-2")]
    public void A_folder_is_summarized_as_it_stands(string folder)
    {
        var before = Study.Tree(scratch[folder]);
        Outcome summary = Shell.AuscultIn(
            scratch.Folder, "summarize", folder, "--pattern", "study/{subject}/*", "--by", "subject,night", "--report", "r.html");

        string[] header = summary.Succeeded().Lines[0].Split(',');
        string[] Column(string name) => [.. summary.Lines[1..].Select(row => row.Split(',')[Array.IndexOf(header, name)])];
        Assert.Equal(["p1", "p1", "p2"], Column("subject"));
        Assert.Equal(["2024-03-01", "2024-03-02", "2024-03-01"], Column("night"));
        Assert.Equal(["12", "15", "18"], Column("beats"));
        Assert.Equal(["60", "75", "89.9"], Column("rate_bpm"));
        Assert.Contains("study/p2/empty.wav", summary.Error);
        Assert.Equal(before, Study.Tree(scratch[folder]));
    }

    [Theory]
    [InlineData("version-1")]
    [InlineData("version-1-shard")]
    [InlineData("version-2")]
    public void Its_shards_resume_and_merge_into_what_a_new_run_gives(string folder)
    {
        Batch("new", "1/1");
        Assert.All(["3/3", "2/3", "1/3"], shard => Batch(folder, shard));

        Assert.Equal(Study.Tree(scratch["new"]), Study.Tree(scratch[folder]));
        Assert.Equal(
            File.ReadLines(Needs.Fixture("batch/version-1/events.csv")).Select(row => row.Split(',')[0]),
            File.ReadLines(scratch[$"{folder}/events.csv"]).Select(row => row.Split(',')[0]));
    }

    private void Batch(string folder, string shard)
    {
        Outcome run = Shell.AuscultIn(scratch.Folder, "batch", "study", "--mode", "pulse", "--out", folder, "--shard", shard);
        Assert.All(
            run.ErrorLines.Where(line => line.StartsWith("error", StringComparison.Ordinal)),
            line => Assert.Contains("empty.wav", line));
    }
}
