using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using Auscult.Detection;
using Auscult.Monitor;
using Auscult.Monitor.Sources;
using Auscult.Sensors.Calibration;

namespace Auscult.Cli.Commands;

/// <summary>No field has a type of the monitor's, so the other commands never load it or the web server.</summary>
internal sealed class MonitorCommand : Command
{
    /// <summary>SIGXFSZ, which ends a process whose file reaches its size limit. To the journal that is a full disk.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly Option<string[]> sources = new("--source")
    {
        Description = "browser, - (a pipe), serial:PORT or a file (replayed in real time). Repeat it for several; "
            + "NAME= and MODE: may come first, as in neck=body:serial:/dev/rfcomm0. Default: browser.",
        HelpName = "SOURCE",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<SoundMode> mode =
        CommonOptions.Choice("--mode", "What to listen for, in sources that name no mode.", SoundMode.Lung);

    private readonly Option<string?> data =
        Text("--data", "DIR", "The folder of the journal. Default: auscult in your local data folder.");
    private readonly Option<int?> port =
        new("--port") { Description = "Default: 8765 if it is free. 0 takes any.", HelpName = "N" };
    private readonly Option<string?> webhook = Text("--webhook", "URL", "Post each alert there as JSON, until it is taken.");
    private readonly Option<string?> model = Text("--model", "FILE", "A model to use in place of the shipped one.");
    private readonly Option<string?> calibration = Text("--calibration", "FILE", "Correct pulse sources for their microphone.");
    private readonly Option<string?> channel = CommonOptions.Channel();
    private readonly Option<double?> rate = CommonOptions.Rate();
    private readonly Option<string?> start =
        Text("--start", "TIME", "When files and pipes were recorded, as in 2026-03-14T22:30. Default: now.");
    private readonly Option<int> baud = CommonOptions.Positive(
        new Option<int>("--baud")
        {
            Description = "The speed of serial ports.",
            HelpName = "N",
            DefaultValueFactory = _ => 115_200,
        });

    private readonly Option<string?> listen =
        Text("--listen", "ADDRESS", "An IP address other than loopback, for a phone. Needs HTTPS and a token.");
    private readonly Option<string?> certificate =
        Text("--certificate", "FILE", "Turn HTTPS on: PEM, or PKCS #12 with no password.");
    private readonly Option<string?> key = Text("--key", "FILE", "The private key of a PEM certificate that does not hold it.");
    private readonly Option<string?> tokenFile = Text("--token-file", "FILE", "Holds the secret that every request must carry.");

    public MonitorCommand()
        : base("monitor", "Listen live, keep a journal, raise alerts, and show it all in the browser.")
    {
        Option[] all =
        [
            sources, mode, data, port, webhook, model, calibration, channel, rate, start, baud,
            listen, certificate, key, tokenFile,
        ];
        Array.ForEach(all, Add);
        SetAction(Run);
    }

    private static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private static T Parsed<T>(T? value, string otherwise) => value ?? throw new ArgumentException(otherwise);

    private int Run(ParseResult parsed)
    {
        using var stop = new ManualResetEventSlim();
        void Stop(PosixSignalContext signal)
        {
            // A second Ctrl+C ends the process at once.
            signal.Cancel = !stop.IsSet;
            stop.Set();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var tooLarge =
            OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        MonitorOptions options = OptionsOf(parsed);
        MonitorServer server = MonitorServer.StartAsync(options).GetAwaiter().GetResult();
        Terminal.Out.WriteLine(server.Address);
        Terminal.Out.Flush();
        Terminal.Note($"Open that address in a browser. The journal is in {Path.GetFullPath(options.DataFolder)}. Ctrl+C stops.");
        stop.Wait();
        server.DisposeAsync().AsTask().GetAwaiter().GetResult();
        return ExitStatus.Done;
    }

    private MonitorOptions OptionsOf(ParseResult parsed)
    {
        string[] given = parsed.GetValue(sources) is { Length: > 0 } some ? some : ["browser"];
        Model? own = parsed.GetValue(model) is { } path ? Model.Load(path) : null;
        var options = new MonitorOptions
        {
            Mode = own is not null && parsed.GetResult(mode) is { Implicit: true } ? own.Mode : parsed.GetValue(mode),
            Model = own,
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
            Sources = [.. given.Select(source => SourceSpec.Parse(source, options.Mode))],
            DataFolder = parsed.GetValue(data) ?? options.DataFolder,
        };
    }
}
