namespace Auscult.Signals;

/// <summary>
/// One step of the streaming path: whole frames in, whole frames out. The output is the same, bit for bit,
/// however the input is cut into blocks.
/// </summary>
internal interface IStage
{
    /// <summary>Takes the next frames and appends all the output that they complete.</summary>
    void Push(ReadOnlySpan<float> input, FloatQueue output);

    /// <summary>Ends the stream and appends the output that was waiting for more.</summary>
    void Finish(FloatQueue output);
}

internal static class Stages
{
    /// <summary>Runs a whole signal through a fresh stage.</summary>
    public static float[] Run(this IStage stage, ReadOnlySpan<float> input)
    {
        var output = new FloatQueue();
        stage.Push(input, output);
        stage.Finish(output);
        return output.Span.ToArray();
    }

    /// <summary>Each stage feeds the next.</summary>
    public static IStage Chain(params IStage[] stages) => stages.Aggregate((first, second) => new Pair(first, second));

    /// <summary>
    /// A stage for each of the interleaved channels. Their outputs interleave in runs of <paramref name="run"/>.
    /// </summary>
    public static IStage PerChannel(int channels, Func<IStage> start, int run = 1) =>
        channels == 1 ? start() : new Parallel([.. Enumerable.Range(0, channels).Select(_ => start())], run);

    private sealed class Pair(IStage first, IStage second) : IStage
    {
        private readonly FloatQueue between = new();

        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            first.Push(input, between);
            second.Push(between.Span, output);
            between.Clear();
        }

        public void Finish(FloatQueue output)
        {
            first.Finish(between);
            second.Push(between.Span, output);
            second.Finish(output);
        }
    }

    private sealed class Parallel(IStage[] stages, int run) : IStage
    {
        private readonly FloatQueue channel = new();
        private readonly FloatQueue result = new();

        public void Push(ReadOnlySpan<float> input, FloatQueue output)
        {
            channel.Clear();
            Span<float> samples = channel.Extend(input.Length / stages.Length);
            for (int c = 0; c < stages.Length; c++)
            {
                for (int i = 0; i < samples.Length; i++)
                {
                    samples[i] = input[(i * stages.Length) + c];
                }

                stages[c].Push(samples, result);
                Interleave(c, output);
            }
        }

        public void Finish(FloatQueue output)
        {
            for (int c = 0; c < stages.Length; c++)
            {
                stages[c].Finish(result);
                Interleave(c, output);
            }
        }

        private void Interleave(int c, FloatQueue output)
        {
            Span<float> source = result.Span;
            int total = source.Length * stages.Length;
            Span<float> target = c == 0 ? output.Extend(total) : output.Span[^total..];
            for (int i = 0; i < source.Length; i += run)
            {
                for (int j = 0; j < run; j++)
                {
                    target[(i * stages.Length) + (c * run) + j] = source[i + j];
                }
            }

            result.Clear();
        }
    }
}
