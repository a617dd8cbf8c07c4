using System.CommandLine;
using Auscult.Sensors;
using Auscult.Sensors.Export;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>Options that take quantities with units, and those that the sensor commands share.</summary>
internal static class SensorOptions
{
    /// <summary>An option whose text is read when the command asks for it, so that a mistake names the option.</summary>
    public static Typed<T> Of<T>(
        string name, string helpName, string description, Func<string, T> parse, string? fallback = null) =>
        new(name, parse, fallback)
        {
            HelpName = helpName,
            Description = description + (fallback is null ? "" : $" [default: {fallback}]"),
        };

    public static Typed<Length?> Size(string name, string description, string? fallback = null) =>
        Of<Length?>(name, "SIZE", description, text => PositiveSize(text), fallback);

    public static Typed<double?> Number(
        string name, string helpName, string description, Quantity unit, string? fallback = null) =>
        Of<double?>(name, helpName, description, text => unit.Parse(text), fallback);

    public static Typed<double?> Level(string name, string description, string? fallback = null) =>
        Number(name, "DB", description, Quantity.Level, fallback);

    public static Typed<FrequencyBand> Band(string description, string? fallback = null) =>
        Of("--band", "HZ-HZ", description, FrequencyBand.Parse, fallback);

    public static Typed<double[]> Frequencies(string name, string description, string? fallback = null) =>
        Of<double[]>(name, "HZ,HZ", description, text => [.. text.Split(',').Select(PositiveFrequency)], fallback);

    public static Option<string?> File(string name, string extension, string description) =>
        new(name) { HelpName = $"FILE.{extension}", Description = description };

    /// <summary>A file to write, whose name must fit its format.</summary>
    public static Option<string?> Output(string name, string extension, string description) =>
        File(name, extension, description).Writing(extension);

    public static Typed<double?> BackVolume() => Of<double?>(
        "--back-volume", "VOLUME", "The closed volume behind an array's die, such as 2cm3. Default: too large to matter.",
        text => Quantity.Volume.Parse(text) is > 0 and var volume
            ? Math.Round(volume * 1e6, 9)
            : throw new ArgumentException($"a volume must be above 0, not '{text}'"));

    public static Option<string?> Spice() => Output("--spice", "cir", "Write the equivalent circuit as a netlist for ngspice.");

    public static Option<string?> Plot() => Output("--plot", "svg", "Also draw the result.");

    public static Option<string?> SensorOut() => Output("--out", "json", "Save it as a sensor file, for simulate and compare.");

    /// <summary>Stops a WAV from going out under the name of another format, which players would then misread.</summary>
    public static string WavPath(string path) => Path.GetExtension(path).ToUpperInvariant() is "" or ".WAV" or ".WAVE"
        ? path
        : throw new ArgumentException($"--out writes a WAV file; name it {Path.ChangeExtension(path, "wav")}");

    public static Length PositiveSize(string text) =>
        Length.Parse(text) is { InMetres: > 0 } size
            ? size
            : throw new ArgumentException($"a size must be above 0, not '{text}'");

    /// <summary>A size that may be zero.</summary>
    public static Typed<Length?> SizeOrZero(string name, string description, string? fallback = null) =>
        Of<Length?>(name, "SIZE", description, text => text == "0" ? default : Length.Parse(text), fallback);

    /// <summary>Reads a tube's <c>LENGTH,BORE</c>.</summary>
    public static (Length Length, Length Bore) Tube(string text, string example) =>
        text.Split(',', 'x', '×') is [var length, var bore]
            ? (PositiveSize(length), PositiveSize(bore))
            : throw new ArgumentException($"'{text}' is not a tube; give its length and bore, like {example}");

    /// <summary>A sensor's netlist, to an octave beyond each end of its band.</summary>
    public static string NetlistOf(Sensor sensor) =>
        SpiceNetlist.For(sensor, sensor.Band is { } band ? new(band.LowHz / 2, band.HighHz * 2) : FrequencyBand.Audio);

    public static void WarnOf(Sensor sensor)
    {
        Terminal.Warn(sensor.Name, sensor.Warnings);
    }

    public static Typed<T> Needed<T>(this Typed<T> option)
    {
        option.Required = true;
        return option;
    }

    /// <summary>Whether the user typed the option.</summary>
    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static Command With(this Command command, params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            command.Add(option);
        }

        return command;
    }

    /// <summary>Writes a file, if its option was given.</summary>
    public static void Save(this ParseResult parsed, Option<string?> option, Func<string> text)
    {
        if (parsed.GetValue(option) is { } path)
        {
            AtomicFile.WriteText(path, text());
        }
    }

    public static void Save(this ParseResult parsed, Option<string?> option, Func<byte[]> content)
    {
        if (parsed.GetValue(option) is { } path)
        {
            byte[] bytes = content();
            AtomicFile.Write(path, stream => stream.Write(bytes));
        }
    }

    private static double PositiveFrequency(string text) => Quantity.Frequency.Parse(text) is > 0 and <= 1e7 and var hertz
        ? hertz
        : throw new ArgumentException($"a frequency must be above 0 and at most 10 MHz, not '{text}'");
}

internal sealed class Typed<T>(string name, Func<string, T> parse, string? fallback) : Option<string?>(name)
{
    /// <summary>The value; null if the option was left out and has no default.</summary>
    public T? From(ParseResult parsed)
    {
        try
        {
            return (parsed.GetValue(this) ?? fallback) is { } text ? parse(text) : default;
        }
        catch (ArgumentException wrong)
        {
            throw new ArgumentException($"{Name}: {wrong.Message}", wrong);
        }
    }
}
