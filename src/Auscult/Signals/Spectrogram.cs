using System.Runtime.CompilerServices;

namespace Auscult.Signals;

/// <summary>
/// Band powers of one channel under a periodic Hann window: the sum of weight × |X[k]|², or ln(that + floor).
/// Frame i is centred on the i-th hop, the ends are mirrored, and every hop that has begun gives a frame.
/// </summary>
internal sealed unsafe class Spectrogram : IStage
{
    private const int MostLanes = 16;

    private readonly FloatQueue pending = new();
    private readonly FilterBank bank;
    private readonly LaneFft fft;
    private readonly float[] window;
    private readonly int[] places;
    private readonly float? logFloor;
    private readonly int hop, lead, pitch;
    private long taken, given;
    private bool started;

    // Holds nothing between calls, so the spectrograms of one thread share it.
    [ThreadStatic]
    private static AlignedFloats? scratch;

    /// <param name="bank">The bands, and the FFT size that a frame is padded to.</param>
    /// <param name="windowSamples">From the hop up to the FFT size.</param>
    /// <param name="hopSamples">The step between frames.</param>
    /// <param name="logFloor">Null for plain power.</param>
    public Spectrogram(FilterBank bank, int windowSamples, int hopSamples, float? logFloor = null)
    {
        if (hopSamples < 1 || windowSamples < hopSamples || windowSamples > bank.FftSize)
        {
            throw new ArgumentException($"a window of {windowSamples} must lie between its hop ({hopSamples}) and the FFT size");
        }

        (this.bank, this.logFloor, hop, lead) = (bank, logFloor, hopSamples, (windowSamples - hopSamples) / 2);
        fft = LaneFft.Of(bank.FftSize);
        pitch = MostLanes + ((windowSamples - 1) / hop);
        (window, places) = (new float[windowSamples], new int[windowSamples]);
        for (int n = 0; n < windowSamples; n++)
        {
            window[n] = (float)(0.5 - (0.5 * Math.Cos(2 * Math.PI * n / windowSamples)));
            places[n] = (n % hop * pitch) + (n / hop);
        }
    }

    public void Push(ReadOnlySpan<float> input, FloatQueue output)
    {
        pending.Add(input);
        taken += input.Length;
        if (!started && taken > lead)
        {
            MirrorStart();
        }

        Emit(started && pending.Count >= window.Length ? ((pending.Count - window.Length) / hop) + 1 : 0, output);
    }

    public void Finish(FloatQueue output)
    {
        int frames = (int)(((taken + hop - 1) / hop) - given);
        if (frames == 0)
        {
            return;
        }

        if (!started)
        {
            MirrorStart();
        }

        int real = pending.Count;
        pending.Extend(Math.Max(0, ((frames - 1) * hop) + window.Length - real));
        Span<float> samples = pending.Span;
        for (int i = real; i < samples.Length; i++)
        {
            samples[i] = samples[Math.Max(0, (2 * real) - 2 - i)];
        }

        Emit(frames, output);
    }

    private void MirrorStart()
    {
        int real = pending.Count;
        pending.Extend(lead);
        Span<float> samples = pending.Span;
        samples[..real].CopyTo(samples[lead..]);
        for (int i = 0; i < lead; i++)
        {
            samples[i] = samples[lead + Math.Min(real - 1, lead - i)];
        }

        started = true;
    }

    private void Emit(int frames, FloatQueue output)
    {
        if (frames == 0)
        {
            return;
        }

        int registers = (bank.FftSize * 3 / 2) + 1 + bank.Bands.Length;
        Span<float> work = AlignedFloats.Reserve(ref scratch, (registers * MostLanes) + (hop * pitch));
        fixed (float* samples = pending.Span, target = output.Extend(frames * bank.Bands.Length), room = work)
        {
            if (WideLanes.IsFast)
            {
                Transform(samples, frames, target, (WideLanes*)room);
            }
            else
            {
                Transform(samples, frames, target, (PortableLanes*)room);
            }
        }

        pending.Drop(Math.Min(pending.Count, frames * hop));
        given += frames;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform<T>(float* samples, int frames, float* target, T* frame)
        where T : unmanaged, ILanes<T>
    {
        BandWeights[] bands = bank.Bands;
        T* power = frame + bank.FftSize, results = power + (bank.FftSize / 2) + 1;
        float* columns = (float*)(results + bands.Length);
        for (int first = 0; first < frames; first += T.Count)
        {
            int lanes = Math.Min(T.Count, frames - first);
            Transpose(samples + ((long)first * hop), ((lanes - 1) * hop) + window.Length, columns);
            for (int n = 0; n < window.Length; n++)
            {
                frame[n] = T.Load(columns + places[n]) * T.All(window[n]);
            }

            new Span<T>(frame + window.Length, bank.FftSize - window.Length).Clear();
            fft.Power(frame, power);
            for (int band = 0; band < bands.Length; band++)
            {
                T sum = default;
                T* bin = power + bands[band].FirstBin;
                foreach (float weight in bands[band].Weights)
                {
                    sum = T.MultiplyAdd(*bin++, T.All(weight), sum);
                }

                results[band] = logFloor is { } floor ? T.Log(sum + T.All(floor)) : sum;
            }

            Transposition.Run((float*)results, T.Count, bands.Length, lanes, target + ((long)first * bands.Length), bands.Length);
        }
    }

    /// <summary>Lays each hop out as a column. Sample n of successive frames is then one load, however they overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Transpose(float* samples, int count, float* columns)
    {
        (int hops, int rest) = Math.DivRem(count, hop);
        Transposition.Run(samples, hop, hops, hop, columns, pitch);
        Transposition.Run(samples + (hops * hop), hop, 1, rest, columns + hops, pitch);
    }
}
