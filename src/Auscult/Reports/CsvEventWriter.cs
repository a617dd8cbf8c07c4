using Auscult.Formats;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

internal sealed class CsvEventWriter(TextWriter writer) : EventWriter(writer)
{
    public override void Begin() => Writer.WriteLine("file,start_s,end_s,label,confidence");

    public override void Found(string file, SoundEvent sound) => Writer.WriteLine(string.Join(
        ',', CsvText.Cell(file), Seconds(sound.Start), Seconds(sound.End), CsvText.Cell(sound.Label),
        Number(sound.Confidence, "F3")));
}
