namespace Auscult.Detection.Training.Scenes;

/// <summary>Draws items in proportion to their weights.</summary>
internal sealed class Lottery<T>
{
    private readonly double[] totals;

    public Lottery(IEnumerable<(T Item, double Weight)> entries)
    {
        (T Item, double Weight)[] all = [.. entries.Where(entry => entry.Weight > 0)];
        double total = 0;
        (Items, totals) = ([.. all.Select(entry => entry.Item)], [.. all.Select(entry => total += entry.Weight)]);
    }

    public T[] Items { get; }

    public double Total => totals.Length == 0 ? 0 : totals[^1];

    public T Draw(SeededRandom random)
    {
        int place = Array.BinarySearch(totals, random.Uniform() * Total);
        return Items[Math.Min(Items.Length - 1, place < 0 ? ~place : place)];
    }
}
