using Auscult.Learning;

namespace Auscult.Detection.Evaluation;

/// <summary>A recipe's scores, each a mean over its classes, at one value of a setting.</summary>
/// <param name="Value">The setting's value.</param>
/// <param name="Recall">The share of each class that was found.</param>
/// <param name="Precision">The share of each class's calls that were right.</param>
/// <param name="F1">The harmonic mean of those two.</param>
public sealed record SweepPoint(string Value, Estimate Recall, Estimate Precision, Estimate F1);

/// <summary>How a recipe's scores move with one setting.</summary>
/// <param name="Setting">Its name.</param>
/// <param name="Points">The scores at each value, in the order asked for.</param>
/// <param name="Method">What was tested on what, in a sentence.</param>
/// <param name="Warnings">Reasons to doubt the scores.</param>
public sealed record SweepResult(string Setting, IReadOnlyList<SweepPoint> Points, string Method, IReadOnlyList<string> Warnings);
