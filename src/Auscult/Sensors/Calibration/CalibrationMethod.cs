namespace Auscult.Sensors.Calibration;

/// <summary>How a measured response becomes a correction.</summary>
public enum CalibrationMethod
{
    /// <summary>Restores amplitude and phase.</summary>
    Inverse,

    /// <summary>The sixth-order anti-polynomial of Yudaningtyas et al., 2020. It restores amplitude only.</summary>
    Polynomial,
}

/// <summary>Where a calibration's phase comes from.</summary>
public enum PhaseSource
{
    /// <summary>The phase is left as it is.</summary>
    None,

    /// <summary>The table states it.</summary>
    Measured,

    /// <summary>A high-pass filter fits the amplitudes, and gives it.</summary>
    Model,

    /// <summary>It is the least phase that the amplitudes allow (Bode's relation).</summary>
    Minimum,
}
