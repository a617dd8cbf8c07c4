using Auscult.Formats;

namespace Auscult.Detection.Evaluation;

/// <summary>One model or two that are scored on the same recordings.</summary>
internal sealed class ComparedModels
{
    private readonly HashSet<string>[] seen;

    /// <exception cref="ArgumentException">There are not one or two.</exception>
    public ComparedModels(IReadOnlyList<Model> models)
    {
        if (models.Count is not (1 or 2))
        {
            throw new ArgumentException("give one model, or two to compare");
        }

        seen = [.. models.Select(model => model.Parts.SeenSubjects.ToHashSet())];
        Names = [.. models.Select(model => model.Card.Name)];
        if (Names is [var first, var second] && first == second)
        {
            Names = [$"{first} (A)", $"{second} (B)"];
        }
    }

    /// <summary>They differ from each other.</summary>
    public string[] Names { get; }

    /// <exception cref="InputException">No recording is left.</exception>
    public LabelledRecording[] Choose(IReadOnlyList<LabelledRecording> recordings, bool unseenOnly)
    {
        LabelledRecording[] chosen =
            [.. recordings.Where(one =>
                !unseenOnly || !seen.Any(hashes => hashes.Contains(ModelParts.SubjectHash(one.Subject))))];
        return chosen.Length > 0 ? chosen : throw new InputException(
            string.Join(" or ", Names), "was trained on every subject of these labels, so none is left to score it on");
    }

    /// <summary>A warning for each model that was trained on some of these subjects.</summary>
    public IEnumerable<string> Optimism(IEnumerable<LabelledRecording> recordings)
    {
        string[] subjects = [.. recordings.Select(one => one.Subject).Distinct().Select(ModelParts.SubjectHash)];
        return
            from model in Names.Zip(seen)
            let count = subjects.Count(model.Second.Contains)
            where count > 0
            let name = Names.Length > 1 ? model.First : "the model"
            select $"the score is optimistic: {name} was trained on {count} of these {subjects.Length} subjects; "
                + $"score the unseen ones alone{Hints.For(Remedy.UnseenSubjects)}";
    }
}
