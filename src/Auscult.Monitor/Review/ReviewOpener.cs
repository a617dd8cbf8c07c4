using Auscult.Batch.Summaries;
using Auscult.Detection;
using Auscult.Formats;
using static System.FormattableString;

namespace Auscult.Monitor.Review;

/// <summary>Begins a review, or checks that a stored one fits what is asked for now.</summary>
internal sealed class ReviewOpener(ReviewOptions options)
{
    private const int LargestSample = 10_000;
    private const string SubjectName = "subject";

    private readonly string folder = Path.GetDirectoryName(Path.GetFullPath(options.LabelsPath))!;

    /// <summary>A file of the sample, as the disk knows it.</summary>
    public string PathOf(string name) => Path.GetFullPath(name, folder);

    /// <exception cref="ArgumentException">The options cannot be met, or do not fit the stored review.</exception>
    /// <exception cref="InputException">There is nothing to review, or a recording of the stored review has changed.</exception>
    public ReviewState Open(ReviewState? stored)
    {
        PathPattern? pattern = options.Pattern is null ? null : new(options.Pattern);
        Check(pattern);
        List<(string Path, string Name)> recordings =
        [
            .. RecordingFiles.Find(options.Paths).Select(path => (Path: path, Name: NameOf(path)))
                .DistinctBy(one => one.Name, FilePaths.Comparer),
        ];
        if (recordings is [])
        {
            throw new InputException(options.Paths[0], "holds no recordings; name a file, or a folder with WAV or FLAC files");
        }

        var models = options.Analyzer.Models.Select(model => model.Checksum);
        string basis =
            ReviewStore.Hash(string.Join('\n', recordings.Select(one => one.Name).Order(StringComparer.Ordinal).Concat(models)));
        ReviewState state = stored is null ? Begin(recordings, basis) : Resume(stored, recordings, basis);
        return pattern is null
            ? state
            : state with { Sample = state.Sample with { Files = WithSubjects(state.Sample.Files, pattern) } };
    }

    private void Check(PathPattern? pattern)
    {
        string? wrong = options switch
        {
            { Paths: [] } => "give the recordings to review",
            { Sample: < 1 or > LargestSample } => $"a sample holds 1 to {LargestSample} stretches",
            { Port: < 0 or > ushort.MaxValue } => $"a port is 0 to {ushort.MaxValue}",
            _ when options.Paths.Contains("-") => "a review plays its recordings again, so it needs files and not a pipe",
            _ when options.LabelsPath is "-" || Directory.Exists(options.LabelsPath) =>
                $"the labels need the name of a file, not '{options.LabelsPath}'",
            _ when pattern?.Names.Contains(SubjectName) == false =>
                $"the pattern needs {{{SubjectName}}}, as in 'study/{{{SubjectName}}}/*'",
            _ => null,
        };
        if (wrong is not null)
        {
            throw new ArgumentException(wrong);
        }
    }

    private string NameOf(string path) =>
        Path.GetRelativePath(folder, Path.GetFullPath(path is "" ? "." : path)).Replace(Path.DirectorySeparatorChar, '/');

    private string Settings()
    {
        Analyzer analyzer = options.Analyzer;
        string?[] parts =
        [
            $"mode {string.Join(',', analyzer.Detectors.Select(detector => detector.Name))}",
            $"seed {options.Seed}",
            .. options.Labels.Distinct().Order(StringComparer.Ordinal).Select(label => $"label {label}"),
            options.Only is { } kind ? $"only {CatalogueJson.Spelt(kind)}" : null,
            analyzer.Channel is { } channel ? $"channel {channel}" : null,
            analyzer.RateHz is { } rate ? Invariant($"rate {rate}") : null,
            .. analyzer.Models.SelectMany(model => model.MinConfidences).Select(pair => Invariant($"{pair.Key}={pair.Value}")),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private ReviewState Begin(List<(string Path, string Name)> recordings, string basis)
    {
        int size = options.Sample ?? ReviewOptions.UsualSample;
        ReviewSample sample = new ReviewSampler(options, size).Draw(recordings);
        return sample.Stretches.Count > 0
            ? new(ReviewState.CurrentVersion, Settings(), basis, size, sample, [], 0, [])
            : throw new InputException(
                options.Paths[0], "has nothing to review: no usable time, or no event of the kind asked for");
    }

    private ReviewState Resume(ReviewState stored, List<(string Path, string Name)> recordings, string basis)
    {
        if (stored.Settings != Settings())
        {
            throw new ArgumentException(
                $"{options.LabelsPath} was begun with {stored.Settings}; give the same, or name a new file");
        }

        if (stored.Sample.Files.Keys.Except(recordings.Select(one => one.Name)).FirstOrDefault() is { } absent)
        {
            throw new ArgumentException(
                $"{options.LabelsPath} is a review of {PathOf(absent)}, which is not among these recordings; "
                + "give the same ones, or name a new file");
        }

        bool HasChanged(string name) => FileStamp.Of(PathOf(name))?.Length != stored.Sample.Files[name].Bytes;
        if (stored.Sample.Files.Keys.FirstOrDefault(HasChanged) is { } changed)
        {
            throw new InputException(
                PathOf(changed), "has changed since the review began; put it back, or name a new label file");
        }

        if (options.Sample is { } size && size > stored.Size)
        {
            return basis == stored.Basis
                ? stored with { Size = size, Sample = stored.Sample.Extended(new ReviewSampler(options, size).Draw(recordings)) }
                : throw new ArgumentException(
                    $"{options.LabelsPath} was begun with other models or recordings, so it cannot grow; name a new file");
        }

        if (basis != stored.Basis)
        {
            options.Warn(
                $"{options.LabelsPath} was begun with other models or recordings; it goes on with the sample drawn then");
        }

        if (options.Sample < stored.Size)
        {
            options.Warn($"{options.LabelsPath} keeps its sample of {stored.Size}; a review can be stopped at any stretch");
        }

        return stored;
    }

    private Dictionary<string, ReviewFile> WithSubjects(Dictionary<string, ReviewFile> files, PathPattern pattern)
    {
        int place = pattern.Names.ToList().IndexOf(SubjectName);
        var named = files.ToDictionary(
            file => file.Key,
            file => file.Value with { Subject = pattern.Match(PathOf(file.Key))?[place] ?? file.Value.Subject });
        if (named.Where(file => file.Value.Subject == "").ToList() is [var first, ..] unnamed)
        {
            options.Warn($"the pattern gives no subject for {unnamed.Count} of the sample's files, such as {PathOf(first.Key)}");
        }

        return named;
    }
}
