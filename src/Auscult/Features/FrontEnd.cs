using System.Text.Json.Serialization;
using Auscult.Signals;

namespace Auscult.Features;

/// <summary>
/// Settings that turn samples into frames of features. Frame i describes the time from i to i + 1 over
/// <see cref="FrameRateHz"/>. Only the record's parameters are stored, so everything else is internal.
/// </summary>
/// <param name="SampleRateHz">The rate that input is resampled to first.</param>
/// <param name="Channels">Interleaved input channels.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(LogMel), "logmel")]
[JsonDerivedType(typeof(Mfcc), "mfcc")]
[JsonDerivedType(typeof(Waveform), "waveform")]
[JsonDerivedType(typeof(BandEnergies), "bands")]
[JsonDerivedType(typeof(BodyBeatFeatures), "bodybeat")]
[JsonDerivedType(typeof(ContrastPlanes), "planes")]
[JsonDerivedType(typeof(GateFeatures), "gate")]
internal abstract record FrontEnd(double SampleRateHz, int Channels)
{
    internal abstract double FrameRateHz { get; }

    /// <summary>Values in a frame.</summary>
    internal abstract int Width { get; }

    /// <summary>A network sees a frame as this many rows, each of <see cref="Width"/> / rows channels.</summary>
    internal virtual int Rows => 1;

    /// <summary>A name for each value of a frame.</summary>
    internal abstract IEnumerable<string> Names { get; }

    /// <summary>A stage that takes samples at <see cref="SampleRateHz"/>.</summary>
    /// <exception cref="ArgumentException">The settings contradict each other.</exception>
    internal abstract IStage Start();

    protected static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"front end: {rule}");
        }
    }

    /// <summary>Names for frames laid out by row, then channel, then plane.</summary>
    protected IEnumerable<string> NamesOf(IEnumerable<string> rows, params string[] planes) =>
        from row in rows
        from channel in Enumerable.Range(1, Channels)
        from plane in planes
        select $"{(Channels > 1 ? $"ch{channel}_" : "")}{plane}_{row}";
}
