using Auscult.Learning;

namespace Auscult.Studies;

/// <summary>
/// How well one sensor did. For several classes, all but the accuracy are means over them. A gain is over the first sensor,
/// for which it is NaN; both are scored on the same draws of subjects, so its interval is paired.
/// </summary>
/// <param name="Accuracy">The share of breaths or files that were judged rightly.</param>
/// <param name="F1">The harmonic mean of sensitivity and precision.</param>
/// <param name="Balanced">Balanced accuracy: the mean of the classes' recalls.</param>
/// <param name="Sensitivity">The share of the sounds that were not missed.</param>
/// <param name="RocArea">The area under the ROC curve, which no threshold affects.</param>
/// <param name="AccuracyGain">The gain in accuracy.</param>
/// <param name="F1Gain">The gain in F1.</param>
/// <param name="BalancedGain">The gain in balanced accuracy.</param>
/// <param name="RocAreaGain">The gain in ROC area.</param>
public sealed record StudyScores(
    Estimate Accuracy, Estimate F1, Estimate Balanced, Estimate Sensitivity, Estimate RocArea,
    Estimate AccuracyGain, Estimate F1Gain, Estimate BalancedGain, Estimate RocAreaGain)
{
    internal (string Name, Estimate Figure)[] Figures(bool forPeople) =>
    [
        ("accuracy", Accuracy), ("f1", F1), ("balanced_accuracy", Balanced), ("sensitivity", Sensitivity),
        .. forPeople ? [] : new[] { ("roc_area", RocArea) },
        ("accuracy_gain", AccuracyGain), ("f1_gain", F1Gain), ("balanced_accuracy_gain", BalancedGain),
        .. forPeople ? [] : new[] { ("roc_area_gain", RocAreaGain) },
    ];
}
