using System.Numerics;
using Auscult.Formats;
using FftFlat;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Auscult.Sensors.Calibration;

/// <summary>Measures a recording of one steady tone.</summary>
public static class TestTone
{
    private const int MostSamples = 1 << 22, SamplesACycle = 32;
    private const double LeastCycles = 1.9, LeastShare = 0.5;

    /// <summary>Fits a sine, an offset and a slope by least squares, so that drift and a part of a cycle cost nothing.</summary>
    /// <param name="recording">The microphone, on one channel. Four million samples at most are read.</param>
    /// <param name="reference">
    /// What drove it, recorded at the same time; if given, the result is the ratio and has a phase.
    /// </param>
    /// <returns>The frequency, and the amplitude peak to peak in the recording's unit.</returns>
    /// <exception cref="InputException">It holds no steady tone of two cycles or more.</exception>
    public static FrequencyPoint Measure(Recording recording, Recording? reference = null)
    {
        double[] heard = Read(recording), drive = reference is null ? heard : Read(reference);
        int group = Math.Max(1, (int)(1 / RoughCyclesASample(drive) / SamplesACycle));
        double[] heardMeans = Means(heard, group), driveMeans = Means(drive, group);
        double rough = RoughCyclesASample(driveMeans), bin = 1.0 / driveMeans.Length;
        double cycles = FindMinimum.OfScalarFunctionConstrained(
            bins => -Fit(driveMeans, rough + (bins * bin)).Share, -0.6, 0.6, tolerance: 1e-6) * bin + rough;
        var (tone, share) = Fit(heardMeans, cycles);
        var (driven, driveShare) = Fit(driveMeans, cycles);
        if (!(Math.Min(share, driveShare) >= LeastShare && cycles / bin >= LeastCycles))
        {
            throw NoTone(recording);
        }

        double hertz = cycles * recording.SampleRateHz / group;
        double lossOfMeans = double.SinPi(cycles) / (group * double.SinPi(cycles / group));
        return reference is null
            ? new(hertz, 2 * tone.Magnitude / lossOfMeans, null)
            : new(hertz, (tone / driven).Magnitude, double.RadiansToDegrees((tone / driven).Phase));
    }

    private static InputException NoTone(Recording recording) =>
        new(recording.Name, "holds no steady tone of two cycles or more; record one tone to a file, well above the noise");

    private static double[] Read(Recording recording)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(recording.Channels, 1);
        var samples = new List<double>();
        var block = new double[4096];
        while (samples.Count < MostSamples && recording.ReadPrecise(block) is > 0 and int count)
        {
            samples.AddRange(block.AsSpan(0, count));
        }

        double[] known = [.. samples.Where(double.IsFinite)];
        if (known.Length < 16 || known.Length < 0.9 * samples.Count || known.Min() == known.Max())
        {
            throw NoTone(recording);
        }

        double mean = known.Average();
        return [.. samples.Select(sample => double.IsFinite(sample) ? sample - mean : double.NaN)];
    }

    private static double[] Means(double[] samples, int group) =>
        [.. samples.Chunk(group).Where(chunk => chunk.Length == group)
            .Select(chunk => chunk.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average())];

    /// <summary>The strongest bin, after taking out the slope.</summary>
    private static double RoughCyclesASample(double[] samples)
    {
        var fft = new RealFourierTransform((int)BitOperations.RoundUpToPowerOf2((uint)(2 * samples.Length)));
        var buffer = new double[fft.Length + 2];
        double middle = (samples.Length - 1) / 2.0;
        double slope = samples.Select((x, i) => double.IsNaN(x) ? 0 : x * (i - middle)).Sum() * 12 / Math.Pow(samples.Length, 3);
        for (int i = 0; i < samples.Length; i++)
        {
            buffer[i] = double.IsNaN(samples[i]) ? 0 : (samples[i] - (slope * (i - middle))) * Weight(i, samples.Length);
        }

        Span<Complex> spectrum = fft.Forward(buffer);
        int strongest = 2;
        for (int bin = 3; bin < spectrum.Length - 1; bin++)
        {
            strongest = spectrum[bin].Magnitude > spectrum[strongest].Magnitude ? bin : strongest;
        }

        return (double)strongest / fft.Length;
    }

    /// <summary>A Hann window, which keeps hum and the microphone's settling out of the fit.</summary>
    private static double Weight(int i, int length) => 1 - double.CosPi(2 * (i + 0.5) / length);

    /// <summary>The tone's complex amplitude, and its share of the power that the offset and slope leave.</summary>
    private static (Complex Tone, double Share) Fit(double[] samples, double cyclesASample)
    {
        var products = new double[5, 5];
        for (int i = 0; i < samples.Length; i++)
        {
            var (sin, cos) = double.SinCosPi(2 * cyclesASample * i);
            ReadOnlySpan<double> row = [1, ((double)i / samples.Length) - 0.5, cos, sin, samples[i]];
            double weight = Weight(i, samples.Length);
            for (int a = 0; a < 5 && !double.IsNaN(samples[i]); a++)
            {
                for (int b = 0; b < 5; b++)
                {
                    products[a, b] += weight * row[a] * row[b];
                }
            }
        }

        var normal = Matrix<double>.Build.DenseOfArray(products);
        (double[] Factors, double Left) Solve(int terms)
        {
            var factors = normal.SubMatrix(0, terms, 0, terms).Solve(normal.Column(4, 0, terms));
            return (factors.ToArray(), normal[4, 4] - factors.DotProduct(normal.Column(4, 0, terms)));
        }

        var (full, left) = Solve(4);
        double share = 1 - (left / Solve(2).Left);
        return (new(full[2], -full[3]), double.IsFinite(share) ? share : 0);
    }
}
