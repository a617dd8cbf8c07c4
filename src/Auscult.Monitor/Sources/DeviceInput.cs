using Auscult.Detection;
using Auscult.Device;

namespace Auscult.Monitor.Sources;

/// <summary>Takes a wearable's messages. Sound and spectra are analysed here; without sound, its own events count.</summary>
internal sealed class DeviceInput(MonitorServices services, Source source) : IDisposable
{
    /// <summary>A step of 16 bits, with room for rounding: a peak below it is the converter's noise floor.</summary>
    private const double DeadPeak = 1.5 / 32768;

    private readonly List<SoundEvent> ended = [];
    private readonly SpanSet dead = new();
    private (StreamInput StreamInput, int RateHz)? sound;
    private long nextSample;
    private bool sendsSound;
    private StreamJournal? journal;
    private SpectrumClassifier? spectra;
    private bool cannotClassify;
    private string? deviceName;

    /// <summary>The detectors that the device has named, in its status or its events.</summary>
    private IReadOnlyList<DetectorDefinition> named = [];

    private IReadOnlyList<DetectorDefinition> Modes => named.Count > 0 ? named : [source.Modes[0]];

    public void Take(LinkMessage message)
    {
        switch (message)
        {
            case AudioMessage audio:
                Hear(audio);
                break;
            case not null when sendsSound || cannotClassify:
                break;
            case StatusMessage status:
                Advance(status);
                spectra?.Push(status, ended);
                break;
            case SpectrumMessage spectrum:
                Classify(spectrum);
                break;
            case EventMessage { Event: var found }:
                Learn(services.Detectors.Catalogue.Named(found.Mode) is { } detector ? [detector] : []);
                ended.Add(found);
                break;
        }

        RecordEnded();
    }

    /// <summary>The link broke or the device restarted: what comes next does not continue what came before.</summary>
    public void Interrupt()
    {
        sound?.StreamInput.Dispose();
        spectra?.Finish(ended);
        RecordEnded();
        SaveSpans();
        dead.ForgetBefore(TimeSpan.MaxValue);
        sound = null;
        journal = null;
        sendsSound = false;
    }

    public void Dispose() => Interrupt();

    private StreamJournal JournalAt(TimeSpan position)
    {
        if (journal is null or { Run.IsRemoved: true })
        {
            DateTimeOffset now = services.Clock.GetUtcNow();
            journal = new(services, source, Run.Undated(services, source, now), new(position, now));
            journal.ListenFor(Modes);
        }

        return journal;
    }

    private void SaveSpans() => journal?.SaveSpans(_ => journal.Clock.Position, dead, unheard: new());

    private void RecordEnded()
    {
        foreach (SoundEvent found in ended)
        {
            // A sound that began before the user deleted everything goes with the rest.
            if (journal is not { Run.IsRemoved: true })
            {
                StreamJournal into = JournalAt(found.End);
                into.Clock.Position = found.End > into.Clock.Position ? found.End : into.Clock.Position;
                into.Record(into.Modes.FirstOrDefault(mode => mode.Name == found.Mode, into.Modes[0]), found);
                SaveSpans();
            }
        }

        ended.Clear();
    }

    private void Classify(SpectrumMessage spectrum)
    {
        try
        {
            spectra ??= new(source.Modes.Concat(services.Detectors.Catalogue.Detectors)
                .Select(services.Detectors.Given).FirstOrDefault(model => model is not null)
                ?? throw new ArgumentException(
                    $"the device sends spectra; give the model that it was exported from{Hints.For(Remedy.Model)}"));
            spectra.Push(spectrum, ended);
        }
        catch (ArgumentException e)
        {
            // Its statuses go on, and must not pass for a healthy silence.
            Interrupt();
            cannotClassify = true;
            source.Enter(SourceState.Failed, e.Message);
            services.Warn($"{source.Spec.Location}: {e.Message}");
        }
    }

    private void Hear(AudioMessage audio)
    {
        // Filling in for lost packets would make clicks, and clicks read as crackles.
        if (sound?.RateHz != audio.SampleRateHz || audio.FirstSample != nextSample)
        {
            Interrupt();
            var position = TimeSpan.FromSeconds(audio.FirstSample / (double)audio.SampleRateHz);
            sound = (new StreamInput(services, source, new(audio.SampleRateHz)) { FirstPosition = position }, audio.SampleRateHz);
        }

        (sendsSound, nextSample) = (true, audio.FirstSample + audio.Samples.Length);
        sound!.Value.StreamInput.Push(audio.Samples.Span);
    }

    private void Learn(IReadOnlyList<DetectorDefinition> detectors)
    {
        if (detectors.Except(named).Any())
        {
            named = [.. named.Union(detectors)];
            source.Modes = named;
        }

        if (journal is not null && !journal.Modes.SequenceEqual(Modes))
        {
            Interrupt();
        }
    }

    private void Advance(StatusMessage status)
    {
        // Another name is other firmware.
        named = deviceName is null || deviceName == status.Name ? named : [];
        deviceName = status.Name;
        Learn(services.Detectors.Catalogue.TryParse(status.Name.ToLowerInvariant()) ?? []);
        if (journal is not null && HasJumped(journal.Clock, status.Time))
        {
            Interrupt();
        }

        StreamClock clock = JournalAt(status.Time).Clock;
        TimeSpan length = status.Time > clock.Position ? status.Time - clock.Position : TimeSpan.Zero;
        clock.Position += length;
        bool isDead = status.Peak < DeadPeak;
        if (isDead)
        {
            dead.Add(clock.Position - length, clock.Position);
        }

        if (journal!.IsSaveDue)
        {
            SaveSpans();
            dead.ForgetBefore(clock.Position);
        }

        double? peakDb = status.Peak > 0 ? Math.Round(20 * Math.Log10(status.Peak), 1) : null;
        source.Heard(length.TotalSeconds, journal.Judge(peakDb, isDead, isClipping: status.Peak >= SignalMeter.FullScale));
    }

    /// <summary>Whether the device's count of samples, or this machine's clock, has leapt.</summary>
    private bool HasJumped(StreamClock clock, TimeSpan position) =>
        (position - clock.Position).Duration() > Source.Patience || clock.Now - services.Clock.GetUtcNow() > 2 * Source.Patience;
}
