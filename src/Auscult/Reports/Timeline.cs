namespace Auscult.Reports;

/// <summary>Events and their seconds in each minute of a recording, for the journal's charts.</summary>
internal sealed class Timeline
{
    private readonly Dictionary<string, List<(int Events, float Seconds)>> minutes = [];

    public IEnumerable<string> Labels => minutes.Keys;

    public void Add(SoundEvent sound)
    {
        minutes.TryAdd(sound.Label, []);
        var cells = minutes[sound.Label];
        (double startS, double endS) = (Math.Max(0, sound.Start.TotalSeconds), Math.Max(0, sound.End.TotalSeconds));
        int first = (int)(startS / 60);
        for (int minute = first; minute <= endS / 60; minute++)
        {
            cells.AddRange(Enumerable.Repeat((0, 0f), Math.Max(0, minute + 1 - cells.Count)));
            float seconds = (float)(Math.Min(endS, 60.0 * (minute + 1)) - Math.Max(startS, 60.0 * minute));
            cells[minute] = (cells[minute].Events + (minute == first ? 1 : 0), cells[minute].Seconds + seconds);
        }
    }

    public (int Events, double Seconds) Between(string label, int fromMinute, int toMinute) =>
        minutes.GetValueOrDefault(label, []).Take(fromMinute..toMinute)
            .Aggregate((Events: 0, Seconds: 0.0), (sum, cell) => (sum.Events + cell.Events, sum.Seconds + cell.Seconds));
}
