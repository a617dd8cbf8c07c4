using Auscult.Detection.Training;
using Auscult.Device;
using Auscult.Harness;

namespace Auscult.Tests.Device;

/// <summary>Each path from a recording through the emulated chip, its UART and the decoder.</summary>
[Collection(ChipPaths.Collection)]
public class ChipTests(ChipPaths paths)
{
    [SkippableTheory]
    [MemberData(nameof(ChipPaths.Detectors), MemberType = typeof(ChipPaths))]
    public void The_chip_decides_as_the_host_does_on_real_recordings(string path)
    {
        ChipTrial trial = paths.Trial(path);

        var both = new ChipComparison(trial.Model, paths.Image(path, Machine.Chip), trial.Clips.Take(20));

        Assert.InRange(both.SameDecisions, 0.99, 1);
        Assert.InRange(both.SameEvents, 0.97, 1);
        Assert.InRange(both.MeanScoreError, 0, 0.01);
        Assert.NotEmpty(both.Clips.SelectMany(one => one.Chip.Events));
        Assert.InRange(both.InstructionsASecond, 1e4, path is "lung" or "body" ? 20e6 : path == "mel" ? 8e6 : 1.2e6);
    }

    [SkippableTheory]
    [MemberData(nameof(ChipPaths.Detectors), MemberType = typeof(ChipPaths))]
    public void The_report_bounds_what_the_compiler_makes_and_there_is_no_heap_or_float(string path)
    {
        ChipImage image = paths.Image(path, Machine.Chip);
        FirmwareLibrary library = image.Library;

        ChipRun run = image.Play(ChipTrial.Converted(paths.Trial(path).Clips[0], library));

        Assert.InRange(image.MeasureFlashBytes(), library.FlashBytes - 3000, library.FlashBytes);
        Assert.InRange(library.FlashBytes, 0, 256 * 1024);
        Assert.InRange(run.StackBytes, 1, FirmwareLibrary.StackBytes);
        Assert.InRange(library.RamBytes - FirmwareLibrary.StackBytes - run.StateBytes, 280, 600);
        Assert.InRange(library.RamBytes, 0, 64 * 1024);
        Assert.Empty(image.Imports().Except(["memcpy", "memset", "__aeabi_ldivmod", "__aeabi_uldivmod"]));
    }

    [SkippableTheory]
    [MemberData(nameof(ChipPaths.Detectors), MemberType = typeof(ChipPaths))]
    public void Sanitized_C_on_the_desktop_gives_the_chips_bytes_whatever_the_block_size(string path)
    {
        ChipImage chip = paths.Image(path, Machine.Chip), desktop = paths.Image(path, Machine.Sanitized);
        short[] samples = ChipTrial.Converted(paths.Trial(path).Clips[1], chip.Library);

        ChipRun expected = chip.Play(samples), same = desktop.Play(samples, mostBytesAWrite: 20),
            cut = desktop.Play(samples, blockFrames: 7);

        Assert.Equal(expected.Uart, same.Uart);
        Assert.Equal(expected.Scores, same.Scores);
        Assert.Equal(expected.Scores, cut.Scores);
        Assert.Equal(expected.Events, cut.Events);
    }

    [SkippableTheory]
    [MemberData(nameof(ChipPaths.Detectors), MemberType = typeof(ChipPaths))]
    public void Full_scale_silent_and_short_input_overflows_nothing(string path)
    {
        ChipImage image = paths.Image(path, Machine.Sanitized);
        int channels = image.Library.Channels, rate = image.Library.SampleRateHz;
        var random = new SeededRandom(1);
        Func<int, bool>[] highs =
            [_ => false, _ => true, i => i % 2 == 0, i => i % 4 < 2, i => i % 16 < 8, i => i % 500 == 0, _ => random.Chance(0.5)];
        short[] samples =
        [
            .. from high in highs
               from i in Enumerable.Range(0, rate)
               from sample in Enumerable.Repeat(i > 0.7 * rate ? (short)0 : high(i) ? short.MaxValue : short.MinValue, channels)
               select sample,
        ];

        Assert.NotEmpty(image.Play(samples).Scores);
        Assert.Empty(image.Play([]).Scores);
        Assert.All((int[])[1, 2, 50, 300], frames => Assert.NotEmpty(image.Play(samples.AsSpan(0, frames * channels)).Scores));
    }

    [SkippableFact]
    public void The_fixed_point_spectrum_matches_a_plain_DFT_at_full_scale_and_near_silence()
    {
        foreach (double peak in (double[])[40_000, 20])
        {
            var random = new SeededRandom(2);
            short[] samples = Pcm16.From([.. Enumerable.Range(0, 1024)
                .Select(n => (float)(peak / 32768 * (Math.Sin(0.3 * n) + (0.01 * random.Gaussian()))))]);

            SpectrumMessage sent =
                Assert.Single(paths.Image("ungated", Machine.Chip).Play(samples).Messages().OfType<SpectrumMessage>());

            Assert.Equal(samples.Zip(samples.Skip(1)).Count(pair => pair.First < 0 != pair.Second < 0), sent.ZeroCrossings);
            for (int bin = 0; bin <= 512; bin++)
            {
                double exact = samples.Select((x, n) => System.Numerics.Complex.FromPolarCoordinates(
                    x / 32768.0 * Math.Pow(Math.Sin(Math.PI * n / 1024), 2),
                    -2 * Math.PI * bin * n / 1024)).Aggregate((a, b) => a + b).Magnitude;
                // The link's step, and a third of the noise that 16-bit samples bring with them.
                Assert.Equal(exact, Math.Sqrt(sent.Power.Span[bin]),
                    tolerance: (0.03 * exact) + ((peak > 100 ? 12 : 2) / 32768.0));
            }
        }
    }

