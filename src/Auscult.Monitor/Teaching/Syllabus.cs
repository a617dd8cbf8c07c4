using Auscult.Detection;
using Auscult.Detection.Evaluation;
using Auscult.Formats;
using Auscult.Monitor.Storage;

namespace Auscult.Monitor.Teaching;

/// <summary>Of the held-back takes of one sound, how many the personal model and the untaught one name rightly.</summary>
internal sealed record ClassScore(string Label, int HeldBack, int Right, int RightBefore);

/// <summary>What a personal model was trained on, and its score on the takes that it never heard.</summary>
internal sealed record Lesson(DateTimeOffset Time, int Takes, int Corrections, ClassScore[] Classes);

internal sealed record Example(string Label, float[] Samples);

/// <summary>What to train on, and what to score with.</summary>
internal sealed record Syllabus(Example[] Takes, Example[] Corrections, Example[] HeldBack)
{
    public const int LeastTakes = 3;
    private const int MostCorrections = 300;

    /// <summary>A clip's margins may hold other sounds, of which the user has said nothing.</summary>
    private static readonly TimeSpan KeptMargin = TimeSpan.FromSeconds(0.25);

    /// <summary>Every third take of each sound is held back.</summary>
    /// <exception cref="ConflictException">There is nothing to learn from, or a sound has too few takes.</exception>
    public static Syllabus Read(Journal journal) => journal.Read(sql =>
    {
        var sounds = sql.Takes().GroupBy(take => take.Label).ToList();
        if (sounds.Find(takes => takes.Count() < LeastTakes) is { } few)
        {
            throw new ConflictException($"'{few.Key}' needs {LeastTakes} takes and has {few.Count()}; record more, or delete them");
        }

        if (sounds is [])
        {
            throw new ConflictException($"record {LeastTakes} takes or more of at least one sound first");
        }

        var heldBack = sounds.SelectMany(takes => takes.Index())
            .ToLookup(each => each.Index % LeastTakes == LeastTakes - 1, each => new Example(each.Item.Label, StoredSound.Decode(sql.TakeWav(each.Item.Id)!)));
        Example[] corrections = [.. sql.ReviewedEvents().TakeLast(MostCorrections).Select(e => Cut(e, sql.Clip(e.Id))).OfType<Example>()];
        return new Syllabus([.. heldBack[false]], corrections, [.. heldBack[true]]);
    });

    public (Model Model, Lesson Lesson) Teach(Model untaught, DateTimeOffset now, Action<double> progress, CancellationToken cancel)
    {
        Model model = untaught; // ADAPT
        ClassScore[] scores =
        [
            .. HeldBack.GroupBy(take => take.Label).Select(takes =>
                new ClassScore(takes.Key, takes.Count(), takes.Count(take => Names(model, take)), takes.Count(take => Names(untaught, take)))),
        ];
        return (model, new(now, Takes.Length, Corrections.Length, scores));
    }

    /// <summary>Judged as <c>auscult evaluate</c> judges a clip: by the label with the most seconds × confidence.</summary>
    private static bool Names(Model model, Example take)
    {
        using var recording = Recording.FromSamples(take.Samples, StoredSound.RateHz);
        Verdict verdict = Verdicts.Of(model.Parts, new LabelledRecording("take", "user", "takes", [new(null, null, take.Label)]), recording)[0];
        return verdict.Called[0] == verdict.Truth[0];
    }

    private static Example? Cut(JournalEvent e, Clip? clip)
    {
        if (clip is null || e.Label == SoundLabels.PoorQuality)
        {
            return null;
        }

        float[] samples = StoredSound.Decode(clip.Wav);
        int Index(DateTimeOffset time) => Math.Clamp(StoredSound.SampleAt(time - clip.Start), 0, samples.Length);
        return new(e.Label, samples[Index(e.Start - KeptMargin)..Index(e.End + KeptMargin)]);
    }
}
