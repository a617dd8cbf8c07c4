using Auscult.Detection.Training;
using Auscult.Device;
using Auscult.Features;

namespace Auscult.Harness;

internal static class GateTrial
{
    /// <summary>Scores a gate by what left the UART: a frame's verdict is 1 if its spectrum was sent.</summary>
    public static GateScore Score(ChipComparison both) => new(both.Clips.Select(one =>
    {
        float[] sent = new float[(one.Clip.Samples.Length + GateFeatures.FrameSamples - 1) / GateFeatures.FrameSamples];
        foreach (SpectrumMessage spectrum in one.Run.Messages().OfType<SpectrumMessage>())
        {
            sent[spectrum.FirstSample / GateFeatures.FrameSamples] = 1;
        }

        return (one.Clip, sent);
    }));
}
