namespace Auscult.Device;

/// <summary>Samples as a chip's converter gives them.</summary>
internal static class Pcm16
{
    public const float FullScale = 32768;

    public static short[] From(ReadOnlySpan<float> samples) => Array.ConvertAll(
        samples.ToArray(), sample => (short)Math.Clamp(MathF.Round(sample * FullScale), short.MinValue, short.MaxValue));

    public static float[] ToFloat(short[] samples) => Array.ConvertAll(samples, sample => sample / FullScale);
}
