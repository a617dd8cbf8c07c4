using Auscult.Formats;
using Auscult.Signals;

namespace Auscult.Detection.Training;

/// <summary>A labelled recording in memory, channels interleaved.</summary>
internal sealed record Clip(LabelledRecording Labels, float[] Samples, double SampleRateHz, int Channels)
{
    public double Seconds => Samples.Length / Channels / SampleRateHz;

    public bool Has(string label) => Labels.Spans.Any(span => span.Label == label);
}

/// <summary>Clips that share a sample rate and a number of channels.</summary>
internal sealed record TrainingSet(IReadOnlyList<Clip> Clips)
{
    public int Channels => Clips[0].Channels;

    /// <summary>Every label that occurs, in ordinal order.</summary>
    public string[] Labels =>
        [.. Clips.SelectMany(clip => clip.Labels.Spans).Select(span => span.Label).Distinct().Order(StringComparer.Ordinal)];

    public string[] Subjects => [.. Clips.Select(clip => clip.Labels.Subject).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Lung if any label is a wheeze or a crackle, else body.</summary>
    public SoundMode Mode =>
        Clips.Any(clip => clip.Has(SoundLabels.Wheeze) || clip.Has(SoundLabels.Crackle)) ? SoundMode.Lung : SoundMode.Body;

    /// <summary>Reads recordings at one rate.</summary>
    /// <param name="recordings">What to read.</param>
    /// <param name="sampleRateHz">The front end's rate.</param>
    /// <param name="channels">Null takes all channels if the first file has 3 or more (an array), and else one.</param>
    /// <param name="options">The threads, progress and channel choice.</param>
    public static TrainingSet Load(
        IReadOnlyList<LabelledRecording> recordings, double sampleRateHz, int? channels, TrainingOptions options)
    {
        int taken = channels ?? ArrayChannels(recordings, options.Recording), done = 0;
        var clips = new Clip[recordings.Count];
        var failures = new InputException?[clips.Length];
        Parallel.For(
            0, clips.Length, new() { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation }, i =>
        {
            try
            {
                using Recording opened = Recording.Open(recordings[i].Path, options.Recording);
                Recording recording = RecordingScan.Fitted(opened, taken);
                float[] samples = recording.ReadToEnd();
                if (samples.Length == 0 || !Array.TrueForAll(samples, float.IsFinite))
                {
                    throw new InputException(recording.Name, "is empty or has gaps; train on whole recordings");
                }

                clips[i] = new(recordings[i], Resampler.Between(recording.SampleRateHz, sampleRateHz, taken).Run(samples),
                    sampleRateHz, taken);
            }
            catch (InputException e)
            {
                failures[i] = e;
            }

            options.Progress?.Report(new("reading", Interlocked.Increment(ref done), clips.Length));
        });
        return failures.FirstOrDefault(failure => failure is not null) is { } first ? throw first : new(clips);
    }

    public TrainingSet Where(Func<Clip, bool> keep) => new([.. Clips.Where(keep)]);

    private static int ArrayChannels(IReadOnlyList<LabelledRecording> recordings, RecordingOptions? options)
    {
        using Recording first = Recording.Open(recordings[0].Path, options);
        return first.Channels >= 3 ? first.Channels : 1;
    }
}
