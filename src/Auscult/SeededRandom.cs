namespace Auscult;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, its sequence is ours to keep the same in every .NET release.</summary>
internal sealed class SeededRandom(ulong seed)
{
    private ulong state = seed;

    /// <summary>A generator of its own for each combination of keys, so that threads need not share one.</summary>
    public static SeededRandom For(params ReadOnlySpan<long> keys)
    {
        var random = new SeededRandom(0);
        foreach (long key in keys)
        {
            random.state = random.NextBits() ^ (ulong)key;
        }

        return random;
    }

    /// <summary>A hash of text that is the same in every process (FNV-1a, then mixed).</summary>
    public static ulong Hash(string text, long seed = 0)
    {
        ulong hash = 14695981039346656037;
        foreach (char c in text)
        {
            hash = (hash ^ c) * 1099511628211;
        }

        return For((long)hash, seed).NextBits();
    }

    public ulong NextBits()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>From 0 up to, not including, <paramref name="count"/>.</summary>
    public int Next(int count) => (int)(Uniform() * count);

    public double Uniform() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double low, double high) => low + ((high - low) * Uniform());

    public double LogUniform(double low, double high) => low * Math.Pow(high / low, Uniform());

    public bool Chance(double probability) => Uniform() < probability;

    public double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    /// <summary>White noise of unit variance, near enough Gaussian for sound: each sample sums four uniform draws.</summary>
    public void FillNoise(Span<float> samples)
    {
        float scale = MathF.Sqrt(3) / 65536;
        foreach (ref float sample in samples)
        {
            ulong bits = NextBits();
            int sum = (ushort)bits + (ushort)(bits >> 16) + (ushort)(bits >> 32) + (ushort)(bits >> 48);
            sample = (sum - 131070) * scale;
        }
    }

    public T Pick<T>(IReadOnlyList<T> items) => items[Next(items.Count)];

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }
}
