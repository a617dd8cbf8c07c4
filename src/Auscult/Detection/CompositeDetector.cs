namespace Auscult.Detection;

/// <summary>
/// One or more detectors on one stream, as one detector. Each gives the events that it gives alone; with several, every event
/// names its mode. Detectors that work at the same rate share a resampler. A sound that lies wholly in dead signal or in a gap
/// was never made, and is dropped.
/// </summary>
internal sealed class CompositeDetector : IDetector
{
    private readonly Member[] members;
    private readonly Member[] classifying;
    private readonly FeatureBlock[] ownBlocks;

    // Events that wait to hear whether the signal under them is dead.
    private readonly List<SoundEvent> held = [];
    private bool isFinished;

    /// <param name="setups">The modes.</param>
    /// <param name="sampleRateHz">The stream's rate.</param>
    /// <param name="isAudio">False for values in a unit of their own, as from a table.</param>
    /// <param name="start">Starts a mode's detector in place of its definition.</param>
    /// <exception cref="ArgumentException">A detector cannot work at this rate, or they take different channels.</exception>
    public CompositeDetector(
        IReadOnlyList<DetectorSetup> setups, double sampleRateHz, bool isAudio = true,
        Func<DetectorSetup, IDetector>? start = null)
    {
        Channels = ChannelsOf(setups);
        members = [.. setups.Select(setup => new Member(setup, start?.Invoke(setup) ?? setup.Start(sampleRateHz)))];
        classifying = Array.FindAll(members, member => member.Detector is IFeatureDetector);
        foreach (Member member in classifying)
        {
            double rateHz = member.Parts.Features.RateHz;
            member.Leader = Array.FindIndex(classifying, other => other.Parts.Features.RateHz == rateHz);
        }

        ownBlocks = NewBlocks();
        Signal = new(sampleRateHz, Channels, isAudio);
    }

    public int Channels { get; }

    /// <summary>The stream's gaps and dead signal.</summary>
    public DeadSignalFinder Signal { get; }

    /// <summary>If set, findings wait for the phase of breathing that they lie in. A live listener would rather not.</summary>
    public PhaseTagger? Phases { get; init; }

    /// <summary>Whether a detector wants the stream less its offset, in <see cref="Decode"/>.</summary>
    public bool TakesLevelledInput => Array.Exists(members, member => member.Setup.Definition.TakesLevelledInput);

    public TimeSpan Settled
    {
        get
        {
            TimeSpan settled = TimeSpan.MaxValue;
            foreach (Member member in members)
            {
                settled = member.Detector.Settled < settled ? member.Detector.Settled : settled;
            }

            foreach (SoundEvent sound in held)
            {
                settled = sound.Start < settled ? sound.Start : settled;
            }

            return settled;
        }
    }

    /// <summary>The detector of the setup at this place.</summary>
    public IDetector this[int index] => members[index].Detector;

    /// <exception cref="ArgumentException">They take different channels.</exception>
    public static int ChannelsOf(IReadOnlyList<DetectorSetup> setups) =>
        setups.FirstOrDefault(setup => setup.Channels != setups[0].Channels) is { } other
            ? throw new ArgumentException(
                $"{setups[0].Name} takes {setups[0].Channels} of a recording's channels and {other.Name} takes {other.Channels}; "
                + "run them one at a time")
            : setups[0].Channels;

    public void Push(ReadOnlySpan<float> samples, ICollection<SoundEvent> ended)
    {
        for (int at = 0, most = FeatureStream.BlockFrames * Channels; at < samples.Length; at += most)
        {
            ReadOnlySpan<float> block = samples.Slice(at, Math.Min(most, samples.Length - at));
            Classify(block, isLast: false);
            Decode(block, block, ownBlocks, ended);
        }
    }

    public void Finish(ICollection<SoundEvent> ended)
    {
        Classify([], isLast: true);
        DecodeEnd(ownBlocks, ended);
    }

    /// <summary>Room for a stretch of the stream: a block for each detector that has a classifier.</summary>
    public FeatureBlock[] NewBlocks()
    {
        var blocks = new FeatureBlock[classifying.Length];
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = new(classifying[i].Leader == i ? null : blocks[classifying[i].Leader]);
        }

