using Auscult.Detection;

namespace Auscult.Device;

/// <summary>Choices that only some models have.</summary>
public sealed record FirmwareOptions
{
    /// <summary>For a BodyBeat model: a gate from the recipe <c>gate</c>, in place of the shipped one.</summary>
    public Model? Gate { get; init; }

    /// <summary>
    /// For an array model with band energies: how fast each channel is sampled. A frame must hold a whole number of
    /// samples. By default it is the lowest such rate from 2000 Hz up.
    /// </summary>
    public int? ArrayRateHz { get; init; }
}
