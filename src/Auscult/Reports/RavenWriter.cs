using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>Raven's table is Audacity's tab-separated times with a header, a frequency range and the file.</summary>
internal sealed class RavenWriter(TextWriter writer, Analyzer analyzer) : AudacityWriter(writer)
{
    private readonly int channel = int.TryParse(analyzer.Channel, out int number) ? number : 1;
    private readonly string highHz = Number(Excerpts.RateHzFor(analyzer.Mode) / 2, "F1");
    private long selections;

    public override void Begin() => Writer.WriteLine(string.Join(
        '\t', "Selection", "View", "Channel", "Begin Time (s)", "End Time (s)", "Low Freq (Hz)", "High Freq (Hz)",
        "Begin Path", "File Offset (s)", "Confidence", "Annotation"));

    public override void Found(string file, SoundEvent sound) => Writer.WriteLine(string.Join(
        '\t', ++selections, "Spectrogram 1", channel, Times(sound), "0.0", highHz,
        Cell(file), Seconds(sound.Start), Number(sound.Confidence, "F3"), Cell(sound.Label)));
}
