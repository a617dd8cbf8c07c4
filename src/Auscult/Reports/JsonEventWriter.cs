using System.Text.Encodings.Web;
using Auscult.Detection;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>Writes one JSON document as the events come, an event to a line.</summary>
internal sealed class JsonEventWriter(TextWriter writer, Analyzer analyzer) : EventWriter(writer)
{
    private const int Version = 1;

    private bool anyFile;
    private bool inFile;

    public override void Begin() => Writer.Write($$"""
        {
          "version": {{Version}},
          "mode": "{{analyzer.Mode.ToString().ToLowerInvariant()}}",
          "model": {{(analyzer.Model is { } model ? Text(model.Card.Name) : "null")}},
          "experimental_labels": {{Texts(analyzer.Experimental)}},
          "files": [
        """);

    public override void Found(string file, SoundEvent sound)
    {
        Writer.Write(inFile ? "," : Opening(file));
        inFile = true;
        string pitch = sound.PitchHz is { } hertz ? $", \"pitch_hz\": {Number(hertz, "F0")}" : "";
        Writer.Write($"\n        {{{Times(sound.Start, sound.End)}, \"label\": {Text(sound.Label)}, ");
        Writer.Write($"\"confidence\": {Number(sound.Confidence, "F3")}{pitch}{Mark(sound.Label)}}}");
    }

    public override void Finished(Summary summary)
    {
        var figures =
            summary.Figures.Select(f => $"\n        {Text(f.Name)}: {(f.Value is null ? "null" : SummaryCsv.Cell(f))}");
        var episodes = summary.Episodes.Select(e =>
            $"\n        {{\"kind\": \"{e.Kind}\", {Times(e.Start, e.End)}, "
            + $"\"events\": {e.Events}{Mark(EpisodeFinder.LabelOf(e.Kind))}}}");
        Close(summary.File, $$"""
            "duration_s": {{Seconds(summary.Duration)}},
                  "summary": {{{string.Join(',', figures)}}
                  },
                  "episodes": [{{string.Join(',', episodes)}}{{(summary.Episodes.Count > 0 ? "\n      " : "")}}],
                  "warnings": {{Texts(summary.Warnings)}}{{PulseJson.Members(summary.Pulse)}}
            """);
    }

    public override void Failed(string file, InputException failure) => Close(file, $"\"error\": {Text(failure.Cause)}");

    public override void Complete() => Writer.Write("\n  ]\n}\n");

    private static string Text(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    private static string Texts(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Text))}]";

    private static string Times(TimeSpan start, TimeSpan end) => $"\"start_s\": {Seconds(start)}, \"end_s\": {Seconds(end)}";

    private string Mark(string label) => analyzer.Experimental.Contains(label) ? ", \"experimental\": true" : "";

    private string Opening(string file) => $"{(anyFile ? "," : "")}\n    {{\n      \"file\": {Text(file)},\n      \"events\": [";

    private void Close(string file, string members)
    {
        Writer.Write($"{(inFile ? "\n      " : Opening(file))}],\n      {members}\n    }}");
        (anyFile, inFile) = (true, false);
    }
}
