using Auscult.Detection;
using Auscult.Formats;

namespace Auscult.Tests.Detection;

public class ReadAheadTests
{
    private static readonly float[] Minutes = [.. Enumerable.Repeat(Chest.Samples, 5).SelectMany(samples => samples)];

    [Fact]
    public void Chest_mode_gives_the_same_events_and_figures_on_any_number_of_threads()
    {
        (List<SoundEvent> Events, Summary Summary) Run(int threads)
        {
            List<SoundEvent> events = [];
            using var recording = Recording.FromSamples(Minutes, Chest.RateHz);
            return (events, Analyzer.ForModes("chest").Analyze(recording, events.Add, threads));
        }

        var alone = Run(1);
        Assert.Superset(new HashSet<string> { "lung", "breath" }, alone.Events.Select(sound => sound.Mode).ToHashSet());
        foreach (var shared in new[] { Run(2), Run(7) })
        {
            Assert.Equal(alone.Events, shared.Events);
            Assert.Equal(alone.Summary.Figures, shared.Summary.Figures);
        }
    }

    [Fact]
    public void The_events_before_damage_come_before_its_error_as_on_one_thread()
    {
        List<SoundEvent> Run(int threads)
        {
            List<SoundEvent> events = [];
            using var damaged = new DamagedAtItsEnd();
            Assert.Throws<InputException>(() => new Analyzer(Model.Lung).Analyze(damaged, events.Add, threads));
            return events;
        }

        List<SoundEvent> alone = Run(1);
        Assert.Contains(alone, sound => sound.Start.TotalSeconds > 70);
        Assert.Equal(alone, Run(2));
    }

    [Fact]
    public void Only_the_callers_thread_reads_the_recording()
    {
        using var recording = new DamagedAtItsEnd();
        Assert.Equal(3, Model.Lung.Detect(recording, threads: 4).Take(3).Count());
        Assert.Equal([Environment.CurrentManagedThreadId], recording.Readers);
    }

    private sealed class DamagedAtItsEnd() : Recording("damaged", Chest.RateHz, 1, null)
    {
        private readonly Recording whole = FromSamples(Minutes, Chest.RateHz);

        public HashSet<int> Readers { get; } = [];

        public override int Read(Span<float> samples)
        {
            Readers.Add(Environment.CurrentManagedThreadId);
            return whole.Read(samples) is > 0 and var frames ? frames : throw new InputException(Name, "is damaged");
        }
    }
}
