using System.CommandLine;
using System.CommandLine.Parsing;

namespace Auscult.Cli.Commands.Sensors;

/// <summary>Stops a file from going out under the name of another format, which other programs would then misread.</summary>
internal static class OutputNames
{
    private static readonly Dictionary<string, string[]> Extensions = new()
    {
        ["svg"] = ["svg"],
        ["stl"] = ["stl"],
        ["gds"] = ["gds", "gds2", "gdsii"],
        ["html"] = ["html", "htm"],
        ["cir"] = ["cir", "sp", "spi", "spice", "net", "ckt", "txt"],
        ["json"] = ["json", "txt"],
    };

    // Sensors, calibrations and netlists go by many names, so for them only the names of other formats are refused.
    private static readonly string[] LooselyNamed = ["json", "cir"];
    private static readonly string[] OtherFormats =
        ["png", "jpg", "jpeg", "pdf", "csv", "tsv", "xlsx", "wav", "flac", "oas", "dxf", "obj", "3mf", "step", "model"];

    /// <summary>
    /// Makes an option refuse a name that does not fit the format, before any work is done. No extension fits all.
    /// </summary>
    public static Option<string?> Writing(this Option<string?> option, string format)
    {
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var path }]
                && !Fits(Path.GetExtension(path).TrimStart('.').ToLowerInvariant(), format))
            {
                bool isInput = File.Exists(path) && result.Parent is CommandResult command
                    && command.Children.Where(other => other != result).SelectMany(other => other.Tokens)
                        .Any(token => File.Exists(token.Value) && FilePaths.AreSame(token.Value, path));
                string kind = format == "cir" ? "a SPICE netlist" : format.ToUpperInvariant();
                string fault = isInput ? $"would overwrite the input {path}" : $"writes {kind}, not what {path} says";
                result.AddError($"{option.Name} {fault}; name it {Path.ChangeExtension(path, format)}");
            }
        });
        return option;
    }

    private static bool Fits(string extension, string format) => extension == "" || Extensions[format].Contains(extension)
        || (LooselyNamed.Contains(format)
            && !Extensions.Values.SelectMany(names => names).Concat(OtherFormats).Contains(extension));
}
