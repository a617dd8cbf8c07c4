using Auscult.Sensors.Calibration;

namespace Auscult.Detection;

/// <summary>Turns a user's modes, models and calibration into the detectors to run.</summary>
internal static class DetectorChoice
{
    /// <param name="catalogue">The modes that there are.</param>
    /// <param name="asked">Null for the models' own modes, or for the default if there is no model.</param>
    /// <param name="models">Files or shipped names. Each replaces its mode's shipped model.</param>
    /// <param name="calibration">A calibration file or preset.</param>
    /// <exception cref="ArgumentException">The settings contradict each other.</exception>
    /// <exception cref="InputException">A model or the calibration cannot be loaded.</exception>
    public static DetectorSetup[] Of(
        Catalogue catalogue, IReadOnlyList<DetectorDefinition>? asked, IReadOnlyList<string> models, string? calibration)
    {
        if (models.Count > 0 && asked?.Any(mode => mode.TakesModel) == false)
        {
            throw new ArgumentException($"{asked[0].Name} mode uses no model; leave the model out{Hints.For(Remedy.Model)}");
        }

        if (calibration is not null && asked?.Any(mode => mode.TakesCalibration) != true)
        {
            throw new ArgumentException(
                $"a calibration{Hints.For(Remedy.Calibration)} is for pulse mode{Hints.For(Remedy.PulseMode)}; "
                + $"for other sounds, correct the recording first{Hints.For(Remedy.Correct)}");
        }

        var given = new Dictionary<DetectorDefinition, Model>();
        foreach (string name in models)
        {
            Model model = Model.Load(name);
            DetectorDefinition mode = catalogue[model.Mode];
            if (asked?.Contains(mode) == false)
            {
                throw new ArgumentException(
                    $"{name} is a {mode.Name} model; name no mode{Hints.For(Remedy.Mode)}, or add {mode.Name} to those named");
            }

            if (!given.TryAdd(mode, model))
            {
                throw new ArgumentException($"{name} is a second {mode.Name} model; give one for each mode");
            }
        }

        asked ??= given.Count > 0 ? [.. catalogue.Detectors.Where(given.ContainsKey)] : [catalogue.Detectors[0]];
        MicrophoneCalibration? microphone = calibration is null ? null : MicrophoneCalibration.Load(calibration);
        return [.. asked.Select(mode => new DetectorSetup(mode, given.GetValueOrDefault(mode), microphone))];
    }
}
