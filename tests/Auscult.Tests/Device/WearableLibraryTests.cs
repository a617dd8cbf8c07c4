using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Auscult.Detection;
using Auscult.Device;
using Auscult.Harness;
using Auscult.Signals;
using Auscult.Tests.Monitoring;

namespace Auscult.Tests.Device;

/// <summary>What a real wearable needs of an export: several detectors, the microphone's rate, an M4, and packaging.</summary>
public class WearableLibraryTests
{
    private const string ThreeLibraries = """
        #include <stdio.h>
        #include "lung.h"
        #include "lung_link.h"
        #include "body.h"
        #include "body_link.h"
        #include "auscult.h"
        static lung_t lung;
        static body_t body;
        static auscult_t pulse;
        static lung_link_t uplink;
        static void put(void *user, const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, user); }
        int main(void)
        {
            const body_sink_t sink = lung_link_sink(&uplink);
            lung_link_init(&uplink, put, stdout, 20);
            lung_init(&lung, &sink);
            body_init(&body, &sink);
            auscult_init(&pulse, &sink);
            for (int16_t sample; fread(&sample, 2, 1, stdin) == 1;) {
                lung_push(&lung, &sample, 1);
                body_push(&body, &sample, 1);
            }
            lung_finish(&lung);
            body_finish(&body);
            return LUNG_RATE_HZ != 8000 || BODY_RATE_HZ != 8000 || AUSCULT_RATE_HZ != 125;
        }
        """;

    [SkippableFact]
    public void Prefixed_libraries_link_beside_an_unprefixed_one_and_share_a_link()
    {
        string gcc = Needs.Program("gcc");
        using var scratch = new Scratch();
        short[] samples = Pcm16.From([.. PublicSounds.Wheezing(), .. PublicSounds.Body(SoundLabels.Speech).First()]);
        Shell.Auscult("model", "export", "lung", "--to", "c", "--prefix", "lung", "--input-rate", "8000",
            "--out", scratch["lung"]).Succeeded();
        FirmwareLibrary.For(Model.Body, new() { Prefix = "body" }).WriteTo(scratch["body"]);
        FirmwareLibrary.ForPulse().WriteTo(scratch["pulse"]);
        string[] folders = [scratch["lung"], scratch["body"], scratch["pulse"]];

        Shell.Run(gcc,
        [
            "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", scratch.Write("main.c", ThreeLibraries), "-o", scratch["all"],
            .. folders.SelectMany(folder => Directory.GetFiles(folder, "*.c").Append($"-I{folder}")),
        ]).Succeeded();
        Shell.Run(new ProcessStartInfo("sh", ["-c", "\"$0\" >\"$1\"", scratch["all"], scratch["sent"]]),
            MemoryMarshal.AsBytes(samples.AsSpan()).ToArray()).Succeeded();

        List<SoundEvent> events = new ChipRun(0, File.ReadAllBytes(scratch["sent"]), [], 0, 0, 0, 0).Events;
        foreach (Model model in (Model[])[Model.Lung, Model.Body])
        {
            string[] host = [.. Judgement.OfHost(model, Pcm16.ToFloat(samples), 8000).Events.Select(e => e.Label).Distinct()];
            Assert.NotEmpty(host);
            Assert.Equal(host.Order(), events.Where(e => e.Mode == model.Card.Name).Select(e => e.Label).Distinct().Order());
        }
    }

    [SkippableFact]
    public void Chest_from_16_kHz_fits_a_Cortex_M4_with_the_portable_codes_bytes_and_the_hosts_decisions_and_pitch()
    {
        ChipPaths.NeedCompiler(Machine.CortexM4);
        ChipPaths.NeedCompiler(Machine.Sanitized);
        Needs.Shared("data");
        FirmwareLibrary library = ChestTrial.Library;
        using ChipImage m4 = new(library, Machine.CortexM4), portable = new(library, Machine.Sanitized);
        short[] wheezing = Pcm16.From(Resampler.Between(8000, ChestTrial.RateHz).Run(PublicSounds.Wheezing()));
        short[] extremes =
            [.. Enumerable.Range(0, 9001).Select(i => i / 5 % 2 == 0 || i > 6000 ? short.MinValue : short.MaxValue)];

        ChipRun run = m4.Play(wheezing);
        var played = ChestTrial.Recordings(3).Select(samples => (samples, portable.Play(samples)))
            .Prepend((wheezing, run)).ToList();

        Assert.Equal(portable.Play(wheezing).Uart, run.Uart);
        Assert.Equal(portable.Play(wheezing, blockFrames: 7).Scores, run.Scores);
        Assert.Equal(portable.Play(extremes).Scores, m4.Play(extremes).Scores);
        Assert.Empty(portable.Play([]).Scores);
        Assert.NotEmpty(portable.Play([5]).Scores);
        Assert.InRange(run.InstructionsASecond, 1e6, 20e6);
        Assert.InRange(m4.MeasureFlashBytes(), 1, library.CortexM4FlashBytes);
        Assert.InRange(library.CortexM4FlashBytes, 1, 384 * 1024);
        Assert.InRange(library.CortexM4RamBytes, run.StateBytes + run.StackBytes + 280, 96 * 1024);

        // Breath falls short of 99%: see docs/chip.md.
        Assert.All(ChestTrial.Models, model => Assert.InRange(
            ChestTrial.Compare(model, played).SameDecisions, model.Mode == SoundMode.Breath ? 0.96 : 0.99, 1));
        double[] ratios = ChestTrial.Compare(Model.Lung, played.Take(1)).PitchRatios;
        Assert.InRange(ratios.Order().ElementAt(ratios.Length / 2), 0.97, 1.03);
    }

