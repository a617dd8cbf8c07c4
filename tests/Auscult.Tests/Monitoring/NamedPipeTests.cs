using System.Diagnostics;
using Auscult.Formats;
using Auscult.Monitor.Sources;
using static Auscult.Tests.Monitoring.LoudnessDetectors;

namespace Auscult.Tests.Monitoring;

public class NamedPipeTests
{
    [SkippableFact]
    public async Task A_second_writer_to_a_dated_pipe_is_refused()
    {
        await using Rig rig = await Listening(start: new(DateTime.UtcNow.Date.AddDays(-1)));
        await Write(rig, Wav(rig, ".x.."));
        await Until(rig, "nothing writes");
        await Write(rig, Wav(rig, "...x..x."));
        await Until(rig, "would overlap");

        Assert.Equal([1.0], await Starts(rig));
    }

    [SkippableFact]
    public async Task A_writer_that_lingers_after_its_sound_does_not_end_the_source()
    {
        await using Rig rig = await Listening();
        await Write(rig, [.. Wav(rig, ".x.."), .. "LIST\u0004\0\0\0INFO"u8], lingerMilliseconds: 1000);
        await Until(rig, "nothing writes");
        await Write(rig, Wav(rig, "..x."));
        await Rig.Until(async () => (await Starts(rig)).Count == 2, "both events");

        Assert.Equal([1.0, 2.0], (await Starts(rig)).Order());
        Assert.DoesNotContain(rig.Warnings, warning => warning.StartsWith(rig.Files["pipe"], StringComparison.Ordinal));
    }

    [SkippableFact]
    public async Task Files_that_follow_each_other_at_once_are_all_heard_and_other_bytes_are_warned_of()
    {
        await using Rig rig = await Listening();
        byte[] other = new byte[Limits.HeaderBytes];
        await Write(rig, [.. Wav(rig, ".x.."), .. Wav(rig, "..x."), .. other, .. Wav(rig, "...x.")]);
        await Until(rig, "nothing writes");

        Assert.Equal([1.0, 2.0, 3.0], (await Starts(rig)).Order());
        Assert.Single(rig.Warnings, warning => warning.Contains("more follows the end of a recording"));
    }

    [SkippableFact]
    public async Task A_writer_that_comes_and_goes_while_nothing_reads_is_not_lost()
    {
        await using Rig rig = await WithPipe();
        Task first = Write(rig, [.. Wav(rig, ".."), .. "tag"u8]);
        using var pipe = new NamedPipe(rig.Files["pipe"]);
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        int[] NextLengths() => [.. pipe.Recordings(new(), Assert.Fail, limit.Token).Select(sound => sound.ReadToEnd().Length)];

        Assert.Equal([2 * RateHz], NextLengths());
        await first;
        await Write(rig, Wav(rig, "."));

        Assert.Equal([RateHz], NextLengths());
    }

    [SkippableFact]
    public async Task Raw_samples_that_follow_at_once_are_a_recording_of_their_own()
    {
        await using Rig rig = await WithPipe();
        Task first = Write(rig, Raw(frames: 9000));
        using var pipe = new NamedPipe(rig.Files["pipe"]);
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        IEnumerable<Recording> Next() => pipe.Recordings(new() { RateHz = RateHz }, Assert.Fail, limit.Token);
        static byte[] Raw(int frames) => [.. Enumerable.Range(0, 2 * frames).Select(i => (byte)(i % 2 == 0 ? i : 0))];

        foreach (Recording recording in Next())
        {
            Assert.Equal(9000, recording.ReadToEnd().Length);
            await first;
            await Write(rig, Raw(frames: 7000));
        }

        Assert.Equal([7000], Next().Select(recording => recording.ReadToEnd().Length));
    }

    private static async Task<Rig> WithPipe()
    {
        string mkfifo = Needs.Program("mkfifo");
        var rig = new Rig();
        using var making = Process.Start(mkfifo, [rig.Files["pipe"]]);
        await making.WaitForExitAsync();
        return rig;
    }

    private static async Task<Rig> Listening(DateTimeOffset? start = null)
    {
        Rig rig = await WithPipe();
        SourceSpec source = SourceSpec.Parse($"chest={rig.Files["pipe"]}", "lung");
        return await rig.Start(rig.Options with { Sources = [source], Start = start });
    }

    private static byte[] Wav(Rig rig, string scene)
    {
        WavWriter.Save(rig.Files["part.wav"], Scene(scene), RateHz);
        return File.ReadAllBytes(rig.Files["part.wav"]);
    }

    // Opening blocks for ever if the monitor has given the pipe up.
    private static Task Write(Rig rig, byte[] bytes, int lingerMilliseconds = 0) => Task.Run(() =>
    {
        using var writer = new FileStream(rig.Files["pipe"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        writer.Write(bytes);
        Thread.Sleep(lingerMilliseconds);
    }).WaitAsync(TimeSpan.FromMinutes(2));

    private static Task Until(Rig rig, string detail) => Rig.Until(
        async () =>
        {
            var status = await rig.Source();
            bool isThere = ((string)status["detail"])?.Contains(detail) == true;
            Assert.True(isThere || (string)status["state"] != "failed", (string)status["detail"]);
            return isThere;
        },
        detail);

    private static async Task<List<double>> Starts(Rig rig)
    {
        rig.Server.Services.Writer.Flush();
        return (await rig.List("events")).Column<double>("start_s");
    }
}
