using System.Buffers.Binary;
using Auscult.Features;
using Auscult.Monitor.Storage;
using Auscult.Signals;

namespace Auscult.Monitor.Sources;

internal enum ViewKind
{
    /// <summary>A column is one byte for each mel band, lowest first, in steps of half a decibel.</summary>
    Spectrogram,

    /// <summary>A column is one little-endian 32-bit float.</summary>
    Wave,
}

/// <summary>The columns that a page has not seen yet. The last one ends at <paramref name="End"/>.</summary>
internal sealed record ViewUpdate(
    string Source, ViewKind Kind, double ColumnsPerS, int ColumnBytes, DateTimeOffset End, byte[] Columns);

/// <summary>The last seconds of a source as a picture. Pages fetch from it at their own pace, and hold nothing up.</summary>
internal abstract class LiveView(ViewKind kind, double columnsPerS, int columnBytes)
{
    private const int KeptSeconds = 16;

    private readonly Lock gate = new();
    private readonly byte[] ring = new byte[(int)(columnsPerS * KeptSeconds) * columnBytes];
    private long written;
    private DateTimeOffset end;

    /// <summary>Takes the samples that end at <paramref name="time"/>.</summary>
    public void Add(ReadOnlySpan<float> samples, DateTimeOffset time)
    {
        lock (gate)
        {
            Draw(samples);
            end = time;
        }
    }

    /// <summary>What has been added since <paramref name="cursor"/>, which starts at 0 and is moved on.</summary>
    public ViewUpdate? Since(string source, ref long cursor)
    {
        lock (gate)
        {
            var columns = new byte[Math.Min(written - cursor, ring.Length)];
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i] = ring[(written - columns.Length + i) % ring.Length];
            }

            cursor = written;
            return columns.Length == 0 ? null : new(source, kind, columnsPerS, columnBytes, end, columns);
        }
    }

    protected abstract void Draw(ReadOnlySpan<float> samples);

    protected Span<byte> NextColumn()
    {
        written += columnBytes;
        return ring.AsSpan((int)((written - columnBytes) % ring.Length), columnBytes);
    }
}

/// <summary>A mel spectrogram of sound at <see cref="StoredSound.RateHz"/>.</summary>
internal sealed class SpectrogramView() : LiveView(ViewKind.Spectrogram, Picture.FrameRateHz, Picture.Bands)
{
    private const float DbPerLogUnit = 4.343f, LowestDb = -85;
    private static readonly LogMel Picture = new(StoredSound.RateHz, 512, HopSamples: 200, Bands: 80, LowHz: 50, HighHz: 3600);

    private readonly IStage stage = Picture.Start();
    private readonly FloatQueue frames = new();

    protected override void Draw(ReadOnlySpan<float> samples)
    {
        stage.Push(samples, frames);
        for (; frames.Count > 0; frames.Drop(Picture.Bands))
        {
            Span<byte> column = NextColumn();
            Span<float> frame = frames.Span;
            for (int band = 0; band < column.Length; band++)
            {
                column[band] = (byte)Math.Clamp(2 * ((frame[band] * DbPerLogUnit) - LowestDb), 0, 255);
            }
        }
    }
}

/// <summary>The pulse wave, without its offset and drift.</summary>
internal sealed class WaveView(double rateHz) : LiveView(ViewKind.Wave, rateHz / Stride(rateHz), sizeof(float))
{
    private const double BaselineSeconds = 1;

    private readonly int stride = Stride(rateHz);
    private double sum, baseline = double.NaN;
    private int count;

    protected override void Draw(ReadOnlySpan<float> samples)
    {
        foreach (float sample in samples)
        {
            sum += sample;
            if (++count == stride)
            {
                double mean = sum / stride;
                double pull = Math.Min(1, stride / rateHz / BaselineSeconds);
                baseline = double.IsFinite(baseline) ? baseline + ((mean - baseline) * pull) : mean;
                BinaryPrimitives.WriteSingleLittleEndian(NextColumn(), (float)(mean - baseline));
                (sum, count) = (0, 0);
            }
        }
    }

    private static int Stride(double rateHz) => Math.Max(1, (int)(rateHz / 50));
}
