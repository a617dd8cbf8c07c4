using System.CommandLine;
using Auscult.Formats;
using Auscult.Sensors;
using Auscult.Studies;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var input = new Argument<string?>("IN")
        {
            Description = "A recording, or '-' for standard input.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var name = new Option<string>("--sensor")
        {
            Description = ChainOptions.SensorHelp,
            HelpName = "NAME|FILE",
            Required = true,
        };
        var spl = Level("--spl", "The recording's RMS level in the body, in dB SPL, such as 50. Required with a recording.");
        var output = new Option<string>("--out")
        {
            Description = "The WAV to write, whose samples are volts, or '-' for standard output.",
            HelpName = "OUT.wav",
            Required = true,
        };
        var outside = new RoomOptions();
        var silence = Number("--silence", "SECONDS",
            "Play silence in place of IN, to hear the sensor's noise, at --rate or 8000 Hz.", Quantity.Time);
        var labels = new Option<string?>("--labels")
        {
            Description = "Play every recording of a labelled set in place of IN. --out is then a folder to train on.",
            HelpName = "LABELS",
        };
        var quiet = new Option<bool>("--no-noise") { Description = "Leave the sensor's own noise out." };
        var chain = new ChainOptions();
        var seed = CommonOptions.Seed();
        var reading = new RecordingInput();
        var command = new Command("simulate", "Play a recording through a sensor, and write what it would deliver.") { input }
            .With([name, spl, output, labels, seed, .. outside.All, .. chain.All, silence, quiet, reading.Channel, reading.Rate]);
        command.SetAction(parsed =>
        {
            string? from = parsed.GetValue(input), set = parsed.GetValue(labels);
            RoomSound? around = outside.Read(parsed);
            string to = set is null ? WavPath(parsed.GetValue(output)!) : parsed.GetValue(output)!;
            OutputGuard.RefuseInputs(parsed, output, from, around?.Path, parsed.GetValue(name));
            Sensor sensor = chain.Apply(Sensor.Open(parsed.GetValue(name)!), parsed);
            if (around is not null && !sensor.HearsOutside)
            {
                throw new ArgumentException(
                    $"no outside sound gets into '{sensor.Name}'; state its leakage, such as --leakage -30");
            }

            RecordingOptions options = reading.Read(parsed);
            long? noiseSeed = parsed.GetValue(quiet) ? null : parsed.GetValue(seed);
            SoundSource? Room() => around is null ? null : FlagHints.Without(() => OpenRoom(around));
            if (set is not null)
            {
                double splDb = from is null && !parsed.Has(silence) && spl.From(parsed) is { } given
                    ? given
                    : throw new ArgumentException("--labels takes --spl, and neither a recording nor --silence");
                using SoundSource? shared = Room();
                var simulators = new Dictionary<double, SensorSimulator>();
                return SimulatedSet.Write(set, to, (recording, index, path) =>
                {
                    using var sound = new SoundSource(() => RecordingInput.Open(recording.Path, options), splDb);
                    SensorSimulator simulator = simulators[sound.SampleRateHz] =
                        simulators.GetValueOrDefault(sound.SampleRateHz) ?? Prepare(sensor, sound);
                    Play(simulator, sound, shared, (noiseSeed << 32) + index, path);
                });
            }

            using SoundSource body = (from, spl.From(parsed), silence.From(parsed)) switch
            {
                ({ }, { } level, null) => new(() => RecordingInput.Open(from, options), level),
                (null, _, { } seconds) => SoundSource.Silence(seconds, options.RateHz ?? 8000),
                ({ }, null, null) => throw new ArgumentException("--spl is required: the level to play at, such as --spl 60"),
                _ => throw new ArgumentException("give either a recording to play or --silence"),
            };
            using SoundSource? room = Room();
            Play(Prepare(sensor, body), body, room, noiseSeed, to);
            return ExitStatus.Done;
        });
        return command;
    }

    private static SoundSource OpenRoom(RoomSound room) =>
        new(() => RecordingInput.Open(room.Path, RecordingInput.Undated), room.SplDb);

    private static SensorSimulator Prepare(Sensor sensor, SoundSource body)
    {
        try
        {
            return new(sensor, body.SampleRateHz);
        }
        catch (InputException tooSlow)
        {
            throw new InputException(body.Name, $"cannot be played through {tooSlow.Message}", tooSlow);
        }
    }

    private static void Play(SensorSimulator simulator, SoundSource body, SoundSource? room, long? seed, string path)
    {
        int channels = simulator.Sensor.Channels;
        SimulationResult result = default;
        double step = simulator.Sensor.Stages[^1] is Digitiser { Bits: { } bits } last
            ? Math.ScaleB(last.ClipVolts, 1 - bits)
            : 0;
        bool isResolved = step == 0;
        void Write(Stream stream)
        {
            using var progress = new ProgressDisplay();
            using var writer = new WavWriter(stream, body.SampleRateHz, channels);
            long frames = 0;
            void Take(ReadOnlySpan<float> volts)
            {
                writer.Write(volts);
                for (int i = 0; !isResolved && i < volts.Length; i++)
                {
                    isResolved = Math.Abs(volts[i]) > 1.5 * step;
                }

                frames += volts.Length / channels;
                progress.Report(
                    new("seconds played", (long)(frames / body.SampleRateHz), (long)(body.Frames / body.SampleRateHz)));
            }

            result = simulator.Play(body, Take, room, seed);
        }

        if (path == "-")
        {
            using var pipe = new BufferedStream(Terminal.OpenOutput(), 1 << 16);
            Write(pipe);
        }
        else
        {
            AtomicFile.Write(path, Write);
        }

        foreach (SoundSource source in new[] { body, room }.OfType<SoundSource>())
        {
            Terminal.Warn(source.Name, source.Warnings);
        }

        if (result.ClippedSamples > 0)
        {
            Terminal.Warn($"{100.0 * result.ClippedSamples / result.Frames / channels:G3}% of the samples are clipped");
        }

        if (!isResolved)
        {
            Terminal.Warn($"the output stays within one step of the converter, {1e3 * step:G3} mV; add --gain, or more --bits");
        }

        if (simulator.ResponseErrorDb > 0.1)
        {
            Terminal.Warn($"{simulator.Sensor.Name} has finer detail than the filter holds: "
                + $"tones are up to {simulator.ResponseErrorDb:0.0} dB off");
        }
    }
}