        return blocks;
    }

    /// <summary>For several threads, in place of <see cref="Push"/>: the work from samples to probabilities.</summary>
    public PipelineStage<ScanBlock>[] Stages()
    {
        List<PipelineStage<ScanBlock>> stages = [];
        int[] resampling = new int[classifying.Length];
        for (int i = 0; i < classifying.Length; i++)
        {
            int index = i;
            IFeatureDetector detector = classifying[i].Parts;
            if (classifying[i].Leader == i)
            {
                resampling[i] = stages.Count;
                stages.Add(new(block => detector.Features.Resample(block.Samples, block.Features[index], block.IsLast)));
            }

            stages.Add(new(block => detector.Features.Describe(block.Features[index]), resampling[classifying[i].Leader]));
            stages.Add(new(block => detector.Classify(block.Features[index]), stages.Count - 1));
        }

        return [.. stages];
    }

    /// <summary>Takes a stretch that has been through the <see cref="Stages"/>, and adds the events that have ended.</summary>
    public void Decode(
        ReadOnlySpan<float> samples, ReadOnlySpan<float> levelled, FeatureBlock[] blocks, ICollection<SoundEvent> ended)
    {
        foreach (Member member in members)
        {
            if (member.Detector is not IFeatureDetector)
            {
                member.Detector.Push(member.Setup.Definition.TakesLevelledInput ? levelled : samples, member.Found);
            }
        }

        Signal.Push(levelled);
        Release(blocks, ended);
    }

    /// <summary>As <see cref="Decode"/>, for the end of the stream.</summary>
    public void DecodeEnd(FeatureBlock[] blocks, ICollection<SoundEvent> ended)
    {
        foreach (Member member in members)
        {
            if (member.Detector is not IFeatureDetector)
            {
                member.Detector.Finish(member.Found);
            }
        }

        Signal.Finish();
        isFinished = true;
        Release(blocks, ended);
    }

    private void Classify(ReadOnlySpan<float> samples, bool isLast)
    {
        for (int i = 0; i < classifying.Length; i++)
        {
            IFeatureDetector detector = classifying[i].Parts;
            if (classifying[i].Leader == i)
            {
                detector.Features.Resample(samples, ownBlocks[i], isLast);
            }

            detector.Features.Describe(ownBlocks[i]);
            detector.Classify(ownBlocks[i]);
        }
    }

    private void Release(FeatureBlock[] blocks, ICollection<SoundEvent> ended)
    {
        for (int i = 0; i < classifying.Length; i++)
        {
            classifying[i].Parts.Decode(blocks[i], classifying[i].Found);
        }

        foreach (Member member in members)
        {
            foreach (SoundEvent sound in member.Found)
            {
                held.Add(members.Length > 1 ? sound with { Mode = member.Setup.Name } : sound);
            }

            Phases?.Hear(member.Setup, member.Found, isFinished ? TimeSpan.MaxValue : member.Detector.Settled);
            member.Found.Clear();
        }

        TimeSpan known = isFinished ? TimeSpan.MaxValue : Signal.Settled;
        int kept = 0;
        for (int i = 0; i < held.Count; i++)
        {
            SoundEvent sound = held[i];
            bool isHeard = sound.Start < known && !Signal.Lost.Covers(sound.Start, sound.End < known ? sound.End : known);
            if (Phases?.MustWait(sound) == true)
            {
                held[kept++] = sound;
            }
            else if (isHeard || sound.Label == SoundLabels.PoorQuality)
            {
                ended.Add(Phases?.Tag(sound) ?? sound);
            }
            else if (sound.End >= known)
            {
                held[kept++] = sound;
            }
        }

        held.RemoveRange(kept, held.Count - kept);
        Phases?.ForgetBefore(Settled);
    }

    private sealed class Member(DetectorSetup setup, IDetector detector)
    {
        public DetectorSetup Setup => setup;

        public IDetector Detector => detector;

        public List<SoundEvent> Found { get; } = [];

        /// <summary>The place of the first classifying member that works at the same rate.</summary>
        public int Leader { get; set; }

        /// <summary>The detector of a classifying member.</summary>
        public IFeatureDetector Parts => (IFeatureDetector)detector;
    }
}
