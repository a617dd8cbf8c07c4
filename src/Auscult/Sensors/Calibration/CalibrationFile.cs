using System.Text.Json;
using System.Text.Json.Serialization;
using Auscult.Formats;

namespace Auscult.Sensors.Calibration;

/// <summary>A calibration as JSON. It holds the fit as well as the table, so a later release corrects in the same way.</summary>
internal sealed record CalibrationFile(
    string Format,
    int Version,
    string Method,
    string Phase,
    double ReferenceAmplitude,
    double MaxGainDb,
    CalibrationFile.Point[] Points,
    HighPassModel? Model = null,
    double[]? Polynomial = null)
{
    private const string FormatName = "auscult-calibration";
    private const int NewestVersion = 1, MostBytes = 64 << 20;

    public static void Save(MicrophoneCalibration c, string path)
    {
        Point[] points = [.. c.Points.Select(p => new Point(p.FrequencyHz, p.Amplitude, p.PhaseDegrees))];
        var file = new CalibrationFile(
            FormatName, NewestVersion, Lower(c.Method), Lower(c.Phase), c.ReferenceAmplitude, c.MaxGainDb, points, c.Model,
            c.Polynomial?.ToArray());
        AtomicFile.WriteText(path, JsonSerializer.Serialize(file, CalibrationJson.Default.CalibrationFile) + "\n");
    }

    public static MicrophoneCalibration Load(string path)
    {
        if (!File.Exists(path))
        {
            const string Preset = MicrophoneCalibration.ElectretName;
            return path.Equals(Preset, StringComparison.OrdinalIgnoreCase)
                ? MicrophoneCalibration.Electret
                : throw new InputException(
                    path, $"no such calibration file; make one{Hints.For(Remedy.Calibrate)}, or name the preset '{Preset}'");
        }

        try
        {
            string text = new FileInfo(path).Length <= MostBytes
                ? File.ReadAllText(path)
                : throw new ArgumentException("is far too large for a calibration");
            bool isJson = text.AsSpan().TrimStart() is ['{', ..] || text.Contains($"\"{FormatName}\"", StringComparison.Ordinal);
            return isJson ? Parse(text) : MicrophoneCalibration.Fit(FrequencyTable.Load(path).Points);
        }
        catch (JsonException e)
        {
            throw new InputException(
                path, $"is a damaged calibration (line {e.LineNumber + 1 ?? 1}); make it again{Hints.For(Remedy.Calibrate)}", e);
        }
        catch (Exception e) when (e is ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, e.Message, e);
        }
    }

    private static MicrophoneCalibration Parse(string text)
    {
        // The version is read first, because a newer file may have any shape.
        switch (JsonSerializer.Deserialize(text, CalibrationJson.Default.Stamp))
        {
            case not { Format: FormatName }:
                throw new ArgumentException($"is JSON, but not a calibration; make one{Hints.For(Remedy.Calibrate)}");
            case { Version: > NewestVersion and var version }:
                throw new ArgumentException(
                    $"is a calibration of version {version}, newer than this release reads ({NewestVersion}); update Auscult");
        }

        CalibrationFile file = JsonSerializer.Deserialize(text, CalibrationJson.Default.CalibrationFile)!;
        if (!Enum.TryParse(file.Phase, ignoreCase: true, out PhaseSource phase) || !file.IsWhole(phase))
        {
            throw new ArgumentException(
                $"is a calibration whose method, phase and fit do not agree; make it again{Hints.For(Remedy.Calibrate)}");
        }

        var points = MicrophoneCalibration.Checked(
            file.Points.Select(p => new FrequencyPoint(p.FrequencyHz, p.Amplitude, p.PhaseDeg)), 2, file.MaxGainDb);
        return new(points, file.ReferenceAmplitude, file.MaxGainDb, phase, file.Model, file.Polynomial);
    }

    private static string Lower(Enum value) => value.ToString().ToLowerInvariant();

    private static bool IsPositive(double value) => value is > 1e-40 and < 1e40;

    private bool IsWhole(PhaseSource phase) => IsPositive(ReferenceAmplitude) && Points.All(p => p is not null) && this switch
    {
        { Method: "polynomial", Model: null, Polynomial.Length: MicrophoneCalibration.PolynomialOrder + 1 } =>
            Polynomial.All(double.IsFinite),
        { Method: "inverse", Model: { } model, Polynomial: null } => IsPositive(model.Gain) && IsPositive(model.CornerHz)
            && IsPositive(model.Q ?? 1) && (phase != PhaseSource.Measured || Points.Any(p => p.PhaseDeg is not null)),
        _ => false,
    };

    internal sealed record Point(double FrequencyHz, double Amplitude, double? PhaseDeg = null);

    internal sealed record Stamp(string? Format = null, int Version = 0);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    WriteIndented = true,
    NewLine = "\n",
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(CalibrationFile))]
[JsonSerializable(typeof(CalibrationFile.Stamp))]
internal sealed partial class CalibrationJson : JsonSerializerContext;
