using System.Numerics.Tensors;

namespace Auscult.Sensors.Measurement;

/// <summary>One channel of a bench recording, in memory, known to hold a signal.</summary>
public sealed class BenchSignal
{
    internal const int FewestSamples = 256;

    /// <summary>Takes a copy of samples, less their mean.</summary>
    /// <exception cref="InputException">They are silent, too few, or not all numbers.</exception>
    public BenchSignal(ReadOnlySpan<float> samples, double sampleRateHz, string name)
    {
        (Name, SampleRateHz) = (name, Check.Positive(sampleRateHz, "the sample rate"));
        var level = new SoundLevel();
        level.Add(samples);
        string? fault = level.Rms switch
        {
            _ when samples.Length < FewestSamples => $"is too short to measure ({samples.Length} samples); record some seconds",
            0 => "is silent; check the wiring, and that this is the right channel",
            < 1e20 => null,
            _ => "has gaps or values that are not numbers; use an unbroken recording",
        };
        if (fault is not null)
        {
            throw new InputException(name, fault);
        }

        (Rms, ClippedShare, Samples) = (level.Rms, Clipped(samples), samples.ToArray());
        TensorPrimitives.Subtract(Samples, (float)level.Mean, Samples);
    }

    /// <summary>The file, and the channel if it has several.</summary>
    public string Name { get; }

    /// <summary>Samples a second.</summary>
    public double SampleRateHz { get; }

    /// <summary>Its length.</summary>
    public double Seconds => Samples.Length / SampleRateHz;

    /// <summary>Its RMS, in the recording's unit.</summary>
    public double Rms { get; }

    /// <summary>The share of samples that lie on a flattened peak; 0 if it is not clipped.</summary>
    public double ClippedShare { get; }

    internal float[] Samples { get; }

    /// <summary>Refuses another signal whose rate differs.</summary>
    internal void RequireRateOf(BenchSignal other)
    {
        if (Math.Abs((SampleRateHz / other.SampleRateHz) - 1) > 1e-5)
        {
            throw new InputException(Name, FormattableString.Invariant(
                $"is mismatched with {other.Name}: its sample rate is {SampleRateHz:G7} Hz, not {other.SampleRateHz:G7} Hz")
                + "; use one rate");
        }
    }

    /// <summary>Clipping can come at any level, since the gain may have been changed afterwards.</summary>
    private static double Clipped(ReadOnlySpan<float> samples)
    {
        float top = TensorPrimitives.Max(samples), bottom = TensorPrimitives.Min(samples);
        float grain = top - bottom;
        for (int i = 1; i < samples.Length; i++)
        {
            float step = Math.Abs(samples[i] - samples[i - 1]);
            grain = step > 0 && step < grain ? step : grain;
        }

        // A round peak can also repeat a value, but then its neighbours are only a few steps of the converter away.
        float abrupt = Math.Max(8 * grain, 1e-5f * (top - bottom));
        int extreme = 0, flattened = 0, run = 0;
        for (int i = 1; i < samples.Length; i++)
        {
            float before = samples[i - 1];
            run = before == top || before == bottom ? run + 1 : 0;
            if (run > 0 && samples[i] != before)
            {
                extreme += run;
                flattened += run >= 3 && Math.Abs(samples[i] - before) > abrupt && before != 0 ? 1 : 0;
                run = 0;
            }
        }

        bool atFullScale = Math.Max(top, -bottom) is > 0.999f and <= 1 && extreme > samples.Length / 100;
        return flattened >= 2 || atFullScale ? extreme / (double)samples.Length : 0;
    }
}
