using System.Globalization;

namespace Auscult.Batch;

/// <summary>One of several shares of a study. A file's share depends on its name alone, never on the other files.</summary>
public sealed record Shard
{
    /// <summary>Makes share <paramref name="number"/>, counted from 1, of <paramref name="count"/>.</summary>
    /// <exception cref="ArgumentException">The number is not from 1 to the count.</exception>
    public Shard(int number, int count) => (Number, Count) = number >= 1 && number <= count
        ? (number, count)
        : throw Wrong($"{number}/{count}");

    /// <summary>The whole study.</summary>
    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Which share this is, from 1.</summary>
    public int Number { get; }

    /// <summary>How many shares there are.</summary>
    public int Count { get; }

    /// <summary>Reads <c>I/N</c>.</summary>
    /// <exception cref="ArgumentException">It is anything else.</exception>
    public static Shard Parse(string text) => text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count) ? new(number, count) : throw Wrong(text);

    /// <summary>Gives <c>I/N</c>.</summary>
    public override string ToString() => $"{Number}/{Count}";

    internal static int NumberFor(string key, int count) => 1 + (int)(SeededRandom.Hash(key) % (ulong)count);

    private static ArgumentException Wrong(string text) =>
        new($"a shard{Hints.For(Remedy.Shard)} is I/N with I from 1 to N, such as 1/4, not '{text}'");
}
