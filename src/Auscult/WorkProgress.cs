namespace Auscult;

/// <summary>How far a long job has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Done">Steps finished in this stage.</param>
/// <param name="Total">Steps in this stage.</param>
/// <param name="Detail">A figure worth watching, such as the loss.</param>
public readonly record struct WorkProgress(string Stage, long Done, long Total, string? Detail = null);
