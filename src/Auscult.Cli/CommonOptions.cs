using System.CommandLine;

namespace Auscult.Cli;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<OutputFormat> Format() => Choice("--format", "How to print the results.", OutputFormat.Table);

    public static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static Option<int> Seed() => new("--seed")
    {
        Description = "Fixes the random choices: the same seed gives the same result.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public static Option<int> Threads() => Positive(new Option<int>("--threads")
    {
        Description = "How many cores to use. The result does not depend on it.",
        HelpName = "N",
        DefaultValueFactory = _ => Environment.ProcessorCount,
    });

    public static Option<string?> Channel() => new("--channel")
    {
        Description = "The channel to use, by number (from 1) or name. Default: the first that is not silent.",
        HelpName = "N|NAME",
    };

    public static Option<bool> NoSound() =>
        new("--no-sound") { Description = "Leave all sound out of the report, for sharing. File names, times and events stay." };

    /// <summary>So that a script can give every report the same flag.</summary>
    public static Option<bool> NeverSound() =>
        new("--no-sound") { Description = "Changes nothing: this report never holds sound." };

    public static Option<double?> Rate() => Positive(new Option<double?>("--rate")
    {
        Description = "The sample rate of input that states none: a column of numbers, or raw 16-bit samples.",
        HelpName = "HZ",
    });

    /// <summary>An option that takes one of an enum's names, in lower case.</summary>
    public static Option<T> Choice<T>(string name, string description, T fallback)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetNames<T>().Select(n => n.ToLowerInvariant())];
        return new(name)
        {
            Description = description,
            HelpName = string.Join('|', names),
            DefaultValueFactory = _ => fallback,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                int index = Array.IndexOf(names, text.ToLowerInvariant());
                if (index < 0)
                {
                    result.AddError($"{name} takes {string.Join(", ", names)}, not '{text}'");
                }

                return index < 0 ? fallback : Enum.GetValues<T>()[index];
            },
        };
    }

    /// <summary>Makes a numeric option refuse anything but a finite number above zero.</summary>
    public static Option<T> Positive<T>(Option<T> option)
    {
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token]
                && !(double.TryParse(token.Value, System.Globalization.NumberStyles.Float, null, out double number)
                    && number > 0 && double.IsFinite(number)))
            {
                result.AddError($"{option.Name} takes a number above 0, not '{token.Value}'");
            }
        });
        return option;
    }
}
