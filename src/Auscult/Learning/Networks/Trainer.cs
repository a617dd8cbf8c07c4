using System.Globalization;
using System.Numerics.Tensors;

namespace Auscult.Learning.Networks;

/// <summary>
/// How long and how hard to train. The rate warms up for a twentieth of the steps, then falls to zero in a straight line.
/// </summary>
/// <param name="Steps">Updates of the weights.</param>
/// <param name="Batch">Examples to an update.</param>
/// <param name="Rate">The peak learning rate.</param>
/// <param name="WeightDecay">The share of each weight lost in a step, over the rate.</param>
internal sealed record Schedule(int Steps = 1000, int Batch = 16, double Rate = 0.005, double WeightDecay = 0.1);

/// <summary>Trains a network. The same seed gives the same weights on any number of threads, interrupted or not.</summary>
internal sealed class Trainer(Schedule schedule, long seed)
{
    // A batch is always summed in this many parts, so that rounding does not depend on the threads.
    private const int MostShards = 8;
    private const float LargestGradient = 5;

    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(20);

    public int Threads { get; init; } = Environment.ProcessorCount;

    public IProgress<WorkProgress>? Progress { get; init; }

    public Checkpoint? Checkpoint { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The first this many layers keep their weights.</summary>
    public int FrozenLayers { get; init; }

    /// <param name="start">The network to begin from, which is left as it is.</param>
    /// <param name="draw">Makes an example from random numbers alone. Several threads call it at once.</param>
    public Network Train(Network start, Func<SeededRandom, Example> draw)
    {
        if (schedule is not { Steps: >= 1, Batch: >= 1 and <= 65_536, Rate: > 0 and <= 1, WeightDecay: >= 0 and <= 1 })
        {
            throw new ArgumentException("schedule: steps and batch must be 1 or more, and rate and weight decay from 0 to 1");
        }

        float[] weights = [.. start.Weights], gradient = new float[weights.Length];
        PlacedLayer[] placed = start.Place();
        LayerKernel[] kernels = start.Pack();
        var optimiser = new Optimiser(placed, weights.Length);
        var shards = new float[Math.Min(MostShards, schedule.Batch)][];
        var losses = new double[shards.Length];
        var rooms = new Backpropagation[Math.Clamp(Threads, 1, shards.Length)];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = rooms.Length };
        long savedAt = Environment.TickCount64;
        double recentLoss = 0;
        for (int done = Checkpoint?.Restore(weights, optimiser.State) ?? 0, seen = 1; done < schedule.Steps; done++, seen++)
        {
            if (Cancellation.IsCancellationRequested || Environment.TickCount64 - savedAt > CheckpointInterval.TotalMilliseconds)
            {
                Checkpoint?.Save(done, weights, optimiser.State);
                savedAt = Environment.TickCount64;
                Cancellation.ThrowIfCancellationRequested();
            }

            foreach (ConvolutionKernel kernel in kernels.OfType<ConvolutionKernel>())
            {
                kernel.Load(weights);
                kernel.Transpose();
            }

            int claimed = -1;
            Parallel.For(0, rooms.Length, parallel, thread =>
            {
                for (int shard; (shard = Interlocked.Increment(ref claimed)) < shards.Length;)
                {
                    Backpropagation room = rooms[thread] ??= new(kernels);
                    losses[shard] = 0;
                    for (int index = shard; index < schedule.Batch; index += shards.Length)
                    {
                        var random = SeededRandom.For(seed, done, index);
                        losses[shard] += room.Add(draw(random), random);
                    }

                    Array.Clear(shards[shard] ??= new float[weights.Length]);
                    room.Collect(shards[shard]);
                }
            });

            Average(shards, gradient);
            optimiser.Step(weights, gradient, done + 1, RateAt(done), (float)schedule.WeightDecay);
            start.Weights.AsSpan(0, placed[FrozenLayers].FirstWeight).CopyTo(weights);
            recentLoss += ((losses.Sum() / schedule.Batch) - recentLoss) / Math.Min(seen, 100);
            Progress?.Report(
                new("training", done + 1, schedule.Steps, string.Create(CultureInfo.InvariantCulture, $"loss {recentLoss:F3}")));
        }

        Checkpoint?.Save(schedule.Steps, weights, optimiser.State);
        return start with { Weights = weights };
    }

    private void Average(float[][] shards, Span<float> gradient)
    {
        gradient.Clear();
        foreach (float[] shard in shards)
        {
            TensorPrimitives.Add(gradient, shard, gradient);
        }

        float norm = TensorPrimitives.Norm(gradient) / schedule.Batch;
        if (!float.IsFinite(norm))
        {
            throw new ArgumentException("training diverged; lower the recipe's rate");
        }

        TensorPrimitives.Divide(gradient, schedule.Batch * Math.Max(1, norm / LargestGradient), gradient);
    }

    private float RateAt(int done) =>
        (float)(schedule.Rate * Math.Min((done + 1) * 20.0 / schedule.Steps, (schedule.Steps - done) / (0.95 * schedule.Steps)));
}
