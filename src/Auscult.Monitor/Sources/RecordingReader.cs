using System.Diagnostics;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Formats.Clock;

namespace Auscult.Monitor.Sources;

/// <summary>Reads a file in real time, or a pipe as fast as it arrives.</summary>
internal sealed class RecordingReader(MonitorServices services, Source source, MonitorOptions options) : IReader
{
    private const double BlockSeconds = 0.1;

    private Recording? opened;
    private int recordings;

    /// <summary>A file is opened at once, so that a wrong one stops the start. A pipe may have nothing to say yet.</summary>
    public void Prepare() => opened = source.Spec.Kind == SourceKind.File ? Open() : null;

    public void Read(ReaderThread run)
    {
        if (!OutlastsItsWriter)
        {
            Play(opened ?? Open(), run);
            source.Enter(SourceState.Ended, null);
            return;
        }

        using var pipe = new NamedPipe(source.Spec.Location);
        while (!run.Stop.IsCancellationRequested)
        {
            bool hasPlayed = false;
            foreach (Recording recording in pipe.Recordings(Choice, services.Warn, run.Stop))
            {
                hasPlayed = Play(Fitted(recording), run);
            }

            if (hasPlayed)
            {
                source.Enter(SourceState.Gap, "nothing writes to the pipe");
            }
        }
    }

    /// <summary>A named pipe waits for its next writer. The pipes behind /dev/stdin and /dev/fd have only one.</summary>
    private bool OutlastsItsWriter => source.Spec is { Kind: SourceKind.Pipe, Location: not "-" } spec
        && new FileInfo(spec.Location) is { LinkTarget: null, Exists: true };

    private RecordingOptions Choice => new() { Channel = options.Channel, RateHz = options.RateHz };

    /// <returns>False if it was refused.</returns>
    private bool Play(Recording recording, ReaderThread run)
    {
        using (recording)
        {
            if (options.Start is not null && ++recordings > 1)
            {
                RefuseWriter(recording, run);
                return false;
            }

            Replay(recording, run);
            foreach (string warning in StartChoice.WithoutStart(recording.Warnings))
            {
                services.Warn($"{recording.Name}: {warning}");
            }

            return true;
        }
    }

    private Recording Open()
    {
        string location = source.Spec.Location;
        if (source.Spec.Kind == SourceKind.File)
        {
            return Fitted(Recording.Open(location, Choice));
        }

        return Fitted(location == "-"
            ? Recording.Open(options.StandardInput ?? Stream.Null, "standard input", Choice)
            : Recording.Open(new FileStream(location, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0), location, Choice));
    }

    private Recording Fitted(Recording whole)
    {
        try
        {
            Recording recording = source.Modes.Any(mode => services.Detectors.SetupOf(mode).Channels > 1) ? whole : whole.Mono();
            CheckModes(recording);
            return recording;
        }
        catch
        {
            whole.Dispose();
            throw;
        }
    }

    private void CheckModes(Recording recording)
    {
        DetectorFactory detectors = services.Detectors;
        StreamFormat format = FormatOf(recording);
        if (detectors.Objection(source.Modes, format) is not { } objection)
        {
            return;
        }

        if (detectors.Objection(source.GivenModes, format) is null)
        {
            source.Modes = source.GivenModes;
            services.Warn($"{recording.Name}: it listens only for {source.Modes.Joined()}, because {objection}");
            return;
        }

        DetectorDefinition? wave = detectors.Catalogue.Detectors.FirstOrDefault(mode => !mode.IsAudible);
        bool mayBeWave = wave is not null && !recording.IsAudio && !source.Modes.Contains(wave);
        string hint = mayBeWave ? $"; if it is a {wave!.Name}, use {wave.Name} mode{Hints.For(Remedy.PulseMode)}" : "";
        throw new InputException(recording.Name, objection + hint);
    }

    /// <summary>Reads it to its end, so that its writer does not fail.</summary>
    private void RefuseWriter(Recording recording, ReaderThread run)
    {
        string cause = $"a second writer would overlap the first, which the given start{Hints.For(Remedy.Start)} dates; "
            + "start again with that one's time";
        source.Enter(SourceState.Failed, cause);
        services.Warn($"{recording.Name}: {cause}");
        var block = new float[4096 * recording.Channels];
        while (recording.Read(block) > 0)
        {
            run.Stop.ThrowIfCancellationRequested();
        }
    }

    private static StreamFormat FormatOf(Recording recording) =>
        new(recording.SampleRateHz, recording.Channels, recording.IsAudio);

    private static int ReadLevelled(Leveller leveller, double[] precise, float[] block, int channels)
    {
        int frames = leveller.Read(precise);
        leveller.Level(precise.AsSpan(0, frames * channels), block);
        return frames;
    }

    private void Replay(Recording recording, ReaderThread run)
    {
        bool paced = source.Spec.Kind == SourceKind.File;
        var input = new StreamInput(services, source, FormatOf(recording)) { Start = options.Start };
        var block = new float[Math.Max(1, (int)(recording.SampleRateHz * BlockSeconds)) * recording.Channels];
        long began = Stopwatch.GetTimestamp(), total = 0;
        var leveller = new Leveller(recording);
        var precise = new double[recording.IsAudio ? 0 : block.Length];
        using (run.Using(input))
        {
            int Read() => recording.IsAudio ? recording.Read(block) : ReadLevelled(leveller, precise, block, recording.Channels);
            for (int frames; (frames = Read()) > 0;)
            {
                total += frames;
                TimeSpan early = TimeSpan.FromSeconds(total / recording.SampleRateHz) - Stopwatch.GetElapsedTime(began);
                if (paced && early > TimeSpan.Zero)
                {
                    run.Stop.WaitHandle.WaitOne(early);
                }

                using (run.Working())
                {
                    input.Push(block.AsSpan(0, frames * recording.Channels));
                }
            }
        }
    }
}
