namespace Auscult.Detection;

/// <summary>Pairs off two lists of events, one to one.</summary>
internal static class EventPairs
{
    /// <summary>The most pairs that there can be: by their ends, each event takes the free partner that ends first.</summary>
    /// <param name="first">Starts and ends, in seconds.</param>
    /// <param name="second">Likewise.</param>
    /// <param name="reachS">How far apart the two of a pair may lie.</param>
    public static int Most(
        IEnumerable<(double Start, double End)> first, IEnumerable<(double Start, double End)> second, double reachS)
    {
        List<(double Start, double End)> free = [.. second.OrderBy(span => span.End)];
        int pairs = 0;
        foreach ((double start, double end) in first.OrderBy(span => span.End))
        {
            int partner = free.FindIndex(other => other.Start <= end + reachS && start <= other.End + reachS);
            if (partner >= 0)
            {
                free.RemoveAt(partner);
                pairs++;
            }
        }

        return pairs;
    }
}
