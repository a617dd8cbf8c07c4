using System.Numerics.Tensors;
using System.Text.Json.Serialization;

namespace Auscult.Learning;

/// <summary>A trained classifier of single feature vectors: plain numbers, stored in a model file as they are.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(LinearScorer), "linear")]
[JsonDerivedType(typeof(BayesScorer), "bayes")]
[JsonDerivedType(typeof(KernelScorer), "rbf")]
internal abstract record Scorer
{
    /// <summary>The score of a class that had no example, so that it never wins.</summary>
    public const float Never = -1e30f;

    /// <summary>Writes each class's log probability, up to a constant that all share.</summary>
    public abstract void Score(ReadOnlySpan<float> features, Span<float> scores);

    /// <summary>Whether every table has the size that these counts call for, and holds usable numbers.</summary>
    public abstract bool Fits(int inputs, int classes);

    /// <summary>The softmax of <see cref="Score"/>.</summary>
    public void Probabilities(ReadOnlySpan<float> features, Span<float> probabilities)
    {
        Score(features, probabilities);
        float top = TensorPrimitives.Max<float>(probabilities), sum = 0;
        foreach (ref float p in probabilities)
        {
            sum += p = MathF.Exp(p - top);
        }

        TensorPrimitives.Divide(probabilities, sum, probabilities);
    }

    protected static bool IsRow(float[]? row, int length) => row?.Length == length && row.All(float.IsFinite);

    protected static bool IsTable(float[][]? table, int rows, int columns) =>
        table?.Length == rows && table.All(r => IsRow(r, columns));
}

/// <summary>score[c] = Weights[c] · x + Biases[c]. A linear discriminant or a linear support vector machine.</summary>
internal sealed record LinearScorer(float[][] Weights, float[] Biases) : Scorer
{
    public override void Score(ReadOnlySpan<float> features, Span<float> scores)
    {
        for (int c = 0; c < Biases.Length; c++)
        {
            scores[c] = TensorPrimitives.Dot<float>(Weights[c], features) + Biases[c];
        }
    }

    public override bool Fits(int inputs, int classes) => IsTable(Weights, classes, inputs) && IsRow(Biases, classes);
}

/// <summary>score[c] = Biases[c] − Σ Precisions[c][j] (x[j] − Means[c][j])² / 2. Gaussian naive Bayes.</summary>
internal sealed record BayesScorer(float[][] Means, float[][] Precisions, float[] Biases) : Scorer
{
    public override void Score(ReadOnlySpan<float> features, Span<float> scores)
    {
        for (int c = 0; c < Biases.Length; c++)
        {
            float[] mean = Means[c], precision = Precisions[c];
            float sum = 0;
            for (int j = 0; j < mean.Length; j++)
            {
                float deviation = features[j] - mean[j];
                sum += precision[j] * deviation * deviation;
            }

            scores[c] = Biases[c] - (sum / 2);
        }
    }

    public override bool Fits(int inputs, int classes) =>
        IsTable(Means, classes, inputs) && IsTable(Precisions, classes, inputs) && IsRow(Biases, classes);
}

/// <summary>
/// With z = (x − Offsets) × Scales, score[c] = Biases[c] + Σᵥ Coefficients[c][v] exp(−Gamma |z − vector v|²).
/// A support vector machine with a radial kernel. Vectors[j][v] is feature j of support vector v.
/// </summary>
internal sealed record KernelScorer(
    float[] Offsets, float[] Scales, float Gamma, float[][] Vectors, float[][] Coefficients, float[] Biases)
    : Scorer
{
    public override void Score(ReadOnlySpan<float> features, Span<float> scores)
    {
        int count = Vectors[0].Length;
        Span<float> scaled = Offsets.Length <= 1024 ? stackalloc float[Offsets.Length] : new float[Offsets.Length];
        Span<float> kernel = count <= 8192 ? stackalloc float[count] : new float[count];
        TensorPrimitives.Subtract(features, Offsets, scaled);
        TensorPrimitives.Multiply(scaled, Scales, scaled);
        RadialKernel.Row(Vectors, scaled, Gamma, kernel);
        for (int c = 0; c < Biases.Length; c++)
        {
            scores[c] = TensorPrimitives.Dot<float>(Coefficients[c], kernel) + Biases[c];
        }
    }

    public override bool Fits(int inputs, int classes) =>
        IsRow(Offsets, inputs) && IsRow(Scales, inputs) && Gamma > 0 && float.IsFinite(Gamma) && IsRow(Biases, classes)
        && Vectors is [{ Length: > 0 and var count }, ..] && IsTable(Vectors, inputs, count)
        && IsTable(Coefficients, classes, count);
}
