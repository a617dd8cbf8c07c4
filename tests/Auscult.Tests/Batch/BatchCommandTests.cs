using System.Diagnostics;

namespace Auscult.Tests.Batch;

public sealed class BatchCommandTests
{
    [Fact]
    public void The_tables_are_those_of_analyze_and_a_bad_file_gives_status_1()
    {
        using var study = new Study(4);
        study.Add("=odd, \"name\"\n.wav");
        string bad = study.Scratch.Write("study/p1/bad.wav", "RIFF");

        var batch = Shell.Auscult("batch", study.Folder, "--mode", "pulse", "--out", study.Scratch["out"], "--format", "csv");
        var analyze =
            Shell.Auscult("analyze", study.Folder, "--mode", "pulse", "--format", "csv", "--summary", study.Scratch["s.csv"]);

        Assert.Contains(bad, batch.FailedWith(1));
        Assert.Equal(["analysed,skipped,failed,sound_h,merged", "5,0,1,0.03,yes"], batch.Lines);
        Assert.True(analyze.Lines.Length > 100);
        Assert.Equal(
            (analyze.Out, File.ReadAllText(study.Scratch["s.csv"])), (study.Table("events.csv"), study.Table("summary.csv")));
    }

    [Fact]
    public void Killed_at_random_moments_and_run_again_it_gives_the_bytes_of_a_clean_run()
    {
        const int Files = 120;
        using var study = new Study(Files);
        study.Scratch.Write("study/p1/bad.wav", "RIFF");
        study.Job("clean").Run();
        var random = SeededRandom.For(9);
        string receipts = Directory.CreateDirectory(study.Scratch["out/.batch/receipts"]).FullName;
        int killed = 0;

        // Each run gets a random way further before SIGKILL. The last kill falls in the merge, or after it.
        for (int goal = 0; goal <= Files; killed++)
        {
            goal = Math.Min(goal + 1 + random.Next(30), Files + 1);
            string[] shard = killed % 3 == 1 ? ["--shard", "1/2"] : [];
            ProcessStartInfo start =
                Shell.AuscultStart(["batch", study.Folder, "--mode", "pulse", "--out", study.Scratch["out"], .. shard]);
            start.RedirectStandardOutput = start.RedirectStandardError = true;
            using var run = Process.Start(start);
            while (!run.HasExited && Directory.GetFiles(receipts, "*", SearchOption.AllDirectories).Length < goal)
            {
                Thread.Sleep(1 + random.Next(3));
            }

            run.Kill();
            run.WaitForExit();
            Assert.True(!File.Exists(study.Scratch["out/events.csv"])
                || study.Table("events.csv") == study.Table("events.csv", "clean"));
        }

        Assert.InRange(study.Job().Run().Skipped, Files / 2, Files);
        Assert.Equal(Study.Tree(study.Scratch["clean"]), Study.Tree(study.Scratch["out"]));
    }

    [Fact]
    public async Task Shards_agree_on_a_file_system_without_locks()
    {
        using var study = new Study(12);
        study.Job("clean").Run();
        var shards = Enumerable.Range(1, 3).Select(number => Task.Run(() =>
        {
            var start = Shell.AuscultStart(
                "batch", study.Folder, "--mode", "pulse", "--out", study.Scratch["out"], "--shard", $"{number}/3");
            start.Environment["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1";
            return Shell.Run(start);
        }));

        Assert.All(await Task.WhenAll(shards), outcome => outcome.Succeeded());
        Assert.Equal(study.Table("events.csv", "clean"), study.Table("events.csv"));
    }

    [Theory]
    [InlineData("--shard 0/2", "I from 1")]
    [InlineData("--shard 3", "I/N")]
    [InlineData("--slurm 2 --shard 1/2", "leave one")]
    [InlineData("--slurm 2 --time=5", "after --")]
    [InlineData("-- --time=5", "need --slurm")]
    [InlineData("-", "standard input")]
    public void Wrong_usage_is_one_line_and_writes_nothing(string arguments, string expected)
    {
        using var study = new Study(1);
        var start = Shell.AuscultStart(
            ["batch", study.Folder, "--mode", "pulse", "--out", study.Scratch["out"], .. arguments.Split(' ')]);
        start.Environment["PATH"] = study.Folder;

        Assert.Contains(expected, Shell.Run(start).FailedWith(2));
        Assert.False(Directory.Exists(study.Scratch["out"]));
    }
}
