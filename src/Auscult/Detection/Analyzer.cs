using Auscult.Detection.Pulse;
using Auscult.Formats;
using Auscult.Sensors.Calibration;

namespace Auscult.Detection;

/// <summary>
/// The whole job for recordings in any mode: open, find the events, sum them up. It serves many threads at once.
/// </summary>
/// <example>
/// <code>
/// var analyzer = new Analyzer(Model.Body);
/// using var recording = analyzer.Open("day.flac");
/// Summary summary = analyzer.Analyze(recording, found => Console.WriteLine(found.Label));
/// Console.WriteLine(summary["coughs_per_hour"]);
/// </code>
/// </example>
public sealed record Analyzer
{
    /// <summary>Finds sounds with a model.</summary>
    public Analyzer(Model model)
    {
        (Model, Mode, Experimental) = (model, model.Mode, model.Card.Experimental);
        Labels = [.. model.Labels.Where(label =>
            label is not (SoundLabels.Normal or SoundLabels.Background or SoundLabels.PoorQuality))];
    }

    private Analyzer(MicrophoneCalibration? calibration) =>
        (Calibration, Mode, Experimental, Labels) = (calibration, SoundMode.Pulse, [], [SoundLabels.Beat]);

    /// <summary>The kind of sound that it looks for.</summary>
    public SoundMode Mode { get; }

    /// <summary>The model; null for a pulse.</summary>
    public Model? Model { get; }

    /// <summary>The microphone that is undone before beats are found, if any.</summary>
    public MicrophoneCalibration? Calibration { get; }

    /// <summary>The labels that its events can have, besides <see cref="SoundLabels.PoorQuality"/>.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The labels that the model learnt from too few examples.</summary>
    public IReadOnlyList<string> Experimental { get; }

    /// <summary>The channel that <see cref="Open"/> takes, by name or by number from 1.</summary>
    public string? Channel { get; init; }

    /// <summary>The sample rate of input that states none.</summary>
    public double? RateHz { get; init; }

    /// <summary>Whether input that cannot be read twice, such as a pipe, is copied to a temporary file for a report.</summary>
    public bool CopiesPipes { get; init; }

    /// <summary>The names of every summary's figures, in order.</summary>
    public IReadOnlyList<string> FigureNames =>
        [.. FiguresOf(new(), Model is null ? new() : null).Select(figure => figure.Name)];

    /// <summary>Finds pulse beats.</summary>
    public static Analyzer ForPulse(MicrophoneCalibration? calibration = null) => new(calibration);

    /// <summary>Makes an analyzer from settings as the command line gives them.</summary>
    /// <param name="mode">Null for the model's own mode, or for lung if there is no model.</param>
    /// <param name="model">A model file, <c>lung</c> or <c>body</c>. Null for the mode's shipped model.</param>
    /// <param name="calibration">A calibration file or preset, for a pulse.</param>
    /// <exception cref="ArgumentException">The settings contradict each other.</exception>
    /// <exception cref="InputException">The model or the calibration cannot be loaded.</exception>
    public static Analyzer Create(SoundMode? mode = null, string? model = null, string? calibration = null)
    {
        if (mode == SoundMode.Pulse)
        {
            return model is null
                ? ForPulse(calibration is null ? null : MicrophoneCalibration.Load(calibration))
                : throw new ArgumentException("--mode pulse uses no model; leave --model out");
        }

        if (calibration is not null)
        {
            throw new ArgumentException("--calibration is for --mode pulse; for other sounds, run 'auscult correct' first");
        }

        Model loaded = Model.Load(model ?? (mode == SoundMode.Body ? "body" : "lung"));
        return mode is null || mode == loaded.Mode
            ? new(loaded)
            : throw new ArgumentException($"{model} is a {loaded.Mode.ToString().ToLowerInvariant()} model; leave --mode out");
    }

    /// <summary>Opens a file, or standard input for <c>-</c>, with <see cref="Channel"/> and <see cref="RateHz"/>.</summary>
    /// <exception cref="InputException">It is missing, empty, damaged or no recording.</exception>
    public Recording Open(string path)
    {
        var options = new RecordingOptions { Channel = Channel, RateHz = RateHz };
        return path == "-" ? Recording.Open(Console.OpenStandardInput(), path, options) : Recording.Open(path, options);
    }

    /// <summary>Reads a recording to its end. Events are handed on and not kept, so memory does not grow with them.</summary>
    /// <param name="recording">What to analyse.</param>
    /// <param name="found">Called for each event, in time order.</param>
    /// <param name="threads">The cores to use. The result does not depend on it.</param>
    /// <exception cref="InputException">It is damaged, under 0.2 s, or has the wrong channels or too low a rate.</exception>
    public Summary Analyze(Recording recording, Action<SoundEvent>? found = null, int threads = 1)
    {
        int channels = Model?.Channels ?? 1;
        Func<Recording>? reopen = recording.Reopen;
        using var watched =
            new WatchedRecording(RecordingScan.Fitted(recording, channels), keepCopy: CopiesPipes && reopen is null);
        PulseDetector? pulse = Model is null ? StartPulse(watched) : null;
        var tally = new EventTally();
        foreach (SoundEvent sound in pulse?.Detect(watched) ?? Model!.Detect(watched, threads))
        {
            tally.Add(sound);
            found?.Invoke(sound);
        }

        PulseSummary? beats = pulse?.Summarize();
        return new(recording.Name, watched.TimeRead, tally.Finish(watched.TimeRead), FiguresOf(tally, beats))
        {
            Warnings = [.. watched.Warnings],
            Pulse = beats,
            Reopen = reopen is null ? watched.Reopen : () => RecordingScan.Fitted(reopen(), channels),
        };
    }

    /// <summary>
    /// Analyses files side by side and hands on the results in the order of the paths. A bad file stops no other.
    /// </summary>
    /// <param name="paths">Files, or <c>-</c>. <see cref="RecordingFiles.Find"/> lists those under folders.</param>
    /// <param name="listener">Takes the results.</param>
    /// <param name="threads">The cores to use. The results do not depend on it.</param>
    public void AnalyzeAll(IEnumerable<string> paths, IAnalysisListener listener, int threads = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        new OrderedAnalysis(AnalyzeFile).Run(paths, listener, Math.Min(threads, 4 * Environment.ProcessorCount));
    }

    internal IReadOnlyList<SummaryFigure> FiguresOf(EventTally tally, PulseSummary? pulse = null) => pulse is null
        ? tally.Figures(Labels)
        : [.. pulse.Figures().Select(figure => new SummaryFigure(figure.Name, figure.Value)), .. tally.Figures([])];

    private Summary AnalyzeFile(string path, Action<SoundEvent> found, int threads)
    {
        using Recording recording = Open(path);
        return Analyze(recording, found, threads);
    }

    private PulseDetector StartPulse(Recording recording)
    {
        try
        {
            return new(recording.SampleRateHz, Calibration);
        }
        catch (ArgumentException e)
        {
            throw new InputException(recording.Name, e.Message, e);
        }
    }
}
