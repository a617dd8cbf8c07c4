using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using Auscult.Detection;
using Auscult.Monitor;
using Auscult.Monitor.Sources;
using Auscult.Sensors.Calibration;
using static Auscult.Cli.CommonOptions;

namespace Auscult.Cli.Commands;

/// <summary>No field has a type of the monitor's, so the other commands never load it or the web server.</summary>
internal sealed class MonitorCommand : Command
{
    /// <summary>SIGXFSZ, which ends a process whose file reaches its size limit. To the journal that is a full disk.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly Option<string[]> sources = new("--source")
    {
        Description = "browser (its microphone), - (a pipe), serial:PORT or a file (replayed in real time). "
            + "Repeat it for several; NAME= and MODE: may come first, as in neck=lung,body:serial:/dev/rfcomm0. "
            + "Default: browser.",
        HelpName = "SOURCE",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly DetectorOptions detectors = new("What to listen for where a source names no mode");

    private readonly Option<string?> data =
        Text("--data", "DIR", "The folder of the journal. Default: auscult in your local data folder.");
    private readonly Option<int?> port =
        new("--port") { Description = "The page's port; 0 takes any. Default: 8765 if it is free.", HelpName = "N" };
    private readonly Option<string?> webhook = Text("--webhook", "URL", "Post each alert there as JSON, until it is taken.");
    private readonly Option<string?> calibration =
        Text("--calibration", "FILE", "For a pulse: the microphone to undo, from 'auscult calibrate', or the preset 'electret'.");

    private readonly Option<string?> channel = CommonOptions.Channel();
    private readonly Option<double?> rate = CommonOptions.Rate();
    private readonly Option<string?> start =
        Text("--start", "TIME", "When files and pipes were recorded, as in 2026-03-14T22:30. Default: now.");
    private readonly Option<int> baud = CommonOptions.Positive(
        new Option<int>("--baud")
        {
            Description = "The speed of serial ports, in bits a second.",
            HelpName = "N",
            DefaultValueFactory = _ => 115_200,
        });

    private readonly Option<bool> phone = new("--phone")
    {
        Description = "Let a phone on this network in: make a certificate and a token, keep them, and show a QR code.",
    };

    private readonly Option<string?> listen =
        Text("--listen", "ADDRESS", "An IP address that others reach; needs HTTPS and a token. Default: 127.0.0.1.");
    private readonly Option<string?> certificate =
        Text("--certificate", "FILE", "Turn HTTPS on: PEM, or PKCS #12 with no password.");
    private readonly Option<string?> key = Text("--key", "FILE", "The private key of a PEM certificate that does not hold it.");
    private readonly Option<string?> tokenFile = Text("--token-file", "FILE", "Holds a secret that every request must carry.");

    private readonly Option<int?> maxMicrophones =
        new("--max-microphones") { Description = "How many microphones may be connected at once. Default: 128.", HelpName = "N" };
    private readonly Option<int?> maxSockets = new("--max-sockets")
    {
        Description = "How many WebSockets may be open: one for each microphone and page. Default: 72 more than microphones.",
        HelpName = "N",
    };

    public MonitorCommand()
        : base("monitor", "Listen live, keep a journal, raise alerts, and show it all in the browser.")
    {
        Add(sources);
        detectors.AddTo(this);
        Option[] all =
        [
            data, port, webhook, calibration, channel, rate, start, baud,
            phone, listen, certificate, key, tokenFile, maxMicrophones, maxSockets,
        ];
        Array.ForEach(all, Add);
        SetAction(Run);
    }

    private static T Parsed<T>(T? value, string otherwise) => value ?? throw new ArgumentException(otherwise);

    private int Run(ParseResult parsed)
    {
        using var stop = new StopSignal();
        using var tooLarge =
            OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        MonitorOptions options = OptionsOf(parsed);
        if (parsed.GetValue(phone))
        {
            options = PhoneAccess.Secure(
                parsed.GetValue(listen) is null ? options with { Address = PhoneAccess.LocalAddress() } : options);
        }

        MonitorServer server = MonitorServer.StartAsync(options).GetAwaiter().GetResult();
        Terminal.Out.WriteLine(server.Address);
        Terminal.Out.Flush();
        Terminal.Note($"Open that address in a browser. The journal is in {Path.GetFullPath(options.DataFolder)}. Ctrl+C stops.");
        if (parsed.GetValue(phone))
        {
            string link = PhoneAccess.SignInAddress(server.Address, options.Token!);
            Terminal.Draw(QrText.Of(link, colours: Terminal.IsInteractive));
            Terminal.Note($"Scan this with the phone, or open {link}. It holds the token, so show it to nobody else.");
            Terminal.Note("The phone warns of a certificate that it does not know. Go on if its SHA-256 fingerprint is "
                + $"{options.Certificate!.GetCertHashString(System.Security.Cryptography.HashAlgorithmName.SHA256)}.");
        }

        stop.Wait();
        server.DisposeAsync().AsTask().GetAwaiter().GetResult();
        return ExitStatus.Done;
    }

    private MonitorOptions OptionsOf(ParseResult parsed)
    {
        string[] given = parsed.GetValue(sources) is { Length: > 0 } some ? some : ["browser"];
        Model[] models = Array.ConvertAll(detectors.Models(parsed), Model.Load);
        string? asked = detectors.Modes(parsed) ?? (models is [] ? null : string.Join(',', models.Select(model => model.Mode)));
        string modes = asked ?? Analyzer.ModeNames[0];
        var options = new MonitorOptions
        {
            Modes = modes,
            AskPlace = asked is null,
            Models = models,
            MinConfidences = detectors.Confidences(parsed),
            MaxSockets = parsed.GetValue(maxSockets),
            StandardInput = Console.OpenStandardInput(),
            Port = parsed.GetValue(port),
            Calibration = parsed.GetValue(calibration) is { } microphone ? MicrophoneCalibration.Load(microphone) : null,
            Channel = parsed.GetValue(channel),
            RateHz = parsed.GetValue(rate),
            Baud = parsed.GetValue(baud),
            Start = parsed.GetValue(start) is { } time
                ? IsoTime.Parse(time)
                    ?? throw new ArgumentException($"--start takes a time such as {IsoTime.Example}, not '{time}'")
                : null,
            Webhook = parsed.GetValue(webhook) is { } url
                ? Parsed(Uri.TryCreate(url, UriKind.Absolute, out Uri? hook) ? hook : null, "--webhook takes a web address")
                : null,
            Address = parsed.GetValue(listen) is { } text and not "localhost"
                ? Parsed(IPAddress.TryParse(text, out IPAddress? ip) ? ip : null, $"--listen takes an IP address, not '{text}'")
                : IPAddress.Loopback,
            Certificate = Credentials.LoadCertificate(parsed.GetValue(certificate), parsed.GetValue(key)),
            Token = parsed.GetValue(tokenFile) is { } file ? Credentials.LoadToken(file) : null,
            Warn = Terminal.Warn,
        };
        return options with
        {
            Sources = [.. given.Select(source => SourceSpec.Parse(source, modes))],
            MaxMicrophones = parsed.GetValue(maxMicrophones) ?? options.MaxMicrophones,
            DataFolder = parsed.GetValue(data) ?? options.DataFolder,
        };
    }
}
