using Auscult.Detection;
using Auscult.Device;

namespace Auscult.Monitor.Sources;

/// <summary>Takes a wearable's messages. Sound and spectra are analysed here; without sound, its own events count.</summary>
internal sealed class DeviceListener(Station station, Source source) : IDisposable
{
    private readonly List<SoundEvent> ended = [];
    private (Listener Listener, int RateHz)? sound;
    private long nextSample;
    private bool sendsSound;
    private Timeline? timeline;
    private SpectrumClassifier? spectra;
    private bool cannotClassify;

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
                ended.Add(found);
                break;
        }

        RecordEnded();
    }

    /// <summary>The link broke or the device restarted: what comes next does not continue what came before.</summary>
    public void Interrupt()
    {
        sound?.Listener.Dispose();
        spectra?.Finish(ended);
        RecordEnded();
        timeline?.Dispose();
        (sound, timeline, sendsSound) = (null, null, false);
    }

    public void Dispose() => Interrupt();

    private Timeline Begin(TimeSpan position) => new(station, source, source.Mode, position, station.Clock.GetUtcNow());

    private void RecordEnded()
    {
        foreach (SoundEvent found in ended)
        {
            timeline ??= Begin(found.End);
            timeline.Advance(found.End > timeline.Position ? found.End : timeline.Position, usable: true);
            timeline.Record(found);
        }

        ended.Clear();
    }

    private void Classify(SpectrumMessage spectrum)
    {
        try
        {
            spectra ??= new(station.Detectors.Given
                ?? throw new ArgumentException("the device sends spectra; give the --model that it was exported from"));
            spectra.Push(spectrum, ended);
        }
        catch (ArgumentException e)
        {
            // Its statuses go on, and must not pass for a healthy silence.
            Interrupt();
            cannotClassify = true;
            source.Enter(SourceState.Failed, e.Message);
            station.Warn($"{source.Spec.Location}: {e.Message}");
        }
    }

    private void Hear(AudioMessage audio)
    {
        // Filling in for lost packets would make clicks, and clicks read as crackles.
        if (sound?.RateHz != audio.SampleRateHz || audio.FirstSample != nextSample)
        {
            Interrupt();
            var position = TimeSpan.FromSeconds(audio.FirstSample / (double)audio.SampleRateHz);
            sound = (new Listener(station, source, new(audio.SampleRateHz)) { FirstPosition = position }, audio.SampleRateHz);
        }

        (sendsSound, nextSample) = (true, audio.FirstSample + audio.Samples.Length);
        sound!.Value.Listener.Push(audio.Samples.Span);
    }

    private void Advance(StatusMessage status)
    {
        source.Mode = SourceSpec.ModeNamed(status.Name) ?? source.Mode;
        if (timeline is not null
            && (timeline.Mode != source.Mode || (status.Time - timeline.Position).Duration() > Source.Patience))
        {
            Interrupt();
        }

        timeline ??= Begin(status.Time);
        double seconds = Math.Max(0, (status.Time - timeline.Position).TotalSeconds);
        SignalQuality quality = status.Peak switch
        {
            0 => SignalQuality.Flat,
            >= SignalMeter.FullScale => SignalQuality.Clipping,
            _ => source.Mode == SoundMode.Pulse && timeline.PulsePerMinute is null ? SignalQuality.Poor : SignalQuality.Good,
        };
        timeline.Advance(timeline.Position + TimeSpan.FromSeconds(seconds), usable: quality != SignalQuality.Flat);
        double? peakDb = status.Peak > 0 ? Math.Round(20 * Math.Log10(status.Peak), 1) : null;
        source.Heard(seconds, peakDb, quality, timeline.PulsePerMinute);
    }
}
