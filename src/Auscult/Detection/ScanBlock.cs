using Auscult.Formats;

namespace Auscult.Detection;

/// <summary>A stretch of a recording on its way through the detectors. It is filled again and again.</summary>
internal sealed class ScanBlock
{
    private const int PreciseSamples = 4096;
    private const double UsualRateHz = 8000;

    private readonly float[] samples;
    private readonly float[] levelled;
    private readonly double[] precise = [];
    private int count;

    public ScanBlock(CompositeDetector detector, double sampleRateHz)
    {
        Features = detector.NewBlocks();
        if (detector.TakesLevelledInput)
        {
            precise = new double[PreciseSamples];
            samples = new float[PreciseSamples];
            levelled = new float[PreciseSamples];
        }
        else
        {
            // A network needs a few seconds at a time to fill its tiles, and each block costs a hand-over between threads.
            int multiple = detector.Channels > 1 ? detector.Channels : (int)Math.Clamp(sampleRateHz / UsualRateHz, 1, 4);
            levelled = samples = new float[FeatureStream.BlockFrames * multiple];
        }
    }

    public ReadOnlySpan<float> Samples => samples.AsSpan(0, count);

    /// <summary>The samples less their offset, if a detector takes them so; else the same.</summary>
    public ReadOnlySpan<float> Levelled => levelled.AsSpan(0, count);

    public FeatureBlock[] Features { get; }

    /// <summary>All the recording's gaps that begin by the end of this block.</summary>
    public IReadOnlyList<RecordingGap> Gaps { get; private set; } = [];

    /// <summary>The last block is empty.</summary>
    public bool IsLast => count == 0;

    public void Read(Recording recording, Leveller leveller)
    {
        count = (precise.Length > 0 ? leveller.Read(precise) : recording.Read(samples)) * recording.Channels;
        Gaps = recording.Info.Gaps;
        if (precise.Length == 0)
        {
            return;
        }

        leveller.Level(precise.AsSpan(0, count), levelled);
        for (int i = 0; i < count; i++)
        {
            samples[i] = (float)precise[i];
        }
    }
}
