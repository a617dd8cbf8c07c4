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
        double squared = Math.Pow(Check.Positive(voltsPerUnit, "the full scale"), 2);
        band ??= FrequencyBand.Audio;
        Band = band.LowHz < first.SampleRateHz / 2
            ? new(band.LowHz, Math.Min(band.HighHz, first.SampleRateHz / 2))
            : throw new InputException(first.Name, $"has too low a sample rate for the band of {band} Hz; give a lower band");
        int size = Welch.SizeFor(
            Math.Max(1, 8 / Band.LowHz), first.SampleRateHz, channels.Min(channel => channel.Samples.Length) / 4);
        var welch = new Welch(size, first.SampleRateHz);
        Spectra = [.. channels.Select(channel =>
        {
            channel.RequireRateOf(first);
            PowerSpectrum raw = welch.Density(channel.Samples);
            return new PowerSpectrum([.. raw.Density.Select(power => power * squared)], raw.BinHz, raw.Segments);
        })];
    }

    /// <summary>The band of the RMS.</summary>
    public FrequencyBand Band { get; }

    /// <summary>Each channel's density, in V²/Hz.</summary>
    public IReadOnlyList<PowerSpectrum> Spectra { get; }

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
                sensor.Name, "is a model with its own noise; add noise to a sensor from 'auscult measure response'");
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

    private void RequireChannelsOf(Sensor sensor)
    {
        if (sensor.Channels != Spectra.Count)
        {
            throw new InputException(
                sensor.Name, $"is mismatched with the recording: it has {sensor.Channels} channels, not {Spectra.Count}");
        }
    }
}
