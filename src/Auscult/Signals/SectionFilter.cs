using System.Numerics;

namespace Auscult.Signals;

/// <summary>A running cascade of second-order sections. The state is double, so that very low corners stay stable.</summary>
internal sealed class SectionFilter(params Biquad[] sections)
{
    // Keeps the state from decaying into denormal numbers in silence, which are a hundred times slower.
    private const double Whisper = 1e-150;

    private readonly (double First, double Second)[] state = new (double, double)[sections.Length];

    public double Next(double sample)
    {
        for (int i = 0; i < sections.Length; i++)
        {
            ref readonly Biquad s = ref sections[i];
            ref var z = ref state[i];
            double y = (s.B0 * sample) + z.First;
            z.First = (s.B1 * sample) + z.Second - (s.A1 * y);
            z.Second = (s.B2 * sample) + Whisper - (s.A2 * y);
            sample = y;
        }

        return sample;
    }

    /// <summary>Filters in place.</summary>
    public void Apply<T>(Span<T> samples)
        where T : INumberBase<T>
    {
        foreach (ref T sample in samples)
        {
            sample = T.CreateTruncating(Next(double.CreateTruncating(sample)));
        }
    }

    /// <summary>
    /// Sets the state as if <paramref name="level"/> had always been the input, so an offset makes no transient.
    /// </summary>
    public void Settle(double level)
    {
        for (int i = 0; i < sections.Length; i++)
        {
            Biquad s = sections[i];
            double y = level * (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2);
            state[i] = (y - (s.B0 * level), (s.B2 * level) - (s.A2 * y));
            level = y;
        }
    }
}
