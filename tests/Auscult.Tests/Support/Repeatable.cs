using CsCheck;

namespace Auscult.Tests.Support;

/// <summary>Property tests that draw the same cases on every run. CsCheck's own seed fixes only the first case.</summary>
internal static class Repeatable
{
    public static void Holds<T>(this Gen<T> cases, Action<T> assert, int iter = 100)
    {
        var seeds = new SeededRandom(1);
        for (int i = 0; i < iter; i++)
        {
            cases.Sample(assert, seed: new PCG(1, (ulong)seeds.Next(int.MaxValue)).ToString(), iter: 1, threads: 1);
        }
    }

    public static void Holds<T1, T2>(this Gen<(T1, T2)> cases, Action<T1, T2> assert, int iter = 100) =>
        cases.Holds(one => assert(one.Item1, one.Item2), iter);

    public static void Holds<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, Action<T1, T2, T3> assert, int iter = 100) =>
        cases.Holds(one => assert(one.Item1, one.Item2, one.Item3), iter);

    public static void Holds<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> cases, Action<T1, T2, T3, T4> assert, int iter = 100) =>
        cases.Holds(one => assert(one.Item1, one.Item2, one.Item3, one.Item4), iter);
}
