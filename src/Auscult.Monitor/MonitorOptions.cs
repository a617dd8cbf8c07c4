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

    private const int UsualPages = 72, MostSockets = 100_000;

    /// <summary>The sources to start with. A page can always add its microphone.</summary>
    public IReadOnlyList<SourceSpec> Sources { get; init; } = [];

    /// <summary>The mode of a microphone that a page adds.</summary>
    public SoundMode Mode { get; init; }

    /// <summary>Several modes in place of <see cref="Mode"/>, as in <c>lung,body</c>.</summary>
    public string? Modes { get; init; }

    /// <summary>Whether the page asks, once for each new microphone, if it is on the chest or in the room.</summary>
    public bool AskPlace { get; init; }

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

    /// <summary>More such models, each of another mode.</summary>
    public IReadOnlyList<Model> Models { get; init; } = [];

    /// <summary>The confidence that events need, in place of the models' own thresholds.</summary>
    public IReadOnlyList<MinConfidence> MinConfidences { get; init; } = [];

    /// <summary>How many pages and scripts may send a microphone at once.</summary>
    public int MaxMicrophones { get; init; } = 128;

    /// <summary>How many WebSockets may be open, microphones included. Null leaves room for 72 pages beside them.</summary>
    public int? MaxSockets { get; init; }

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

    internal Catalogue Catalogue { get; init; } = Catalogue.Shipped;

    internal IReadOnlyList<DetectorDefinition> UsualModes => Modes is null ? [Catalogue[Mode]] : Catalogue.Parse(Modes);

    internal IEnumerable<Model> AllModels => Model is null ? Models : Models.Prepend(Model);

    internal int SocketLimit => MaxSockets ?? (MaxMicrophones + UsualPages);

    /// <exception cref="ArgumentException">The options contradict each other, or are not safe.</exception>
    internal void Check()
    {
        string? twice = Sources.CountBy(source => source.Name).FirstOrDefault(name => name.Value > 1).Key;
        string? shared = Sources.Where(source => source.Kind is SourceKind.Pipe or SourceKind.Serial)
            .CountBy(source => source.Location).FirstOrDefault(place => place.Value > 1).Key;
        var modes = Sources.SelectMany(source => source.ModesIn(Catalogue)).Concat(UsualModes).ToList();
        var modelled = AllModels.Select(model => Catalogue[model.Mode]).ToList();
        string calibrated = Catalogue.Detectors.Where(mode => mode.TakesCalibration).Joined();
        string? wrong = this switch
        {
            _ when !IPAddress.IsLoopback(Address) && (Certificate is null || Token is null) =>
                $"listening on {Address} lets other machines in, so it needs HTTPS and a token: "
                + $"give a certificate and a token{Hints.For(Remedy.Certificate, Remedy.Token)}, "
                + $"or have them made{Hints.For(Remedy.Phone)}",
            { Token: { } token } when token.Length < LeastTokenCharacters || token.Any(c => c is <= ' ' or > '~') =>
                $"the token needs {LeastTokenCharacters} or more ASCII characters and no space; 'openssl rand -hex 16' makes one",
            { Port: < 0 or > IPEndPoint.MaxPort } => $"the port{Hints.For(Remedy.Port)} must be from 0 to {IPEndPoint.MaxPort}",
            { Webhook: { } hook } when !hook.IsAbsoluteUri || hook.Scheme is not ("http" or "https") =>
                $"the webhook{Hints.For(Remedy.Webhook)} must be an address that begins with http:// or https://",
            { MaxMicrophones: < 1 or > MostSockets } or { MaxSockets: < 1 or > MostSockets } =>
                $"the limits on microphones and sockets{Hints.For(Remedy.MaxMicrophones, Remedy.MaxSockets)} "
                + $"must be from 1 to {MostSockets}",
            _ when modelled.Except(modes).FirstOrDefault() is { } unheard =>
                $"a model{Hints.For(Remedy.Model)} is for {unheard.Name} sounds, "
                + $"and no source listens for those; add that mode{Hints.For(Remedy.Mode)}",
            _ when modelled.CountBy(mode => mode.Name).FirstOrDefault(count => count.Value > 1).Key is { } doubled =>
                $"there are two {doubled} models{Hints.For(Remedy.Model)}; give one for each mode",
            { Calibration: not null } when !modes.Exists(mode => mode.TakesCalibration) =>
                $"a calibration{Hints.For(Remedy.Calibration)} is for sources in {calibrated} mode{Hints.For(Remedy.PulseMode)}",
            _ when shared is not null => $"only one source can read '{shared}'",
            _ when twice is not null =>
                $"two sources are called '{twice}'; name them, as in left=FILE{Hints.For(Remedy.Source)}",
            _ => null,
        };
        if (wrong is not null)
        {
            throw new ArgumentException(wrong);
        }
    }
}
