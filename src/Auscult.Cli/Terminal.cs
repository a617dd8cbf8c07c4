using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using Auscult.Reports;

namespace Auscult.Cli;

/// <summary>Results go to standard output; notes, warnings and errors to standard error, a line each.</summary>
internal static class Terminal
{
    private static readonly UTF8Encoding Utf8 = new(false);
    private static readonly TextWriter Messages =
        TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });

    /// <summary>Standard output, buffered. The command stops when it writes to a reader that has gone.</summary>
    public static TextWriter Out { get; } =
        TextWriter.Synchronized(new StreamWriter(OpenOutput(), Utf8, 1 << 16) { NewLine = "\n" });

    public static bool IsInteractive { get; } = (!OperatingSystem.IsWindows() || WindowsConsole.Prepare())
        && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Standard output for bytes, unbuffered. The command stops when it writes to a reader that has gone.</summary>
    public static Stream OpenOutput() => new StandardOutput(Stopping.OutputClosed);

    public static void Note(string message) => Line(message, colour: null);

    public static void Warn(string message) => Line($"warning: {message}", colour: "33");

    /// <summary>A line for each warning about one file or sensor.</summary>
    public static void Warn(string name, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn($"{name}: {warning}");
        }
    }

    public static void Error(string message) => Line($"error: {message}", colour: "31");

    /// <summary>Lines of a picture, as they are.</summary>
    public static void Draw(string lines) => Messages.Write(lines);

    /// <summary>Text that the next message replaces. For a terminal only.</summary>
    public static void Status(string text) => Messages.Write($"\r\e[K{text}");

    public static void Print(ResultTable table, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Csv:
                table.WriteCsv(Out);
                break;
            case OutputFormat.Json:
                Print(table.ToJson());
                break;
            default:
                table.WriteText(Out);
                break;
        }
    }

    public static void Print(JsonNode json) => Out.WriteLine(json.ToJsonString(
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }));

    private static void Line(string message, string? colour)
    {
        // File names can hold line breaks and escape codes.
        string text =
            string.Join(' ', message.Split([.. message.Where(char.IsControl), '\n'], StringSplitOptions.RemoveEmptyEntries));
        bool coloured = IsInteractive && colour is not null && Environment.GetEnvironmentVariable("NO_COLOR") is null;
        Messages.WriteLine((IsInteractive ? "\r\e[K" : "") + (coloured ? $"\e[{colour}m{text}\e[0m" : text));
    }
}
