using Auscult.Detection;
using Auscult.Formats;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

internal class AudacityWriter(TextWriter writer) : EventWriter(writer)
{
    /// <summary>The length of the files before this one.</summary>
    protected TimeSpan Before { get; private set; }

    public override void Found(string file, SoundEvent sound) => Writer.WriteLine($"{Times(sound)}\t{Cell(sound.Label)}");

    public override void Finished(Summary summary) => Before += summary.Duration;

    /// <summary>Neither program reads quotes, so tabs and line breaks become spaces.</summary>
    protected static string Cell(string text) => OneLine(CsvText.LooksLikeFormula(text) ? "'" + text : text);

    protected string Times(SoundEvent sound) => $"{Seconds(Before + sound.Start)}\t{Seconds(Before + sound.End)}";
}
