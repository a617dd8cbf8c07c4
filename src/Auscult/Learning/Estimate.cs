namespace Auscult.Learning;

/// <summary>A figure with its 95% interval. What cannot be told from the data is NaN.</summary>
/// <param name="Value">The figure on the data as they are.</param>
/// <param name="Low">The 2.5th percentile when subjects are drawn again with replacement.</param>
/// <param name="High">The 97.5th percentile.</param>
public readonly record struct Estimate(double Value, double Low, double High);
