using System.Buffers;
using System.Globalization;
using Auscult.Formats;

namespace Auscult.Sensors.Calibration;

/// <summary>Corrects a recording of one channel into a file, in memory that does not depend on its length.</summary>
public static class CorrectedFile
{
    private const int Block = 1 << 14;

    /// <summary>Writes <c>time_s,value</c> with the recording's own time stamps. A missing value stays an empty cell.</summary>
    /// <exception cref="InputException">The recording is damaged, or its rate is too high.</exception>
    public static void WriteCsv(Recording recording, MicrophoneCalibration calibration, PassBand? band, TextWriter writer)
    {
        var timesS = new Queue<double>();
        var line = new char[64];
        writer.WriteLine("time_s,value");
        Run(recording, calibration, band, timesS, corrected =>
        {
            foreach (double value in corrected)
            {
                // A row that the input lacked has no time, and stays out.
                if (timesS.Dequeue() is var timeS && !double.IsNaN(timeS))
                {
                    // Rounding takes off the noise of a change of unit, such as 0.009000000000000001.
                    double roundedS = Math.Abs(timeS) < 1e5 ? Math.Round(timeS, 9) : timeS;
                    line.AsSpan().TryWrite(CultureInfo.InvariantCulture, $"{roundedS},{value:G8}", out int length);
                    writer.WriteLine(line, 0, double.IsNaN(value) ? Array.IndexOf(line, ',') + 1 : length);
                }
            }
        });
    }

    /// <summary>Writes floating-point WAV in the recording's unit, so nothing clips. Gaps become silence.</summary>
    /// <exception cref="InputException">The recording is damaged, or its rate is too high.</exception>
    public static void WriteWav(Recording recording, MicrophoneCalibration calibration, PassBand? band, Stream stream)
    {
        using var writer = new WavWriter(stream, recording.SampleRateHz);
        float[] samples = [];
        Run(recording, calibration, band, null, corrected =>
        {
            samples = samples.Length < corrected.Length ? new float[corrected.Length] : samples;
            for (int i = 0; i < corrected.Length; i++)
            {
                samples[i] = double.IsNaN(corrected[i]) ? 0 : (float)corrected[i];
            }

            writer.Write(samples.AsSpan(0, corrected.Length));
        });
    }

    private static void Run(
        Recording recording, MicrophoneCalibration calibration, PassBand? band, Queue<double>? timesS,
        Action<ReadOnlySpan<double>> write)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(recording.Channels, 1);
        Corrector corrector;
        try
        {
            corrector = new(calibration, recording.SampleRateHz, band);
        }
        catch (ArgumentException e)
        {
            throw new InputException(recording.Name, e.Message, e);
        }

        var (samples, times, corrected) = (new double[Block], new double[Block], new ArrayBufferWriter<double>());
        while (recording.ReadTimed(samples, times) is > 0 and int count)
        {
            for (int i = 0; i < count && timesS is not null; i++)
            {
                timesS.Enqueue(times[i]);
            }

            corrector.Push(samples.AsSpan(0, count), corrected);
            write(corrected.WrittenSpan);
            corrected.ResetWrittenCount();
        }

        corrector.Finish(corrected);
        write(corrected.WrittenSpan);
    }
}
