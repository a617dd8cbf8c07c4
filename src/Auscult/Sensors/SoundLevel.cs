using System.Runtime.CompilerServices;

namespace Auscult.Sensors;

/// <summary>The mean of a signal so far, and its RMS about that mean.</summary>
internal sealed class SoundLevel
{
    private double origin, sum, squares;

    public long Count { get; private set; }

    public double Mean => origin + (sum / Count);

    public double Rms => Count == 0 ? 0 : Math.Sqrt(Math.Max(0, (squares / Count) - Math.Pow(sum / Count, 2)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> samples)
    {
        // Sums are taken about the first sample, so that a large offset costs no digits and a constant gives exactly 0.
        origin = Count == 0 && !samples.IsEmpty ? samples[0] : origin;
        double blockSum = 0, blockSquares = 0;
        foreach (float sample in samples)
        {
            double away = sample - origin;
            blockSum += away;
            blockSquares += away * away;
        }

        (sum, squares, Count) = (sum + blockSum, squares + blockSquares, Count + samples.Length);
    }

    /// <summary>Pascals for each unit of the signal.</summary>
    public float ScaleTo(double splDb, string name) => Rms switch
    {
        > 1e-20 and < 1e20 => (float)(Acoustics.Pascals(Check.Within(splDb, -300, 194, "the level in dB SPL")) / Rms),
        <= 1e-20 => throw new InputException(name, "is silent, so it cannot be set to a level; use a recording with sound in it"),
        _ => throw new InputException(name, "has gaps or values that are not numbers; use an unbroken recording"),
    };
}
