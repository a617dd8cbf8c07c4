using System.Net;
using System.Security.Cryptography.X509Certificates;
using Auscult.Detection;
using Auscult.Monitor.Sources;
using Auscult.Sensors.Calibration;

namespace Auscult.Monitor;

/// <summary>What to monitor, where to keep it, and who may look.</summary>
public sealed record MonitorOptions
{
    /// <summary>The port that is tried first when none is given.</summary>
    public const int UsualPort = 8765;

    internal const int LeastTokenCharacters = 16;

    /// <summary>The sources to start with. A page can always add its microphone.</summary>
    public IReadOnlyList<SourceSpec> Sources { get; init; } = [];

    /// <summary>The mode that the page offers first for its microphone.</summary>
    public SoundMode Mode { get; init; }

    /// <summary>The folder of the journal and the personal model.</summary>
    public string DataFolder { get; init; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "auscult");

    /// <summary>What the source <c>-</c> reads.</summary>
    public Stream? StandardInput { get; init; }

    /// <summary>The rate of raw 16-bit samples in a pipe, or of a table that states none.</summary>
    public double? RateHz { get; init; }

    /// <summary>The channel of files and pipes, by name or by number from 1.</summary>
    public string? Channel { get; init; }

    /// <summary>When files and pipes were recorded. Null times them from now.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>The speed of serial ports.</summary>
    public int Baud { get; init; } = 115_200;

    /// <summary>A model that takes the place of the shipped model of its mode.</summary>
    public Model? Model { get; init; }

    /// <summary>The microphone calibration of pulse sources.</summary>
    public MicrophoneCalibration? Calibration { get; init; }

    /// <summary>Where alerts are posted. A page cannot change it.</summary>
    public Uri? Webhook { get; init; }

    /// <summary>The address to listen on. Any but loopback needs <see cref="Certificate"/> and <see cref="Token"/>.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port. Null takes <see cref="UsualPort"/> if it is free, else any.</summary>
    public int? Port { get; init; }

    /// <summary>Turns HTTPS on. The names in it are the ones that the monitor answers to.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The secret that every request must carry.</summary>
    public string? Token { get; init; }

    /// <summary>Told, in one line, of each fault that the monitor outlives.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <exception cref="ArgumentException">The options contradict each other, or are not safe.</exception>
    internal void Check()
    {
        string? twice = Sources.CountBy(source => source.Name).FirstOrDefault(name => name.Value > 1).Key;
        string? shared = Sources.Where(source => source.Kind is SourceKind.Pipe or SourceKind.Serial)
            .CountBy(source => source.Location).FirstOrDefault(place => place.Value > 1).Key;
        string? wrong = this switch
        {
            _ when !IPAddress.IsLoopback(Address) && (Certificate is null || Token is null) =>
                $"listening on {Address} lets other machines in, so it needs HTTPS and a token: "
                + "give --certificate and --token-file",
            { Token: { } token } when token.Length < LeastTokenCharacters || token.Any(c => c is <= ' ' or > '~') =>
                $"the token needs {LeastTokenCharacters} or more ASCII characters and no space; 'openssl rand -hex 16' makes one",
            { Port: < 0 or > IPEndPoint.MaxPort } => $"--port takes 0 to {IPEndPoint.MaxPort}",
            { Webhook: { } hook } when !hook.IsAbsoluteUri || hook.Scheme is not ("http" or "https") =>
                "--webhook takes an address that begins with http:// or https://",
            { Model: { } model } when Mode != model.Mode && Sources.All(source => source.Mode != model.Mode) =>
                $"--model is for {model.Mode.ToString().ToLowerInvariant()} sounds, and no source listens for those; see --mode",
            { Calibration: not null, Mode: not SoundMode.Pulse } when Sources.All(source => source.Mode != SoundMode.Pulse) =>
                "--calibration is for sources in pulse mode; see --mode",
            _ when shared is not null => $"only one source can read '{shared}'",
            _ when twice is not null => $"two sources are called '{twice}'; name them, as in --source left=FILE",
            _ => null,
        };
        if (wrong is not null)
        {
            throw new ArgumentException(wrong);
        }
    }
}
