using Auscult.Formats;

namespace Auscult.Sensors.Measurement;

/// <summary>A sensor's own noise, from a recording made in quiet.</summary>
public sealed class NoiseMeasurement
{
    /// <summary>Measures each channel's density, in segments of about a second.</summary>
    /// <param name="channels">The sensor's channels.</param>
    /// <param name="voltsPerUnit">
    /// The sensor's volts for a sample of 1: the recorder's full scale over the amplifier's gain.
    /// </param>
    /// <param name="band">The band of the RMS; null is 20 Hz to 20 kHz. It ends at half the rate at the latest.</param>
    public NoiseMeasurement(IReadOnlyList<BenchSignal> channels, double voltsPerUnit = 1, FrequencyBand? band = null)
    {
        BenchSignal first = Check.Items(channels, Sensor.MostChannels, "the sensor's channels")[0];
        Check.Positive(voltsPerUnit, "the full scale");
        Band = Limited(band, first.SampleRateHz, first.Name);
        int size = Welch.SizeFor(SegmentSeconds, first.SampleRateHz, channels.Min(channel => channel.Samples.Length) / 4);
        var welch = new Welch(size, first.SampleRateHz);
        Spectra = [.. channels.Select(channel =>
        {
            channel.RequireRateOf(first);
            PowerSpectrum raw = welch.Density(channel.Samples);
            return new PowerSpectrum(
                [.. raw.Density.Select(power => power * voltsPerUnit * voltsPerUnit)], raw.BinHz, raw.Segments);
        })];
        ChannelIndices = [.. Enumerable.Range(0, channels.Count)];
        ClippedShares = [.. channels.Select(channel => channel.ClippedShare)];
    }

    private NoiseMeasurement(Recording recording, int[] indices, double voltsPerUnit, FrequencyBand? band)
    {
        const int BlockFrames = 1 << 13;
        Check.Positive(voltsPerUnit, "the full scale");
        Band = Limited(band, recording.SampleRateHz, recording.Name);
        ChannelIndices = Check.Items(indices, Sensor.MostChannels, "the sensor's channels");
        NoiseMeter[] meters = [.. indices.Select(index => new NoiseMeter(
            BenchRecording.NameOf(recording.Name, recording.Channels, index), recording.SampleRateHz, SegmentSeconds))];
        float[] block = new float[BlockFrames * recording.Channels], channel = new float[BlockFrames];
        for (int frames; (frames = recording.Read(block)) > 0;)
        {
            for (int m = 0; m < meters.Length; m++)
            {
                for (int i = 0; i < frames; i++)
                {
                    channel[i] = block[(i * recording.Channels) + indices[m]];
                }

                meters[m].Add(channel.AsSpan(0, frames));
            }
        }

        Spectra = [.. meters.Select(meter => meter.Finish(voltsPerUnit))];
        ClippedShares = [.. meters.Select(meter => meter.ClippedShare)];
    }

    /// <summary>For each spectrum, its channel in the recording, from 0.</summary>
    public IReadOnlyList<int> ChannelIndices { get; }

    /// <summary>For each spectrum, the share of samples that lie on a flattened peak.</summary>
    public IReadOnlyList<double> ClippedShares { get; }

    /// <summary>The band of the RMS.</summary>
    public FrequencyBand Band { get; }

    /// <summary>Each channel's density, in V²/Hz.</summary>
    public IReadOnlyList<PowerSpectrum> Spectra { get; }

    private double SegmentSeconds => Math.Max(1, 8 / Band.LowHz);

    /// <summary>Measures a recording of any length as it is read, in constant memory.</summary>
    /// <param name="recording">It is read to its end.</param>
    /// <param name="channels">By name or by number from 1; null for all.</param>
    /// <param name="voltsPerUnit">The sensor's volts for a sample of 1.</param>
    /// <param name="band">The band of the RMS; null is 20 Hz to 20 kHz.</param>
    /// <exception cref="InputException">A channel is missing, silent or too short, or has gaps.</exception>
    public static NoiseMeasurement Read(
        Recording recording, IEnumerable<string>? channels = null, double voltsPerUnit = 1, FrequencyBand? band = null) => new(
        recording,
        [.. channels?.Select(name => ChannelChoice.IndexOf(recording.Name, recording.ChannelNames, name))
            ?? Enumerable.Range(0, recording.Channels)],
        voltsPerUnit, band);

    /// <summary>A channel's RMS, and its noise floor and SNR at a sensitivity; these two are NaN without one.</summary>
    public NoiseFigures Figures(int channel, double voltsPerPa = double.NaN) => new(
        Math.Sqrt(Spectra[channel].PowerIn(Band.LowHz, Band.HighHz)),
        Math.Sqrt(Spectra[channel].PowerIn(Band.LowHz, Band.HighHz, Acoustics.AWeight)),
        voltsPerPa);

    /// <summary>
    /// The sensitivity that a sensor's SNR is stated at: each channel's peak for an array, and else that at 1 kHz.
    /// </summary>
    /// <exception cref="InputException">The sensor has another number of channels.</exception>
    public double[] SensitivitiesOf(Sensor sensor)
    {
        RequireChannelsOf(sensor);
        double[] hertz = sensor.Channels > 1 && sensor.Band is { } band ? band.LogSpaced(4000) : [1000];
        var responses = hertz.Select(sensor.ResponseAt).ToArray();
        return [.. Enumerable.Range(0, sensor.Channels)
            .Select(channel => responses.Max(response => response[channel].Magnitude))];
    }

    /// <summary>A measured sensor with this noise, in sixths of an octave, in place of any that it had.</summary>
    /// <exception cref="InputException">
    /// The sensor has another number of channels, or is a model with noise of its own.
    /// </exception>
    public Sensor AddTo(Sensor sensor)
    {
        RequireChannelsOf(sensor);
        if (!sensor.Stages.Any(stage => stage is MeasuredResponse))
        {
            throw new InputException(
                sensor.Name, $"is a model with its own noise; add noise to a measured sensor{Hints.For(Remedy.MeasureResponse)}");
        }

        int count = 2 + (int)(6 * Math.Log2(Band.HighHz / Band.LowHz));
        double[] hertz = [.. Band.LogSpaced(count)];
        var noise = new MeasuredNoise(
            [.. hertz.Select(f => Math.Round(f, 4))],
            [.. Spectra.Select(
                spectrum => hertz.Select(f => Math.Round(1e9 * Math.Sqrt(spectrum.MeanAround(f, 1.0 / 6)), 3)).ToArray())]);
        return new Sensor(sensor.Name, sensor.Stages.Where(stage => stage is not MeasuredNoise), sensor.Band, sensor.Note)
            .With(noise);
    }

    private static FrequencyBand Limited(FrequencyBand? band, double rateHz, string name)
    {
        band ??= FrequencyBand.Audio;
        return band.LowHz < rateHz / 2
            ? new(band.LowHz, Math.Min(band.HighHz, rateHz / 2))
            : throw new InputException(
                name, $"has too low a sample rate for the band of {band} Hz; give a lower band{Hints.For(Remedy.Band)}");
    }

    private void RequireChannelsOf(Sensor sensor)
    {
        if (sensor.Channels != Spectra.Count)
        {
            throw new InputException(
                sensor.Name, $"is mismatched with the recording: it has {sensor.Channels} channels, not {Spectra.Count}");
        }
    }
}
