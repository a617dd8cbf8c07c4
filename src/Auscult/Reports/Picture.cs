using System.Numerics.Tensors;
using Auscult.Features;
using Auscult.Signals;

namespace Auscult.Reports;

/// <summary>A whole recording at a glance: its peak and its mel spectrum in each of a fixed number of columns.</summary>
internal sealed class Picture
{
    private const int HopSamples = 256;

    /// <summary>So few shades deflate to half the bytes, and look the same.</summary>
    private const int ShadeStep = 16;

    private readonly double samplesPerColumn;
    private readonly float[] peaks;
    private readonly float[] power;
    private readonly int[] frames;
    private readonly Spectrogram? spectrogram;
    private readonly FloatQueue spectra = new();
    private long samplesSeen;
    private long framesSeen;

    /// <param name="totalSamples">The recording's length.</param>
    /// <param name="rateHz">Its rate.</param>
    /// <param name="columns">The most columns to make.</param>
    /// <param name="rows">Mel bands from 0 Hz to half the rate; 0 for no spectrum.</param>
    public Picture(double totalSamples, double rateHz, int columns, int rows)
    {
        (Columns, Rows) = ((int)Math.Clamp(totalSamples / (rows > 0 ? HopSamples : 1), 1, columns), rows);
        samplesPerColumn = Math.Max(1, totalSamples / Columns);
        (peaks, power, frames) = (new float[Columns], new float[Columns * rows], new int[Columns]);
        spectrogram = rows == 0 ? null : new Spectrogram(
            new LogMel(rateHz, HopSamples, HopSamples, rows, 0, rateHz / 2).Bank(), HopSamples, HopSamples);
    }

    public int Columns { get; }

    public int Rows { get; }

    public void Push(ReadOnlySpan<float> samples)
    {
        spectrogram?.Push(samples, spectra);
        TakeSpectra();
        while (!samples.IsEmpty)
        {
            int column = ColumnOf(samplesSeen);
            int count = (int)Math.Clamp(Math.Ceiling((column + 1) * samplesPerColumn) - samplesSeen, 1, samples.Length);
            peaks[column] = Math.Max(peaks[column], Math.Abs(TensorPrimitives.MaxMagnitude(samples[..count])));
            samples = samples[count..];
            samplesSeen += count;
        }
    }

    /// <summary>
    /// Ends the stream. Shades run column by column, lowest row first, tilted as the page tilts its close view.
    /// </summary>
    public (byte[] Peaks, byte[] Shades) Finish()
    {
        spectrogram?.Finish(spectra);
        TakeSpectra();
        float loudest = Math.Max(1e-30f, Quantile(peaks, 0.995));
        float[] levelsDb =
            [.. power.Select((sum, i) => 10 * MathF.Log10((sum * Tilt(i % Rows) / Math.Max(1, frames[i / Rows])) + 1e-30f))];
        float topDb = Math.Max(-250, Quantile(levelsDb, 0.999));
        float rangeDb = Math.Clamp(topDb - Quantile(levelsDb, 0.2), 35, 65);
        return (
            [.. peaks.Select(peak => (byte)Math.Min(255, 255 * peak / loudest))],
            [.. levelsDb.Select(db =>
                (byte)((int)Math.Clamp(255 * (1 + ((db - topDb) / rangeDb)), 0, 255) / ShadeStep * ShadeStep))]);
    }

    private void TakeSpectra()
    {
        for (; Rows > 0 && spectra.Count > 0; spectra.Drop(Rows))
        {
            int column = ColumnOf((framesSeen++ + 0.5) * HopSamples);
            Span<float> sum = power.AsSpan(column * Rows, Rows);
            TensorPrimitives.Add(sum, spectra.Span[..Rows], sum);
            frames[column]++;
        }
    }

    private static float Quantile(float[] values, double share)
    {
        float[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[(int)(share * sorted.Length)];
    }

    // Wider bands sum more bins, which already lifts the top; this adds the rest of 6 dB an octave.
    private float Tilt(int row) => 0.02f + MathF.Pow((row + 1f) / Rows, 2);

    private int ColumnOf(double sample) => (int)Math.Min(Columns - 1, sample / samplesPerColumn);
}
