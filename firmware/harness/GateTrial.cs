using Auscult.Detection.Training;
using Auscult.Device;
using Auscult.Features;

namespace Auscult.Harness;

internal static class GateTrial
{
    /// <summary>Scores a gate by what left the UART: a frame's verdict is 1 if its spectrum was sent.</summary>
    public static GateScore Score(ChipImage image, IEnumerable<Clip> clips) => new(clips.Select(clip =>
    {
        float[] sent = new float[(clip.Samples.Length + GateFeatures.FrameSamples - 1) / GateFeatures.FrameSamples];
        foreach (SpectrumMessage spectrum in image.Play(Pcm16.From(clip.Samples)).Messages().OfType<SpectrumMessage>())
        {
            sent[spectrum.FirstSample / GateFeatures.FrameSamples] = 1;
        }

        return (clip, sent);
    }));
}