    [SkippableFact]
    public void The_gate_holds_speech_and_silence_and_passes_coughs_of_unseen_subjects()
    {
        ChipImage image = paths.Image("gated", Machine.Desktop);
        var clips = ChipTrial.Shipped(ModelExport.ShippedGate.Value)
            .Clips.Where(clip => clip.Has(SoundLabels.Speech) || clip.Has(SoundLabels.Cough));
        var hiss = new float[80_000];
        new SeededRandom(3).FillNoise(hiss);

        var both = new ChipComparison(ModelExport.ShippedGate.Value, image, clips);
        GateScore score = GateTrial.Score(both);

        Assert.InRange(both.SameDecisions, 0.99, 1);
        Assert.Equal(ModelExport.ShippedGate.Value.Card.Scores[0].Value, 1 - GateScore.Admitted(score.Speech(), 1), 0.005);
        Assert.InRange(GateScore.Admitted(score.Speech(), 1), 0, 0.05);
        Assert.InRange(GateScore.Admitted(score.Bursts(SoundLabels.Cough), 1), 0.9, 1);
        Assert.Empty(image.Play(new short[80_000]).Messages().OfType<SpectrumMessage>());
        Assert.InRange(image.Play([.. hiss.Select(x => (short)(5 * x))]).Messages().OfType<SpectrumMessage>().Count(), 0, 4);
    }

    [SkippableFact]
    public void Overlapping_frames_give_the_hosts_probabilities()
    {
        ChipPaths.NeedCompiler(Machine.Sanitized);
        ChipTrial trial = paths.Trial("ungated").Overlapped();
        using var image = new ChipImage(trial.Library, Machine.Sanitized);

        var both = new ChipComparison(trial.Model, image, trial.Clips.Take(10));

        Assert.All(both.Clips, one => Assert.Equal(one.Host.Scores.Length, one.Chip.Scores.Length));
        Assert.InRange(both.MeanScoreError, 0, 0.01);
        Assert.All((int[])[1, 300, 770], frames => Assert.NotEmpty(image.Play(new short[frames]).Scores));
    }

    [SkippableFact]
    public void Admitted_spectra_become_events_on_the_devices_clock_without_waiting_for_the_end()
    {
        ChipTrial trial = paths.Trial("gated");
        var coughs = trial.Clips.Where(clip => clip.Has(SoundLabels.Cough)).Take(4).SelectMany(clip => Pcm16.From(clip.Samples));
        short[] silence = new short[10 * 8000], samples = [.. silence, .. coughs, .. silence];
        var (classifier, events) = (new SpectrumClassifier(trial.Model), new List<SoundEvent>());

        paths.Image("gated", Machine.Chip).Play(samples).Messages().ForEach(message => classifier.Push(message, events));

        Assert.NotEmpty(events);
        Assert.All(events, e => Assert.InRange(e.Start.TotalSeconds, 9.8, e.End.TotalSeconds));
        Assert.All(events, e => Assert.InRange(e.End.TotalSeconds, 10, (samples.Length / 8000.0) - 9.7));
        int given = events.Count;
        classifier.Finish(events);
        Assert.Equal(given, events.Count);
    }

    [SkippableFact]
    public void Array_features_take_under_a_tenth_of_a_million_instructions_and_report_each_channels_power()
    {
        ChipImage image = paths.Image("array", Machine.Chip);
        int rate = image.Library.SampleRateHz;
        short[] tones =
        [
            .. from n in Enumerable.Range(0, rate)
               from c in Enumerable.Range(1, 8)
               select (short)(900 + (3000 * c * double.SinPi(2.0 * 450 * n / rate))),
        ];

        BandsMessage[] frames = [.. image.Play(tones).Messages().OfType<BandsMessage>()];

        Assert.Equal(Enumerable.Range(0, 25).Select(i => TimeSpan.FromMilliseconds(40 * i)), frames.Select(frame => frame.Start));
        Assert.All(Enumerable.Range(1, 8), c =>
            Assert.Equal(1, frames[3].Power.Span[c - 1] / (Math.Pow(3000 * c / 32768.0, 2) / 2), 0.005));
        Assert.InRange(image.Play(tones, featuresOnly: true).InstructionsASecond, 1e4, 1e5);
    }

    [SkippableTheory]
    [InlineData("lung", AudioCodec.MuLaw)]
    [InlineData("array", null)]
    [InlineData("ungated", AudioCodec.Adpcm)]
    public void The_C_encoder_and_the_CSharp_encoder_write_the_same_bytes(string path, AudioCodec? codec)
    {
        ChipImage image = paths.Image(path, Machine.Sanitized);
        short[] samples = [.. paths.Trial(path).Clips.Take(3).SelectMany(clip => ChipTrial.Converted(clip, image.Library))
            .Select(x => (short)Math.Clamp(4 * x, short.MinValue, short.MaxValue))];
        ChipRun run = image.Play(samples, blockFrames: 255, audio: codec);
        var encoder = new LinkEncoder();

        // Sound and spectra lose detail on the way. Sound is given again as it was; spectra only keep the counter in step.
        byte[][] again = [.. run.Messages().Select(message => encoder.Encode(message is AudioMessage audio
            ? audio with { Samples = Pcm16.ToFloat(samples[(int)audio.FirstSample..][..audio.Samples.Length]) }
            : message))];

        Assert.Equal(run.Uart.Length, again.Sum(bytes => bytes.Length));
        int at = 0;
        foreach (var (message, bytes) in run.Messages().Zip(again))
        {
            Assert.True(message is SpectrumMessage || run.Uart.AsSpan(at).StartsWith(bytes), $"{message} at byte {at}");
            at += bytes.Length;
        }
    }
}
