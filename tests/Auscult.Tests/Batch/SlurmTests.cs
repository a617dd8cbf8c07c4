using System.Diagnostics;
using Auscult.Batch;
using CsCheck;

namespace Auscult.Tests.Batch;

public sealed class SlurmTests
{
    private const string Odd = "it's \"Ωμέγα 研究\" $(touch ran) `touch ran`; 100%a *\r\n#SBATCH --hold";

    [SkippableFact]
    public void A_job_array_with_odd_paths_survives_a_requeued_task()
    {
        using var cluster = new Cluster();
        using var study = new Study(12, $"{Odd}/{Odd}");
        cluster.Start();

        // The last file needs ffmpeg. This stand-in hangs the first time, which holds that task in the middle of its work.
        string hung = study.Scratch["hung"], home = study.Scratch[Odd];
        File.WriteAllBytes(Path.Join(study.Folder, "z.m4a"), [0, 0, 0, 24, .. "ftypM4A "u8, .. new byte[64]]);
        string standIn = study.Scratch.Write("bin/ffmpeg", $"""
            #!/bin/sh
            [ -e '{hung}' ] && exit 1
            echo "$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID" >'{hung}.new' && mv '{hung}.new' '{hung}' && exec sleep 600
            """);
        Shell.Run("chmod", "+x", standIn).Succeeded();

        string job = Batch($"out {Odd}", "--slurm", "3", "--", "--comment", Odd[..20], "-t", "9").Succeeded().Lines[1]
            .Split(',')[0];
        cluster.WaitFor("a task to hang", () => File.Exists(hung));
        string task = File.ReadAllText(hung).Trim();
        Assert.Equal($"9:00 {Odd[..20]}", cluster.Run("squeue", "--noheader", "--jobs", task, "--format=%l %k").Out.Trim());
        Assert.False(File.Exists(Path.Join(home, $"out {Odd}", "events.csv")));
        cluster.Run("scontrol", "requeue", task).Succeeded();
        cluster.WaitForJobs();

        Batch("clean").FailedWith(1);
        string logs = Path.Join(home, $"out {Odd}", "slurm");
        Assert.Equal([$"{job}_1.log", $"{job}_2.log", $"{job}_3.log", "job.sh"], Study.Tree(logs).Keys);
        Assert.Matches(@"(?s)REQUEUE.*\n0,[1-9],1,0.00,", File.ReadAllText(Path.Join(logs, $"{task}.log")));
        Directory.Delete(logs, recursive: true);
        Assert.Equal(Study.Tree(Path.Join(home, "clean")), Study.Tree(Path.Join(home, $"out {Odd}")));
        Assert.Empty(Directory.GetFiles(study.Scratch.Folder, "ran", SearchOption.AllDirectories));

        Assert.Contains("nvalid partition", Batch("refused", "--slurm", "2", "--", "--partition=none").FailedWith(1));
        Batch(@"back\slash %a", "--slurm", "1").Succeeded();
        cluster.WaitForJobs();
        Assert.Contains("12,0,1,", File.ReadAllText(Path.Join(home, @"back\slash %a", "slurm", "tasks.log")));

        Outcome Batch(string output, params string[] more)
        {
            ProcessStartInfo start = cluster.Aim(Shell.AuscultStart(
                ["batch", Odd, "--mode=pulse", "--calibration", "electret", "--format", "csv", "--out", output, .. more]));
            start.WorkingDirectory = home;
            start.Environment["PATH"] = $"{Path.GetDirectoryName(standIn)}:{start.Environment["PATH"]}";
            return Shell.Run(start);
        }
    }

    [SkippableFact]
    public void Any_word_reaches_the_task_as_it_was_given()
    {
        using var scratch = new Scratch();
        string shell = Needs.Program("sh");
        Gen.String[Gen.Char["a '\"\\$`\r\n#;*!(){}é研"], 0, 12].Array[8].Holds(
            words =>
            {
                string script = new SlurmArray(7, ["printf", @"%s\0", "--", .. words]).Script(scratch.Folder);
                var start = new ProcessStartInfo(shell, [scratch.Write("job.sh", script)]);
                (start.Environment["SLURM_ARRAY_TASK_ID"], start.Environment["SLURM_CPUS_ON_NODE"]) = ("2", "4");

                Assert.Equal(
                    ["--shard", "2/7", "--threads", "4", "--", .. words, ""], Shell.Run(start).Succeeded().Out.Split('\0'));
                Assert.DoesNotContain("\r\n", script, StringComparison.Ordinal);
            },
            iter: 25);
    }

    [Fact]
    public void Without_sbatch_it_says_so()
    {
        using var study = new Study(1);
        var start = Shell.AuscultStart("batch", study.Folder, "--mode", "pulse", "--out", study.Scratch["out"], "--slurm", "2");
        start.Environment["PATH"] = study.Folder;

        Assert.Contains("sbatch: is not on PATH", Shell.Run(start).FailedWith(1));
    }
}
