using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace Auscult.Sensors;

/// <summary>What a simulation wrote.</summary>
/// <param name="Frames">Its length.</param>
/// <param name="ClippedSamples">How many samples, of all channels, the microphone or the converter clipped.</param>
public readonly record struct SimulationResult(long Frames, long ClippedSamples);

/// <summary>
/// Plays sound through a <see cref="Sensors.Sensor"/> at one sample rate. The output is in volts, as long as the input and
/// in step with it. Making one designs its filters, so keep it; several threads may use it at once.
/// </summary>
/// <example><c>float[] volts = new SensorSimulator(Sensor.Open("array"), 8000).Play(samples, splDb: 60, seed: 1);</c></example>
public sealed class SensorSimulator
{
    private const double ResponseTolerance = 0.005, NoiseTolerance = 0.02, NoiseFromHz = 10;

    private readonly ConcurrentQueue<SimulatorRun> idle = new();
    private readonly Lazy<LaneFilter> outside;

    /// <summary>Designs the filters.</summary>
    /// <exception cref="InputException">The rate is too low for the sensor's band.</exception>
    public SensorSimulator(Sensor sensor, double sampleRateHz)
        : this(sensor, sampleRateHz, exactFromHz: 0)
    {
    }

    /// <summary>Giving up the lowest hertz can shorten a filter from many seconds to a fraction of one.</summary>
    internal SensorSimulator(Sensor sensor, double sampleRateHz, double exactFromHz)
    {
        (Sensor, SampleRateHz) = (sensor, Check.Positive(sampleRateHz, "the sample rate"));
        if (sensor.Band?.HighHz * 2 / SensorFilter.ExactShareOfNyquist is { } least && sampleRateHz < least)
        {
            throw new InputException(sensor.Name, FormattableString.Invariant(
                $"a sample rate of {sampleRateHz:0.###} Hz is too low for its band of {sensor.Band} Hz")
                + $"; use {Math.Ceiling(least)} Hz or more");
        }

        var goal =
            new FilterGoal(ResponseTolerance, exactFromHz, TwoSided: sensor.Stages.Any(stage => stage is MeasuredResponse));
        var body = SensorFilter.Design(sensor, sampleRateHz, (state, c) => state.Body[c], goal);
        var leak = sensor.HearsOutside ? SensorFilter.Design(sensor, sampleRateHz, (state, c) => state.Outside[c], goal) : body;

        // White noise of unit variance has a one-sided density of 2 / rate.
        var noise = SensorFilter.Design(sensor, sampleRateHz, (state, c) => Math.Sqrt(state.NoisePower[c] * sampleRateHz / 2),
            new(NoiseTolerance, Math.Min(NoiseFromHz, sampleRateHz / 100), TwoSided: true));
        ResponseErrorDb = Acoustics.Decibels(1 + body.Error);
        Lead = Math.Max(body.Lead, leak.Lead);
        Overlap = Math.Max(Math.Max(body.Length, leak.Length), noise.Length);

        // A longer block wastes less on the overlap, but for the longest filters it would take hundreds of megabytes.
        BlockSize = Math.Max(1024, Overlap * (Overlap <= 1 << 14 ? 4 : 2));
        Body = new(body, BlockSize, Lead - body.Lead);
        Noise = noise.IsZero ? null : new(noise, BlockSize, 0);
        outside = new(() => new(leak, BlockSize, Lead - leak.Lead));
    }

    /// <summary>The sensor.</summary>
    public Sensor Sensor { get; }

    /// <summary>The rate of input and output.</summary>
    public double SampleRateHz { get; }

    /// <summary>
    /// The most that a tone below 95% of half the rate is off: under 0.05 dB, unless the sensor rings for many seconds.
    /// A sealed coupler's slowest tones are up to 0.1 dB off. Those that are too slow for the longest filter are not counted:
    /// under 0.5 Hz at 8 kHz, and under 1.5 Hz at 48 kHz.
    /// </summary>
    public double ResponseErrorDb { get; }

    internal int BlockSize { get; }

    internal int Overlap { get; }

    internal int Lead { get; }

    internal LaneFilter Body { get; }

    internal LaneFilter? Noise { get; }

    internal LaneFilter Outside => outside.Value;

