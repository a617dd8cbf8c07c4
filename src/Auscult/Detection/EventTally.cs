namespace Auscult.Detection;

/// <summary>Counts a stream of events without keeping them, for one recording or the sum of many.</summary>
internal sealed class EventTally
{
    private readonly Dictionary<string, Count> byLabel = [];
    private readonly Dictionary<string, Count> byEpisode = [];
    private readonly EpisodeFinder finder = new();

    /// <summary>Seconds of wheeze at each whole hertz.</summary>
    private double[] secondsAtPitch = [];

    /// <summary>The time that shares and rates refer to.</summary>
    public TimeSpan Listened { get; private set; }

    public IReadOnlyList<Episode> Episodes { get; private set; } = [];

    /// <summary>Takes the next event, in time order.</summary>
    public void Add(SoundEvent sound)
    {
        Count count = CountOf(byLabel, sound.Label);
        double endS = sound.End.TotalSeconds;
        count.Events++;
        count.Seconds += Math.Max(0, endS - Math.Max(sound.Start.TotalSeconds, count.ReachedS));
        count.ReachedS = Math.Max(count.ReachedS, endS);
        finder.Add(sound);
        if (sound.PitchHz is > 0 and < 100_000)
        {
            AddPitch((int)Math.Round(sound.PitchHz.Value), sound.Duration.TotalSeconds);
        }
    }

    public EventTally Finish(TimeSpan listened)
    {
        (Listened, Episodes) = (listened, finder.Finish());
        foreach (Episode episode in Episodes)
        {
            CountOf(byEpisode, episode.Kind).Events++;
        }

        return this;
    }

    /// <summary>Adds the counts of a finished recording.</summary>
    public void Add(EventTally other)
    {
        Listened += other.Listened;
        Add(byLabel, other.byLabel);
        Add(byEpisode, other.byEpisode);
        for (int hertz = other.secondsAtPitch.Length - 1; hertz > 0; hertz--)
        {
            AddPitch(hertz, other.secondsAtPitch[hertz]);
        }
    }

    public long EventsOf(string label) => byLabel.GetValueOrDefault(label)?.Events ?? 0;

    public double? ShareOf(string label) =>
        Per(byLabel.GetValueOrDefault(label)?.Seconds ?? 0, 1) is { } share ? Math.Min(1, share) : null;

    /// <summary>The figures for a detector with these labels. Their names depend on the labels alone.</summary>
    public List<SummaryFigure> Figures(IEnumerable<string> labels)
    {
        List<SummaryFigure> figures = [];
        foreach (string label in labels)
        {
            figures.Add(new($"{label}_events", EventsOf(label)));
            figures.AddRange(label switch
            {
                SoundLabels.Wheeze => [new("wheeze_share", ShareOf(label)), new("wheeze_pitch_hz", MedianPitchHz())],
                SoundLabels.Crackle => [new("crackle_events_per_minute", Per(EventsOf(label), 60))],
                SoundLabels.Cough =>
                [
                    new("coughs_per_hour", Per(EventsOf(label), 3600)),
                    new("cough_bouts", EpisodesOf(Episode.CoughBout)),
                    new("cough_bouts_per_hour", Per(EpisodesOf(Episode.CoughBout), 3600)),
                ],
                SoundLabels.Eating => [new("meals", EpisodesOf(Episode.Meal))],
                SoundLabels.Drinking => [new("drinks", EpisodesOf(Episode.Drink))],
                SoundLabels.Speech => [new("speech_share", ShareOf(label))],
                _ => Array.Empty<SummaryFigure>(),
            });
        }

        figures.Add(new("poor_quality_share", ShareOf(SoundLabels.PoorQuality)));
        return figures;
    }

    private long EpisodesOf(string kind) => byEpisode.GetValueOrDefault(kind)?.Events ?? 0;

    private double? Per(double amount, double seconds) =>
        Listened > TimeSpan.Zero ? amount * seconds / Listened.TotalSeconds : null;

    private void AddPitch(int hertz, double seconds)
    {
        Array.Resize(ref secondsAtPitch, Math.Max(secondsAtPitch.Length, hertz + 1));
        secondsAtPitch[hertz] += seconds;
    }

    private double? MedianPitchHz()
    {
        double left = secondsAtPitch.Sum() / 2;
        return left > 0 ? Array.FindIndex(secondsAtPitch, seconds => (left -= seconds) <= 0) : null;
    }

    private static void Add(Dictionary<string, Count> sums, Dictionary<string, Count> counts)
    {
        foreach ((string name, Count count) in counts)
        {
            CountOf(sums, name).Events += count.Events;
            CountOf(sums, name).Seconds += count.Seconds;
        }
    }

    private static Count CountOf(Dictionary<string, Count> counts, string name) =>
        counts.TryGetValue(name, out Count? count) ? count : counts[name] = new();

    private sealed class Count
    {
        public long Events { get; set; }

        public double Seconds { get; set; }

        public double ReachedS { get; set; }
    }
}
