using System.Text.Encodings.Web;
using System.Text.Json;
using Auscult.Formats;

namespace Auscult.Detection.Training;

/// <summary>How to make a model: the features, the learner and their settings.</summary>
/// <example><c>Recipe.Load("lung").Train(LabelSet.Load("labels.csv")).Save("mine.model");</c></example>
public sealed class Recipe
{
    private const string Prefix = "models/", Suffix = ".recipe.json";
    private const int MostBytes = 1 << 20;

    internal Recipe(RecipeParts parts) => Parts = parts;

    /// <summary>The recipes that come with Auscult.</summary>
    public static IReadOnlyList<string> Names =>
    [
        .. typeof(Recipe).Assembly.GetManifestResourceNames().Where(name => name.EndsWith(Suffix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..^Suffix.Length]).Order(StringComparer.Ordinal),
    ];

    /// <summary>What it calls itself.</summary>
    public string Name => Parts.Name;

    internal RecipeParts Parts { get; }

    /// <summary>Loads one of <see cref="Names"/>, or a recipe file.</summary>
    /// <exception cref="ArgumentException">It is neither a name nor a file.</exception>
    /// <exception cref="InputException">The file is not a valid recipe.</exception>
    public static Recipe Load(string nameOrPath)
    {
        using Stream stream = typeof(Recipe).Assembly.GetManifestResourceStream(Prefix + nameOrPath + Suffix)
            ?? (Path.Exists(nameOrPath) || Path.HasExtension(nameOrPath)
                ? InputFile.Open(nameOrPath)
                : throw new ArgumentException(
                    $"there is no recipe '{nameOrPath}'; give a file, or one of {string.Join(", ", Names)}"));
        using var reader = new StreamReader(stream);
        var text = new char[MostBytes];
        try
        {
            return new(Parse(InputFile.RequireUnicode(new string(text, 0, reader.ReadBlock(text)), nameOrPath)));
        }
        catch (Exception e)
            when (e is JsonException or ArgumentException or NotSupportedException or InvalidOperationException
                or FormatException)
        {
            throw new InputException(nameOrPath, $"is not a valid recipe: {Explain(e)}", e);
        }
    }

    /// <summary>The recipe as the text of a recipe file, with every setting spelt out.</summary>
    public string ToJson() => JsonSerializer.SerializeToNode(Parts, ModelJson.Default.RecipeParts)!.ToJsonString(
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    /// <summary>Trains a model.</summary>
    /// <exception cref="InputException">A recording cannot be read, or the labels are too few to learn from.</exception>
    public Model Train(LabelSet labels, TrainingOptions? options = null) => ModelBuilder.Train(Parts, labels, options ?? new());

    private static RecipeParts Parse(string text)
    {
        using var document =
            JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        if (document.RootElement.TryGetProperty("version", out JsonElement version)
            && version.GetInt32() > RecipeParts.CurrentVersion)
        {
            throw new ArgumentException($"it comes from a newer Auscult (recipe version {version}); update Auscult");
        }

        RecipeParts parts = JsonSerializer.Deserialize(text, ModelJson.Default.RecipeParts)!;
        parts.FrontEnd.Start();
        return parts is { ValidationShare: >= 0, TestShare: >= 0 } && parts.ValidationShare + parts.TestShare <= 0.8
            ? parts
            : throw new ArgumentException("validation_share and test_share must add up to between 0 and 0.8");
    }

    /// <summary>The serializer's message without its .NET type names.</summary>
    private static string Explain(Exception failure) => failure switch
    {
        JsonException { Message: var text, Path: var path } when text.Contains("could not be mapped", StringComparison.Ordinal) =>
            $"there is no setting {path?.TrimStart('$', '.')}",
        JsonException { Message: var text } when text.Contains("missing required", StringComparison.Ordinal) =>
            $"it lacks {text[(text.LastIndexOf(':') + 2)..].TrimEnd('.')}",
        JsonException { Path: { } path, LineNumber: var line } =>
            $"{path.TrimStart('$', '.')} on line {line + 1} has a wrong value",
        JsonException { LineNumber: var line } => $"line {line + 1} is not JSON",
        NotSupportedException => "front_end and learner each need a \"type\"",
        ArgumentException => failure.Message,
        _ => "it must be a JSON object whose version is a whole number",
    };
}
