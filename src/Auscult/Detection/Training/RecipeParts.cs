using Auscult.Features;

namespace Auscult.Detection.Training;

/// <summary>A recipe file.</summary>
/// <param name="Name">Goes on the card.</param>
/// <param name="FrontEnd">The features. Its channels follow the data.</param>
/// <param name="Learner">How to learn from them.</param>
/// <param name="Version">Of the file's format.</param>
/// <param name="Description">Goes on the card.</param>
/// <param name="ValidationShare">The share of subjects kept back to set thresholds.</param>
/// <param name="TestShare">The share of subjects kept back to score the card.</param>
/// <param name="Distractors">Further labelled sounds to learn to ignore.</param>
/// <param name="Credits">For the card: a line of credit and terms by source. Only those of the sources used are shown.</param>
/// <param name="Limits">For the card.</param>
internal sealed record RecipeParts(
    string Name, FrontEnd FrontEnd, Learner Learner, int Version = RecipeParts.CurrentVersion, string Description = "",
    double ValidationShare = 0, double TestShare = 0.15, DistractorSource? Distractors = null,
    Dictionary<string, string>? Credits = null, string[]? Limits = null)
{
    public const int CurrentVersion = 1;
}

/// <summary>
/// The recordings with these labels in a label set at <paramref name="Path"/>, from the folder of the training labels.
/// </summary>
internal sealed record DistractorSource(string Path, string[] Labels);
