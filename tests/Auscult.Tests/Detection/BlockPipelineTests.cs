using Auscult.Detection;
using CsCheck;

namespace Auscult.Tests.Detection;

public class BlockPipelineTests
{
    [Fact]
    public void Each_stage_gets_every_block_in_order_after_the_stage_that_it_needs() =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[1, 5], Gen.Int[0, 100].Array[0, 6]).Holds((threads, ringSize, choices) =>
        {
            const int Blocks = 40;
            int[] counted = new int[choices.Length];
            PipelineStage<int[]> Stage(int choice, int place)
            {
                int? after = choice % (place + 1) == place ? null : choice % (place + 1);
                return new(
                    block =>
                    {
                        Assert.Equal(counted[place], block[after ?? choices.Length]);
                        Thread.Yield();
                        block[place] = counted[place]++;
                    },
                    after);
            }

            using var pipeline = new BlockPipeline<int[]>(
                [.. choices.Select(Stage)], () => new int[choices.Length + 1], threads, ringSize);
            for (int added = 0, taken = 0; taken < Blocks; taken++)
            {
                for (; added < Blocks && pipeline.HasRoom; added++)
                {
                    Array.Fill(pipeline.Vacant, -1);
                    pipeline.Vacant[^1] = added;
                    pipeline.Add();
                }

                Assert.Equal(Enumerable.Repeat(taken, choices.Length + 1), pipeline.Take());
            }

            Assert.True(pipeline.IsEmpty);
        });

    [Fact]
    public void Stages_run_side_by_side()
    {
        using var meeting = new Barrier(2);
        var stage = new PipelineStage<object>(_ => Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(2))));
        using var pipeline = new BlockPipeline<object>([stage, stage], () => new(), threads: 2, blocks: 1);
        object block = pipeline.Vacant;
        pipeline.Add();
        Assert.Same(block, pipeline.Take());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_failing_stage_fails_the_owner_and_no_later_stage_gets_its_block(int threads)
    {
        bool isReached = false;
        using (var pipeline = new BlockPipeline<object>(
            [new(_ => throw new FormatException()), new(_ => isReached = true, After: 0)], () => new(), threads, blocks: 2))
        {
            _ = pipeline.Vacant;
            pipeline.Add();
            Assert.Throws<FormatException>(pipeline.Take);
        }

        Assert.False(isReached);
    }
}
