using Auscult.Learning;

namespace Auscult.Detection.Evaluation;

/// <summary>How well one label was found in one group of recordings. Each figure has its interval over subjects.</summary>
/// <param name="Source">The data set, or <c>all</c>.</param>
/// <param name="Unit">What was counted: <c>breaths</c>, <c>sounds</c> or <c>files</c>; <c>all</c> for a mixture.</param>
/// <param name="Label">A label; <c>abnormal</c> for any lung sound; <c>mean</c> for the mean over throat sounds.</param>
/// <param name="Positives">The units that have the label.</param>
/// <param name="Negatives">The units that do not.</param>
/// <param name="Sensitivity">The share of positives called; also known as recall.</param>
/// <param name="Specificity">The share of negatives not called.</param>
/// <param name="Balanced">The mean of those two.</param>
/// <param name="Precision">The share of calls that were right.</param>
/// <param name="F1">The harmonic mean of sensitivity and precision.</param>
/// <param name="RocArea">The chance that a positive scores higher than a negative.</param>
/// <param name="FalseAlarmsAnHour">Events that touch no unit with their label, over the hours of negatives.</param>
public sealed record LabelScore(
    string Source, string Unit, string Label, int Positives, int Negatives, Estimate Sensitivity, Estimate Specificity,
    Estimate Balanced, Estimate Precision, Estimate F1, Estimate RocArea, Estimate FalseAlarmsAnHour)
{
    internal (string Name, Estimate Figure)[] Figures =>
    [
        ("sensitivity", Sensitivity), ("specificity", Specificity), ("balanced", Balanced), ("precision", Precision), ("f1", F1),
        ("roc_area", RocArea), ("false_alarms_per_hour", FalseAlarmsAnHour),
    ];
}
