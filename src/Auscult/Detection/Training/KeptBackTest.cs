namespace Auscult.Detection.Training;

/// <summary>A finished model, and the subjects that were kept back to score it.</summary>
/// <param name="Model">The model.</param>
/// <param name="Traces">What it said about those subjects.</param>
/// <param name="Split">Its test side holds their sound.</param>
/// <param name="Options">The training's seed and threads.</param>
internal sealed record KeptBackTest(Model Model, TracedSet Traces, SubjectSplit Split, TrainingOptions Options);
