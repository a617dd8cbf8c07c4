using System.Numerics;
using Auscult.Sensors.Calibration;
using FftFlat;

namespace Auscult.Detection.Pulse;

/// <summary>
/// Filters that give the smoothed slope of the corrected wave, with no delay. The correction of a high-pass is an integral,
/// which lasts for ever; the slope cancels it, so these filters are short.
/// </summary>
internal static class SlopeFilter
{
    /// <summary>The rate of the samples that the filters take.</summary>
    public const double RateHz = 2 * BeatTracker.RateHz;

    private const int PlainReach = 16, CorrectingReach = 160;

    /// <summary>For finding beats: 3 dB down at 8 Hz, in change per two samples.</summary>
    public static float[] Narrow(MicrophoneCalibration? calibration) => Design(calibration, 8, BeatTracker.RateHz);

    /// <summary>For the shape of the pulse: 3 dB down at 20 Hz, in change per sample.</summary>
    public static float[] Wide(MicrophoneCalibration? calibration) => Design(calibration, 20, RateHz);

    /// <summary>The weights run forward in time, so the slope is their dot product with the samples around it.</summary>
    private static float[] Design(MicrophoneCalibration? calibration, double cornerHz, double stepsPerSecond)
    {
        Complex Response(double hertz) => new Complex(0, Math.Tau * hertz / stepsPerSecond)
            * Math.Exp(-0.35 * Math.Pow(hertz / cornerHz, 4)) * (calibration?.CorrectionAt(hertz) ?? 1);

        double[] taps = FirDesign.FromResponse(
            Response, RateHz, calibration is null ? PlainReach : CorrectingReach, new RealFourierTransform(2048));
        return [.. taps.Reverse().Select(tap => (float)tap)];
    }
}