    [Theory]
    [InlineData("--prefix", "9lives", "a letter")]
    [InlineData("--prefix", "math", "math.h")]
    [InlineData("--input-rate", "44100", "whole multiple")]
    [InlineData("--input-rate", "2000", "whole multiple")]
    public void A_prefix_or_rate_that_cannot_work_gets_one_line_and_writes_nothing(string flag, string value, string cause)
    {
        using var scratch = new Scratch();

        Outcome outcome = Shell.Auscult("model", "export", "lung", "--to", "c", "--out", scratch["lib"], flag, value);

        Assert.Contains(cause, outcome.FailedWith(2), StringComparison.Ordinal);
        Assert.False(Directory.Exists(scratch["lib"]));
    }

    [SkippableFact]
    public void The_folder_has_the_manifests_of_Arduino_and_PlatformIO_and_its_Zephyr_list_builds()
    {
        string cmake = Needs.Program("cmake");
        using var scratch = new Scratch();
        FirmwareLibrary library = FirmwareLibrary.ForPulse(null, new() { Prefix = "beat", InputRateHz = 16_000 });
        library.WriteTo(scratch["lib"]);
        var properties = library.Files["library.properties"].Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        JsonNode manifest = JsonNode.Parse(library.Files["library.json"]);
        scratch.Write("main.c",
            "#include <beat.h>\nbeat_t s;\nint main(void) { beat_init(&s, &(beat_sink_t){0}); beat_finish(&s); }");
        scratch.Write("CMakeLists.txt", """
            cmake_minimum_required(VERSION 3.20)
            project(app C)
            set(CONFIG_BEAT y)
            add_executable(app main.c)
            macro(zephyr_include_directories)
              target_include_directories(app PRIVATE ${ARGN})
            endmacro()
            macro(zephyr_library_named name)
              add_library(${name} STATIC)
              target_link_libraries(app PRIVATE ${name})
            endmacro()
            macro(zephyr_library_sources)
              target_sources(beat PRIVATE ${ARGN})
            endmacro()
            macro(zephyr_library_compile_options)
            endmacro()
            add_subdirectory(lib/zephyr)
            """);

        Shell.Run(cmake, "-S", scratch.Folder, "-B", scratch["build"]).Succeeded();
        Shell.Run(cmake, "--build", scratch["build"]).Succeeded();

        Shell.Run(scratch["build/app"]).Succeeded();
        Assert.StartsWith("config BEAT\n", library.Files["zephyr/Kconfig"], StringComparison.Ordinal);
        Assert.Empty(
            "name version author maintainer sentence paragraph category url architectures".Split(' ').Except(properties.Keys));
        Assert.Equal(["beat", "beat"], (string[])[properties["name"], (string)manifest["name"]]);
        Assert.Matches(@"^\d+\.\d+\.\d+$", (string)manifest["version"]);
        Assert.All(properties["includes"].Split(','), header => Assert.Contains(header, library.Files.Keys));
    }

    [Fact]
    public void An_event_keeps_its_detector_over_the_link_and_one_without_is_sent_as_before()
    {
        var plain = new SoundEvent(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(2), new('x', 200), 1) { PitchHz = 400 };
        SoundEvent named = plain with { Mode = new('m', 17) };
        var encoder = new LinkEncoder();
        byte[] first = encoder.Encode(new EventMessage(plain)), second = encoder.Encode(new EventMessage(named));

        Assert.Equal([plain, named], new ChipRun(0, [.. first, .. second], [], 0, 0, 0, 0).Events);
        Assert.Equal((2, 7, 244), ((int)first[3], (int)second[3], second.Length));
    }
}