    /// <summary>Plays mono samples, less their mean, at an RMS level.</summary>
    /// <param name="samples">The sound, in any unit.</param>
    /// <param name="splDb">Its RMS level in the body, in dB re 20 µPa.</param>
    /// <param name="seed">Of the sensor's noise; null leaves the noise out.</param>
    /// <returns>Volts, channels interleaved.</returns>
    /// <exception cref="InputException">The samples are silent, so that they have no level.</exception>
    public float[] Play(ReadOnlyMemory<float> samples, double splDb, long? seed = 1) => PlayInRoom(samples, splDb, seed, null);

    /// <summary>Plays mono samples that are already pressures. Zeros give the sensor's noise alone.</summary>
    /// <param name="pascals">The pressure in the body.</param>
    /// <param name="seed">Of the sensor's noise; null leaves the noise out.</param>
    /// <returns>Volts, channels interleaved.</returns>
    public float[] PlayPressure(ReadOnlyMemory<float> pascals, long? seed = 1) => Play(pascals, 0, 1, seed, null);

    /// <summary>Plays a sound of any length in blocks, in constant memory.</summary>
    /// <param name="body">The sound in the body, at this simulator's rate.</param>
    /// <param name="write">Takes each block of volts, channels interleaved.</param>
    /// <param name="room">Sound outside, at any rate, repeated if it is the shorter.</param>
    /// <param name="seed">Of the sensor's noise; null leaves the noise out.</param>
    public SimulationResult Play(SoundSource body, Action<ReadOnlySpan<float>> write, SoundSource? room = null, long? seed = 1)
    {
        if (body.SampleRateHz != SampleRateHz)
        {
            throw Check.Wrong($"the sound's rate is {body.SampleRateHz} Hz, but the simulator was made for {SampleRateHz} Hz");
        }

        if (room is not null && !Sensor.HearsOutside)
        {
            throw Check.Wrong($"no outside sound gets into '{Sensor.Name}'; state its leakage, such as -30 dB");
        }

        using SoundSource.Reader inside = body.Read(SampleRateHz, repeat: false);
        using SoundSource.Reader? around = room?.Read(SampleRateHz, repeat: true);
        return Run(inside.Fill, around is null ? null : around.Fill, seed, write);
    }

    /// <summary>
    /// Plays samples as <see cref="Play(ReadOnlyMemory{float}, double, long?)"/> does, with pascals in the room.
    /// </summary>
    internal float[] PlayInRoom(ReadOnlyMemory<float> samples, double splDb, long? seed, SampleSource? room)
    {
        var level = new SoundLevel();
        level.Add(samples.Span);
        return Play(samples, (float)level.Mean, level.ScaleTo(splDb, "the input"), seed, room);
    }

    private float[] Play(ReadOnlyMemory<float> samples, float offset, float scale, long? seed, SampleSource? room)
    {
        float[] volts = GC.AllocateUninitializedArray<float>(checked(samples.Length * Sensor.Channels));
        int filled = 0;
        int Read(Span<float> target)
        {
            int count = Math.Min(target.Length, samples.Length);
            TensorPrimitives.Subtract(samples.Span[..count], offset, target);
            TensorPrimitives.Multiply(target[..count], scale, target);
            samples = samples[count..];
            return count;
        }

        Run(Read, room, seed, block =>
        {
            block.CopyTo(volts.AsSpan(filled));
            filled += block.Length;
        });
        return volts;
    }

    private SimulationResult Run(SampleSource body, SampleSource? room, long? seed, Action<ReadOnlySpan<float>> write)
    {
        SimulatorRun run = idle.TryDequeue(out var used) ? used : new(this);
        var converter = Sensor.Stages[^1] as Digitiser;
        Digitiser? overload = Sensor.OverloadVolts < (converter?.ClipVolts ?? Digitiser.MostVolts)
            ? new(Math.Max(Sensor.OverloadVolts, Digitiser.LeastVolts))
            : null;
        long samples = 0, clipped = 0;
        run.Play(body, room, seed, block =>
        {
            clipped += overload?.Convert(block) ?? 0;
            clipped += converter?.Convert(block) ?? 0;
            samples += block.Length;
            write(block);
        });
        idle.Enqueue(run);
        return new(samples / Sensor.Channels, clipped);
    }
}
