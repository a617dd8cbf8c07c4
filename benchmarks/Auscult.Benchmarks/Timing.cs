using System.Diagnostics;

namespace Auscult.Benchmarks;

internal static class Timing
{
    /// <summary>
    /// The least seconds that each job takes. The jobs take turns, so that a busy machine costs each the same,
    /// and the first rounds let the JIT compiler settle.
    /// </summary>
    public static double[] Best(int rounds, params Action[] jobs)
    {
        double[] best = [.. jobs.Select(_ => double.MaxValue)];
        for (int round = 0; round < rounds; round++)
        {
            for (int i = 0; i < jobs.Length; i++)
            {
                long began = Stopwatch.GetTimestamp();
                jobs[i]();
                best[i] = Math.Min(best[i], Stopwatch.GetElapsedTime(began).TotalSeconds);
            }
        }

        return best;
    }
}
