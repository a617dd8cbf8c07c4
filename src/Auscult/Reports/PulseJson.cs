using Auscult.Detection.Pulse;
using static Auscult.Reports.Wording;

namespace Auscult.Reports;

/// <summary>The curves that the report plots for a pulse, as members of a file's JSON object.</summary>
internal static class PulseJson
{
    private const string NextMember = ",\n      ";

    /// <summary>Each member after a comma; nothing for a sound.</summary>
    public static string Members(PulseSummary? pulse) => pulse is null ? "" : string.Concat(
        $"{NextMember}\"inverted\": {(pulse.IsInverted ? "true" : "false")}",
        $"{NextMember}\"rate\": [{string.Join(", ", pulse.Rate.Select(Rate))}]",
        $"{NextMember}\"average_pulse\": {(pulse.AveragePulse is { } average ? Average(average) : "null")}");

    private static string Rate(RatePoint point) =>
        $"{{\"time_s\": {Seconds(point.Time)}, \"bpm\": {(point.Bpm is null ? "null" : Number(point.Bpm, "F1"))}}}";

    private static string Average(AveragePulse pulse) =>
        $"{{\"beats\": {pulse.Beats}, \"foot\": {Point(pulse.Foot)}, \"peak\": {Point(pulse.Peak)}, "
        + $"\"notch\": {(pulse.Notch is { } notch ? Point(notch) : "null")}, "
        + $"\"wave\": [{string.Join(", ", pulse.Wave.Select(Point))}]}}";

    private static string Point(PulsePoint point) =>
        $"{{\"time_s\": {Number(point.TimeS, "F4")}, \"value\": {Number(point.Value, "G5")}}}";
}
