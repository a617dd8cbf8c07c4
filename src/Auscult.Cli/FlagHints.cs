using System.CommandLine;

namespace Auscult.Cli;

/// <summary>The flags and commands that carry out the advice in the library's messages.</summary>
internal static class FlagHints
{
    /// <summary>From here on, messages name the flags that this command has, and no others.</summary>
    public static void Use(Command command) => Hints.Source = remedy => For(remedy, command);

    /// <summary>Runs work whose channel is chosen by another flag than <c>--channel</c>.</summary>
    public static T ChannelFrom<T>(Option flag, Func<T> work)
    {
        var usual = Hints.Source;
        return During(remedy => remedy == "Channel" ? flag.Name : usual?.Invoke(remedy), work);
    }

    /// <summary>Runs work on an input to which the command's flags do not apply.</summary>
    public static T Without<T>(Func<T> work) => During(null, work);

    internal static string? For(string remedy, Command command)
    {
        string? hint = For(remedy);
        bool isFlag = hint is ['-', ..];
        return !isFlag || command.Options.Any(option => option.Name == hint!.Split(' ')[0]) ? hint : null;
    }

    internal static string? For(string remedy) => remedy switch
    {
        "Channel" => "--channel",
        "Rate" => "--rate",
        "Start" => "--start",
        "TimeZone" => "--time-zone",
        "DateOrder" => "--date-order",
        "Mode" => "--mode",
        "PulseMode" => "--mode pulse",
        "Model" => "--model",
        "Calibration" => "--calibration",
        "Correct" => "auscult correct",
        "Train" => "auscult train",
        "TrainGate" => "auscult train LABELS --recipe gate",
        "Adapt" => "--from",
        "ListFeatures" => "auscult features",
        "RandomSplit" => "--split random",
        "UnseenSubjects" => "--unseen",
        "ScoreByEvent" => "--unit event",
        "ReviewRandom" => "auscult review --only random",
        "ExportToC" => "--to c",
        "Output" => "--out",
        "Shard" => "--shard",
        "Analyze" => "auscult analyze -",
        "FileTable" => "--files",
        "Calibrate" => "auscult calibrate",
        "Design" => "auscult design",
        "FitProcess" => "auscult design fit",
        "MeasureResponse" => "auscult measure response",
        "Band" => "--band",
        "FlowRange" => "--flow",
        "FlowScale" => "--flow-scale",
        "Source" => "--source",
        "Baud" => "--baud",
        "DataFolder" => "--data",
        "Address" => "--listen",
        "Port" => "--port",
        "Certificate" => "--certificate",
        "PrivateKey" => "--key",
        "Token" => "--token-file",
        "Phone" => "--phone",
        "Webhook" => "--webhook",
        "MaxMicrophones" => "--max-microphones",
        "MaxSockets" => "--max-sockets",
        _ => null,
    };

    private static T During<T>(Func<string, string?>? source, Func<T> work)
    {
        var usual = Hints.Source;
        Hints.Source = source;
        try
        {
            return work();
        }
        finally
        {
            Hints.Source = usual;
        }
    }
}
