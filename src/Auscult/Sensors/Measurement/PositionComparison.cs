namespace Auscult.Sensors.Measurement;

/// <summary>How strongly one kind of sound arrives at one place on the body.</summary>
/// <param name="Sound">The kind of sound.</param>
/// <param name="Place">The place.</param>
/// <param name="Takes">How many recordings were averaged.</param>
/// <param name="PowerDb">10 log₁₀ of their mean square.</param>
/// <param name="RelativeDb">The same, relative to the best place for this sound.</param>
public sealed record PlacePower(string Sound, string Place, int Takes, double PowerDb, double RelativeDb);

/// <summary>BodyBeat's comparison of places on the body, by the power of each sound recorded there with one gain.</summary>
public static class PositionComparison
{
    /// <summary>One row for each sound and place, by sound and then strongest first.</summary>
    /// <exception cref="InputException">The recordings differ in rate, and so in the band that their power covers.</exception>
    public static IReadOnlyList<PlacePower> Compare(IEnumerable<(string Place, string Sound, BenchSignal Signal)> takes)
    {
        BenchSignal? first = null;
        var powers = takes.Select(take =>
        {
            take.Signal.RequireRateOf(first ??= take.Signal);
            return (take.Sound, take.Place, Power: take.Signal.Rms * take.Signal.Rms);
        }).GroupBy(take => (take.Sound, take.Place))
            .Select(same =>
                new PlacePower(same.Key.Sound, same.Key.Place, same.Count(), 10 * Math.Log10(same.Average(t => t.Power)), 0));
        return [.. powers.GroupBy(row => row.Sound).SelectMany(sound => sound.OrderByDescending(row => row.PowerDb)
            .Select(row => row with { RelativeDb = row.PowerDb - sound.Max(best => best.PowerDb) }))];
    }

    /// <summary>
    /// The place and sound of each file: <c>throat/cough.wav</c> if they lie in several folders, and else
    /// <c>throat_cough.wav</c> or <c>throat.wav</c>. A number after the sound marks another take.
    /// </summary>
    public static IEnumerable<(string Place, string Sound)> NamesOf(IReadOnlyList<string> paths)
    {
        string[] folders = [.. paths.Select(path => Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path))) ?? "")];
        bool byFolder = folders.Distinct().Count() > 1;
        static string Sound(string name) => name.TrimEnd("0123456789_- ".ToCharArray()) is { Length: > 0 } sound ? sound : "all";
        return paths.Select(path => Path.GetFileNameWithoutExtension(path)).Select((stem, i) => byFolder
            ? (folders[i], Sound(stem))
            : stem.Split(['_', '-', ' '], 2) is [var place, var rest] ? (place, Sound(rest)) : (stem, "all"));
    }
}
