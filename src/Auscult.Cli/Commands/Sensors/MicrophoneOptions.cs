using System.CommandLine;
using Auscult.Sensors;
using static Auscult.Cli.Commands.Sensors.SensorOptions;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>A microphone as its data sheet gives it. A sensitivity in dBV or dBFS makes it a MEMS microphone.</summary>
internal sealed class MicrophoneOptions
{
    private const double DataSheetDbSpl = 94;

    private readonly Typed<Sensitivity> sensitivity = Of(
        "--sensitivity", "LEVEL", "From the microphone's data sheet: such as -26dBFS or -38dBV for MEMS, or 5.6mV/Pa.",
        Sensitivity.Parse);

    private readonly Typed<double?> snr = Decibels("--snr", "Its A-weighted SNR at 94 dB SPL, such as 65.", "A");
    private readonly Typed<double?> floor = Decibels("--noise-floor", "Its noise in dBA, in place of --snr.", "A");
    private readonly Typed<double?> corner =
        Number("--low-corner", "HZ", "The low frequency at which it is 3 dB down. Default: flat.", Quantity.Frequency);

    private readonly Typed<double?> overload = Decibels("--overload", "Its acoustic overload point, in dB SPL.", "SPL");
    private readonly Typed<AirPassage> port = Of(
        "--port", "LENGTH,BORE", "The hole that leads to it, through the board and its package, such as 1.6mm,0.8mm.", ParsePort);

    private readonly Typed<double?> frontVolume =
        Number("--front-volume", "VOLUME", "The air inside it, behind the port.", Quantity.Volume, "2mm3");

    public Option[] All => [sensitivity, snr, floor, corner, overload, port, frontVolume];

    /// <summary>Whether anything that only a MEMS microphone has was given.</summary>
    public bool IsMems(ParseResult parsed) =>
        sensitivity.From(parsed) is { VoltsPerPa: null } || new Option[] { overload, port, frontVolume }.Any(parsed.Has);

    /// <summary>An electret, whose figures are the usual ones unless they were given; null if none was.</summary>
    public Microphone? Electret(ParseResult parsed) => All.Any(parsed.Has)
        ? Microphone.FromDataSheet(
            1e3 * (sensitivity.From(parsed)?.VoltsPerPa ?? 5.623e-3), DataSheetDbSpl - Snr(parsed) ?? 34,
            corner.From(parsed) ?? 0)
        : null;

    public MemsMicrophone Mems(ParseResult parsed, AirPassage? usualPort = null)
    {
        if (sensitivity.From(parsed) is not { } given || Snr(parsed) is not { } snrDba)
        {
            throw new ArgumentException(
                "a MEMS microphone needs --sensitivity and --snr from its data sheet, like -26dBFS and 65");
        }

        double? dbv = given.VoltsPerPa is { } volts ? Acoustics.Decibels(volts * Acoustics.Pascals(DataSheetDbSpl)) : given.Dbv;
        return new(
            snrDba, dbv, given.Dbfs, corner.From(parsed) ?? 0, overload.From(parsed), port.From(parsed) ?? usualPort,
            Math.Round(frontVolume.From(parsed)!.Value * 1e9, 9));
    }

    /// <summary>A level that may carry its data sheet's unit, such as 65dBA or 120 dB SPL.</summary>
    private static Typed<double?> Decibels(string name, string description, string suffix) =>
        Of<double?>(
            name, "DB", description, text => Quantity.Level.Parse(Without(text, $"({suffix})") ?? Without(text, suffix) ?? text));

    private static string? Without(string text, string suffix) =>
        text.TrimEnd().EndsWith(suffix, StringComparison.OrdinalIgnoreCase) ? text.TrimEnd()[..^suffix.Length] : null;

    private static AirPassage ParsePort(string text)
    {
        var (length, bore) = Tube(text, "1.6mm,0.8mm");
        return new(length, bore);
    }

    private double? Snr(ParseResult parsed) => parsed.Has(snr) && parsed.Has(floor)
        ? throw new ArgumentException("--snr and --noise-floor say the same; give one")
        : snr.From(parsed) ?? DataSheetDbSpl - floor.From(parsed);

    /// <summary>One of the three is given.</summary>
    private sealed record Sensitivity(double? Dbfs = null, double? Dbv = null, double? VoltsPerPa = null)
    {
        public static Sensitivity Parse(string text)
        {
            string level = Without(text, "/Pa") ?? text;
            if (Without(level, "dBFS") is { } digital)
            {
                return new(Dbfs: Quantity.Level.Parse(digital));
            }

            if (Without(level, "dBV") is { } analogue)
            {
                return new(Dbv: Quantity.Level.Parse(analogue));
            }

            return Without(text, "V/Pa") is null
                ? throw new ArgumentException($"'{text}' lacks its unit; write it like -26dBFS, -38dBV or 5.6mV/Pa")
                : new(VoltsPerPa: Quantity.Sensitivity.Parse(text) is > 0 and var volts
                    ? volts
                    : throw new ArgumentException($"'{text}' must be above 0"));
        }
    }
}
