using System.Text.Json.Nodes;
using Auscult.Monitor.Sources;
using static Auscult.Tests.Monitoring.LoudnessDetectors;

namespace Auscult.Tests.Monitoring;

public class RunTests
{
    private const string Night = "..x.....x.....x.....";

    private static readonly DateTimeOffset Start = new(DateTime.UtcNow.Date.AddDays(-1));

    [Fact]
    public async Task A_replay_with_the_same_start_adds_only_what_is_new_and_no_alert_twice()
    {
        await using var rig = await new Rig().Start();
        await rig.SetRules(new { name = "Any", kind = "count", label = "wheeze", count = 1, minutes = 1, cooldown_minutes = 0 });
        await rig.Pipe(Scene(Night[..10]), Start);
        await rig.Pipe(Scene(Night), Start);
        await rig.Pipe(Scene(Night), Start);
        Assert.Equal([2.0, 8.0, 14.0], (await rig.List("events")).Column<double>("start_s"));
        Assert.Equal(3, (await rig.List("alerts")).Count);
        Assert.Equal(20, (double)(await rig.Totals())["heard_s"]);
        Assert.Single(await rig.List("runs"));
    }

    [Theory]
    [InlineData(Night, 7)]
    [InlineData(Night, -7)]
    [InlineData("xx..x..x..", 0)]
    public async Task An_overlap_is_refused_until_the_earlier_run_is_removed(string scene, int laterS)
    {
        await using var rig = new Rig();
        await rig.Pipe(Scene(Night), Start);
        string before = (await rig.Get("events")).ToJsonString() + await rig.Totals();
        JsonNode refused = await rig.Pipe(Scene(scene), Start.AddSeconds(laterS));
        Assert.Contains("would overlap", (string)refused["detail"]);
        Assert.Equal(before, (await rig.Get("events")).ToJsonString() + await rig.Totals());

        await rig.Send("DELETE", $"runs/{Assert.Single(await rig.List("runs"))["id"]}");
        await rig.Pipe(Scene(scene), Start.AddSeconds(laterS));
        Assert.Equal(3, (await rig.List("events")).Count);
        Assert.Equal(scene.Length, (double)(await rig.Totals())["heard_s"]);
    }

    [Fact]
    public async Task Removing_a_source_leaves_the_others_and_none_of_its_clips()
    {
        await using var rig = await new Rig().Start();
        await rig.SetRules(new { name = "Any", kind = "count", label = "wheeze", count = 1, minutes = 1 });
        rig.Play("..x..", "left/lower");
        rig.Play("..x..", "right");
        await rig.Send("DELETE", "sources?source=left/lower");
        Assert.Equal("""["right"]""", (await rig.Get("sources")).ToJsonString());
        Assert.Equal("right", Assert.Single(rig.Server.Sources.All).Name);
        foreach (string route in (string[])["events", "alerts", "heard", "runs"])
        {
            Assert.Equal(["right"], (await rig.List(route)).Column<string>("source"));
        }

        Assert.Equal(1, rig.Server.Services.Journal.Read(sql => sql.Number("SELECT count(*) FROM clips")));
    }

    [Fact]
    public async Task A_fast_pipe_ends_now_with_its_events_and_alerts_in_their_places()
    {
        await using var rig = await new Rig { Clock = { StoppedAt = Start } }.Start();
        await rig.SetRules(
            new { name = "Many", kind = "count", label = "wheeze", count = 10, minutes = 5, cooldown_minutes = 4 });
        await rig.Pipe(Scene(string.Concat(Enumerable.Repeat("....x.....", 60))));
        JsonNode run = Assert.Single(await rig.List("runs"));
        DateTimeOffset start = Start.AddMinutes(-10);
        Assert.Equal((start, Start), ((DateTimeOffset)run["start"], (DateTimeOffset)run["end"]));
        Assert.Equal(
            Enumerable.Range(0, 60).Select(i => start.AddSeconds((10 * i) + 4)),
            (await rig.List("events")).Column<DateTimeOffset>("start"));
        Assert.Equal(
            [575, 335, 95],
            (await rig.List("alerts")).Column<DateTimeOffset>("time").Select(time => (time - start).TotalSeconds));
        Assert.Equal(600, (double)(await rig.Totals())["heard_s"]);
    }

    [Fact]
    public async Task Sound_that_comes_a_minute_at_a_time_is_dated_back_into_the_wait_for_it()
    {
        await using var rig = await new Rig { Clock = { StoppedAt = Start } }.Start();
        using (StreamInput input = rig.Listen())
        {
            for (int minute = 0; minute < 3; minute++)
            {
                rig.Clock.Skipped = TimeSpan.FromMinutes(minute);
                Array.ForEach([.. Scene(".x".PadRight(60, '.')).Chunk(RateHz / 2)], block => input.Push(block));
            }
        }

        rig.Server.Services.Writer.Flush();
        Assert.Equal(
            [-59, 1, 61], (await rig.List("events")).Column<DateTimeOffset>("start").Select(time => (time - Start).TotalSeconds));
        Assert.Equal(180, (double)(await rig.Totals())["heard_s"], 1);
    }

    [Fact]
    public async Task A_fast_writer_that_has_paused_still_ends_now()
    {
        await using var rig = await new Rig { Clock = { StoppedAt = Start } }.Start();
        using (StreamInput input = rig.Listen())
        {
            input.Push(Scene(".x."));
            rig.Clock.Skipped = TimeSpan.FromSeconds(5);
            Array.ForEach([.. Scene(".x".PadRight(60, '.')).Chunk(RateHz / 2)], block => input.Push(block));
        }

        rig.Server.Services.Writer.Flush();
        List<DateTimeOffset> starts = (await rig.List("events")).Column<DateTimeOffset>("start");
        Assert.Equal(Start.AddSeconds(5 - 59), starts[1]);
        Assert.True(starts[0] <= starts[1].AddSeconds(-3));
        Assert.Equal(63, (double)(await rig.Totals())["heard_s"]);
    }

    [Fact]
    public async Task A_clock_that_is_set_back_is_followed_and_later_dates_hide_no_live_event()
    {
        await using var rig = await new Rig { Clock = { StoppedAt = Start } }.Start();
        using (StreamInput input = rig.Listen())
        {
            input.Push(Scene(".x."));
            rig.Clock.Skipped = TimeSpan.FromHours(-1);
            input.Push(Scene(".x."));
        }

        rig.Server.Services.Writer.Flush();
        JsonNode latest = Assert.Single(await rig.List("events?order=stored&limit=1"));
        Assert.Equal(Start.AddHours(-1).AddSeconds(-2), (DateTimeOffset)latest["start"]);
        Assert.Equal(6, (double)(await rig.Totals())["heard_s"]);
    }

    [Fact]
    public async Task Time_that_came_twice_counts_twice_like_its_events()
    {
        await using var rig = await new Rig { Clock = { StoppedAt = Start } }.Start();
        rig.Play(Night, mode: "body");
        rig.Play(Night, mode: "body");
        Assert.Equal(6 * 3600 / 40, (double)(await rig.Totals())["figures"]["coughs_per_hour"], 0);
    }
}
