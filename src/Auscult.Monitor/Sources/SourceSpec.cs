using Auscult.Detection;

namespace Auscult.Monitor.Sources;

/// <summary>Where samples come from.</summary>
public enum SourceKind
{
    /// <summary>The microphone of a browser that has the page open.</summary>
    Browser,

    /// <summary>Standard input or a named pipe, read as fast as it arrives.</summary>
    Pipe,

    /// <summary>A recording, replayed in real time.</summary>
    File,

    /// <summary>A serial or Bluetooth serial port that speaks Auscult's link protocol.</summary>
    Serial,

    /// <summary>A wearable whose bytes a page forwards, from Web Bluetooth or Web Serial.</summary>
    Wearable,
}

/// <summary>One source to monitor.</summary>
/// <param name="Name">What the page, the journal and alerts call it.</param>
/// <param name="Kind">What sort of source it is.</param>
/// <param name="Location">The path or port; <c>-</c> for standard input.</param>
/// <param name="Mode">What to listen for; the first of <see cref="Modes"/>, if that is set.</param>
public sealed record SourceSpec(string Name, SourceKind Kind, string Location, SoundMode Mode)
{
    internal const string BrowserName = "microphone";

    /// <summary>Several modes to listen for at once, as in <c>lung,body</c>. Null for <see cref="Mode"/> alone.</summary>
    public string? Modes { get; init; }

    internal bool SpeaksLink => Kind is SourceKind.Serial or SourceKind.Wearable;

    /// <summary>Reads <c>[NAME=][MODE:]WHERE</c>; WHERE is <c>browser</c>, <c>-</c>, <c>serial:PORT</c> or a path.</summary>
    /// <param name="text">For example <c>neck=body:serial:/dev/rfcomm0</c>. The path of a file is always just that.</param>
    /// <param name="mode">The mode of a source that names none.</param>
    /// <exception cref="ArgumentException">A part is empty, or the name is not one short line.</exception>
    public static SourceSpec Parse(string text, SoundMode mode) => Parse(text, [Catalogue.Shipped[mode]]);

    /// <summary>As <see cref="Parse(string, SoundMode)"/>, with a list of modes such as <c>lung,body</c>.</summary>
    /// <exception cref="ArgumentException">A part is empty, the name is not one short line, or a mode is unknown.</exception>
    public static SourceSpec Parse(string text, string modes) => Parse(text, Catalogue.Shipped.Parse(modes));

    internal IReadOnlyList<DetectorDefinition> ModesIn(Catalogue catalogue) =>
        Modes is null ? [catalogue[Mode]] : catalogue.Parse(Modes);

    private static SourceSpec Parse(string text, IReadOnlyList<DetectorDefinition> modes)
    {
        ArgumentNullException.ThrowIfNull(text);
        string? name = null;
        string where = text;
        if (!Path.Exists(where) && where.Split('=', 2) is [var before, var after] && before.AsSpan().IndexOfAny('/', '\\') < 0)
        {
            name = Names.Checked(before, "a source's name");
            where = after;
        }

        if (!Path.Exists(where) && where.Split(':', 2) is [var prefix, var rest] && Catalogue.Shipped.TryParse(prefix) is { } own)
        {
            modes = own;
            where = rest;
        }

        SoundMode mode = modes[0].Mode;
        SourceSpec spec = where switch
        {
            "" or "serial:" => throw new ArgumentException(
                $"the source '{text}'{Hints.For(Remedy.Source)} needs browser, -, serial:PORT or a file"),
            "browser" => new(name ?? BrowserName, SourceKind.Browser, where, mode),
            "-" => new(name ?? "pipe", SourceKind.Pipe, where, mode),
            _ when where.Split(':', 2) is ["serial", var port] => new(name ?? NameOf(port), SourceKind.Serial, port, mode),
            _ => new(name ?? NameOf(where), IsNamedPipe(where) ? SourceKind.Pipe : SourceKind.File, where, mode),
        };
        return modes.Count > 1 ? spec with { Modes = modes.Joined() } : spec;
    }

    private static string NameOf(string path) =>
        string.Concat(Path.GetFileName(path).Where(c => !char.IsControl(c)).Take(Names.MostCharacters)).Trim()
            is { Length: > 0 } name
            ? name
            : "source";

    // .NET does not tell a named pipe from an empty file without opening it, which would wait for a writer.
    private static bool IsNamedPipe(string path) => File.Exists(path) && !OperatingSystem.IsWindows()
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: false } or FileInfo { Length: 0 };
}
