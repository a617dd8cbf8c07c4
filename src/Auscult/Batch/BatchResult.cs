namespace Auscult.Batch;

/// <summary>What one run did with its share of a study.</summary>
/// <param name="Analysed">Files that this run analysed.</param>
/// <param name="Skipped">Files whose results were already there.</param>
/// <param name="Failed">Files that could not be analysed.</param>
/// <param name="Sound">The length of the files that this run analysed.</param>
/// <param name="AwaitedShard">A shard that is still running or has files left; null once the study's tables are written.</param>
public sealed record BatchResult(long Analysed, long Skipped, long Failed, TimeSpan Sound, Shard? AwaitedShard);
