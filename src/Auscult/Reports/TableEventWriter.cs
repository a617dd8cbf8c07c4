using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>Columns of fixed width, so that a row can be printed before the next is known.</summary>
internal sealed class TableEventWriter(TextWriter writer, Analyzer analyzer) : EventWriter(writer)
{
    private readonly SummaryText text = new(analyzer);
    private readonly EventTally total = new();
    private readonly int labelWidth = analyzer.Labels.Append(SoundLabels.PoorQuality).Max(label => label.Length);
    private int finished;
    private bool anyFile;
    private bool inFile;

    public override void Found(string file, SoundEvent sound)
    {
        if (!inFile)
        {
            Heading(file);
            Row("start_s", "end_s", "label", "confidence", analyzer.Labels.Contains(SoundLabels.Wheeze) ? "pitch_hz" : "", "");
        }

        string note = analyzer.Experimental.Contains(sound.Label) ? "experimental" : "";
        string pitch = Number(sound.PitchHz, "F0");
        Row(Seconds(sound.Start), Seconds(sound.End), sound.Label, Number(sound.Confidence, "F2"), pitch, note);
    }

    public override void Finished(Summary summary)
    {
        if (!inFile)
        {
            Heading(summary.File);
        }

        Writer.WriteLine(OneLine($"  {text.Sentence(summary.Duration, summary.Figures)}"));
        foreach (Episode episode in summary.Episodes.Where(episode => episode.Kind != Episode.CoughBout))
        {
            Writer.WriteLine($"  {text.NameOfEpisode(episode.Kind)} from {Clock(episode.Start)} to {Clock(episode.End)}");
        }

        total.Add(summary.Tally);
        (finished, inFile) = (finished + 1, false);
    }

    public override void Failed(string file, InputException failure) => inFile = false;

    public override void Complete()
    {
        if (finished > 1)
        {
            Heading($"All {Count(finished, "file")}");
            Writer.WriteLine(OneLine($"  {text.Sentence(total.Listened, analyzer.FiguresOf(total))}"));
        }
    }

    private void Heading(string name)
    {
        Writer.WriteLine((anyFile ? Writer.NewLine : "") + OneLine(name));
        anyFile = inFile = true;
    }

    private void Row(string start, string end, string label, string confidence, string pitch, string note)
    {
        string cells = $"{start,11}{end,11}  {OneLine(label).PadRight(labelWidth)}{confidence,12}";
        Writer.WriteLine($"{cells}{(pitch == "" ? "" : pitch.PadLeft(10))}  {note}".TrimEnd());
    }
}
