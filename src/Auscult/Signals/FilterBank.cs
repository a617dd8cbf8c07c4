namespace Auscult.Signals;

/// <summary>Weights on a run of spectrum bins.</summary>
internal sealed record BandWeights(int FirstBin, float[] Weights);

/// <summary>Bands over the power spectrum of an FFT of <paramref name="FftSize"/> points.</summary>
internal sealed record FilterBank(int FftSize, BandWeights[] Bands)
{
    /// <summary>Every bin from 0 to the Nyquist frequency as a band of its own.</summary>
    public static FilterBank Bins(int fftSize) =>
        new(fftSize, [.. Enumerable.Range(0, (fftSize / 2) + 1).Select(bin => new BandWeights(bin, [1]))]);

    /// <summary>Triangles that peak at 1, evenly spaced in HTK mel. One too narrow to touch a bin takes the nearest.</summary>
    public static FilterBank Mel(int fftSize, double sampleRateHz, int bands, double lowHz, double highHz)
    {
        double[] edges = [.. MelScale.Edges(bands, lowHz, highHz).Select(hertz => hertz * fftSize / sampleRateHz)];
        var triangles = new BandWeights[bands];
        for (int band = 0; band < bands; band++)
        {
            double low = edges[band], centre = edges[band + 1], high = edges[band + 2];
            int first = (int)low + 1, last = Math.Min(fftSize / 2, (int)Math.Ceiling(high) - 1);
            float[] weights = new float[Math.Max(0, last - first + 1)];
            for (int bin = first; bin <= last; bin++)
            {
                weights[bin - first] = (float)Math.Min((bin - low) / (centre - low), (high - bin) / (high - centre));
            }

            triangles[band] = weights is [] ? new(Math.Min(fftSize / 2, (int)Math.Round(centre)), [1]) : new(first, weights);
        }

        return new(fftSize, triangles);
    }
}
