using System.ComponentModel;
using System.Diagnostics;

namespace Auscult.Batch;

/// <summary>Runs the shards of a batch as the tasks of a Slurm job array. Every node must see the same folders.</summary>
/// <param name="Shards">How many tasks share the study.</param>
/// <param name="Command">
/// The program that a task runs in the current folder, with its arguments. <c>--shard I/N</c> is added to them,
/// and <c>--threads</c> with the task's cores unless it is there.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SlurmArray(int Shards, IReadOnlyList<string> Command)
{
    /// <summary>Options for sbatch. They come after ours, and so overrule them.</summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <summary>
    /// Checks the job, writes <c>slurm/job.sh</c> in its folder and submits that. The tasks' logs go beside it.
    /// </summary>
    /// <param name="job">The job that <see cref="Command"/> runs.</param>
    /// <param name="noted">Told of each line that sbatch prints besides the job's number.</param>
    /// <returns>The number of Slurm's job; empty if sbatch was told only to test it.</returns>
    /// <exception cref="ArgumentException">The settings are wrong.</exception>
    /// <exception cref="InputException">sbatch is missing or fails, or the job could not run.</exception>
    public string Submit(BatchJob job, Action<string>? noted = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Shards);
        string folder = job.Prepare().Folder.Slurm, script = Path.Join(folder, "job.sh");
        AtomicFile.WriteText(script, Script(Environment.CurrentDirectory));
        string[] arguments =
        [
            "--parsable", $"--array=1-{Shards}", "--job-name=auscult", "--requeue", "--open-mode=append",
            $"--output={LogPattern(folder)}", .. SbatchOptions, script,
        ];
        using Process sbatch = Start(arguments);
        sbatch.StandardInput.Close();
        Task<string> errors = sbatch.StandardError.ReadToEndAsync();
        string number = sbatch.StandardOutput.ReadToEnd().Split(';')[0].Trim();
        sbatch.WaitForExit();
        string[] said = errors.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (sbatch.ExitCode != 0)
        {
            var causes = said.Select(line => line.Replace("sbatch: ", "", StringComparison.Ordinal));
            throw new InputException(
                "sbatch", said is [] ? $"ended with status {sbatch.ExitCode}; see {folder}" : string.Join("; ", causes));
        }

        Array.ForEach(said, line => noted?.Invoke(line));
        return number;
    }

    internal string Script(string workingFolder)
    {
        int paths = Command.TakeWhile(word => word != "--").Count();
        string threads = Command.Take(paths).Contains("--threads") ? "" : " --threads \"${SLURM_CPUS_ON_NODE:-1}\"";

        // A job submitted with --export=NONE would not find a .NET that lies in a home folder.
        string runtime = Environment.GetEnvironmentVariable("DOTNET_ROOT") is { } root
            ? $"export DOTNET_ROOT={Quoted(root)}\n"
            : "";
        string[] words = [.. Command.Select(Quoted)];
        return $"#!/bin/sh\nset -eu\n{runtime}cd {Quoted(workingFolder)}\nexec {string.Join(' ', words[..paths])} \\\n"
            + $"  --shard \"$SLURM_ARRAY_TASK_ID/{Shards}\"{threads} {string.Join(' ', words[paths..])}\n";
    }

    // Nothing is special between single quotes. sbatch refuses a script with CR LF in it, so empty quotes part the two.
    private static string Quoted(string word) =>
        $"'{word.Replace("'", @"'\''", StringComparison.Ordinal).Replace("\r", "\r''", StringComparison.Ordinal)}'";

    // Slurm expands % in this name, unless it holds a backslash: then it expands nothing, and the tasks share one log.
    private static string LogPattern(string folder) => folder.Contains('\\', StringComparison.Ordinal)
        ? Path.Join(folder.Replace(@"\", @"\\", StringComparison.Ordinal), "tasks.log")
        : Path.Join(folder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log");

    private static Process Start(string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo("sbatch", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception e)
        {
            throw new InputException(
                "sbatch",
                $"is not on PATH; run this on a Slurm login node, or start each shard yourself{Hints.For(Remedy.Shard)}",
                e);
        }
    }
}
