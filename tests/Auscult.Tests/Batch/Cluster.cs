using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace Auscult.Tests.Batch;

/// <summary>A real Slurm of one node, with its own key, folder and loopback ports.</summary>
internal sealed class Cluster : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<Process> daemons = [];

    public void Start()
    {
        string[] programs = [.. new[] { "munged", "slurmctld", "slurmd", "sbatch" }.Select(Needs.Program)];
        string settings = File.ReadAllText(Needs.Shared("slurm.conf"))
            .Replace("@HOST@", Environment.MachineName).Replace("@DIR@", scratch.Folder)
            .Replace("SlurmUser=root", $"SlurmUser={Environment.UserName}\nSlurmdUser={Environment.UserName}")

            // A requeued task must wait until its old credential expires, which is two minutes by default.
            .Replace("AuthInfo=", "AuthInfo=cred_expire=10,");
        using (TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0))
        {
            scratch.Write("slurm.conf", $"""
                SlurmctldPort={PortOf(first)}
                SlurmdPort={PortOf(second)}
                SchedulerParameters=batch_sched_delay=0,sched_interval=1
                {settings}
                """);
        }

        Array.ForEach(["state", "spool"], name => Directory.CreateDirectory(scratch[name]));
        Launch(
            programs[0], "--foreground", "--force",
            $"--key-file={scratch.Write("munge.key", RandomNumberGenerator.GetBytes(128))}",
            $"--socket={scratch["munge.sock"]}", $"--pid-file={scratch["munge.pid"]}", $"--seed-file={scratch["munge.seed"]}",
            "--origin=127.0.0.1");
        WaitFor("munged", () => File.Exists(scratch["munge.sock"]));
        Launch(programs[1], "-D");
        Launch(programs[2], "-D");
        WaitFor("an idle node", () => Run("sinfo", "--noheader", "--format=%t").Out.Trim() == "idle");
    }

    /// <summary>Points a program at this cluster and no other.</summary>
    public ProcessStartInfo Aim(ProcessStartInfo start)
    {
        start.Environment.Keys.Where(name => name.StartsWith("SLURM_", StringComparison.Ordinal)
            || name.StartsWith("SBATCH_", StringComparison.Ordinal)).ToList().ForEach(name => start.Environment.Remove(name));
        start.Environment["SLURM_CONF"] = scratch["slurm.conf"];
        return start;
    }

    public Outcome Run(string program, params string[] args) => Shell.Run(Aim(new(program, args)));

    public void WaitForJobs() => WaitFor("the jobs to end", () => Run("squeue", "--noheader").Succeeded().Out == "");

    public void WaitFor(string what, Func<bool> reached)
    {
        for (var clock = Stopwatch.StartNew(); !reached(); Thread.Sleep(250))
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(5) || daemons.Any(daemon => daemon.HasExited))
            {
                var logs = Directory.GetFiles(scratch.Folder, "*.log").Select(File.ReadAllText);
                Assert.Fail($"waited in vain for {what}:\n{string.Concat(logs)}");
            }
        }
    }

    public void Dispose()
    {
        if (daemons.Count == 3 && !daemons.Any(daemon => daemon.HasExited))
        {
            // Tasks leave the daemons' process tree, so Slurm has to end those of a failed test.
            Run("scancel", "--partition=test");
            WaitForJobs();
        }

        foreach (Process daemon in Enumerable.Reverse(daemons))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit(TimeSpan.FromMinutes(1));
            daemon.Dispose();
        }

        scratch.Dispose();
    }

    private static int PortOf(TcpListener listener)
    {
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private void Launch(string program, params string[] args)
    {
        Process daemon = Process.Start(Aim(new(program, args) { RedirectStandardOutput = true, RedirectStandardError = true }));
        daemon.BeginOutputReadLine();
        daemon.BeginErrorReadLine();
        daemons.Add(daemon);
    }
}
