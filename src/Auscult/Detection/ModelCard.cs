namespace Auscult.Detection;

/// <summary>One figure on a model's card.</summary>
/// <param name="Name">What was measured, and on which recordings.</param>
/// <param name="Value">The figure.</param>
public sealed record CardScore(string Name, double Value);

/// <summary>Where a model comes from, how well it does, and what it must not be used for.</summary>
/// <param name="Name">The recipe's name.</param>
/// <param name="Description">What it is, in a sentence or two.</param>
/// <param name="Data">What it was trained on, with credit and terms: a line for each source.</param>
/// <param name="Split">Which subjects trained it, set its thresholds and gave its scores.</param>
/// <param name="Scores">Figures on subjects kept out of training, if any were.</param>
/// <param name="Seed">The seed that rebuilds it.</param>
/// <param name="Experimental">Labels with too few examples to be trusted.</param>
/// <param name="Limits">What a user must know before relying on it.</param>
public sealed record ModelCard(
    string Name, string Description, IReadOnlyList<string> Data, string Split, IReadOnlyList<CardScore> Scores, int Seed,
    IReadOnlyList<string> Experimental, IReadOnlyList<string> Limits);
