using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Auscult.Cli;

/// <summary>Makes a Windows console show UTF-8 and follow escape codes, as other systems' terminals do unasked.</summary>
[SupportedOSPlatform("windows")]
internal static partial class WindowsConsole
{
    private const int StandardError = -12;
    private const uint Utf8CodePage = 65001, VirtualTerminalProcessing = 4;

    private static uint shellsCodePage;

    /// <returns>Whether standard error is a console that follows escape codes.</returns>
    public static bool Prepare()
    {
        uint codePage = GetConsoleOutputCP();
        if (SetConsoleOutputCP(Utf8CodePage))
        {
            shellsCodePage = codePage;
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Restore();
        }

        nint console = GetStdHandle(StandardError);
        return GetConsoleMode(console, out uint mode) && SetConsoleMode(console, mode | VirtualTerminalProcessing);
    }

    /// <summary>The code page outlives the process, and the shell's next program expects its own.</summary>
    public static void Restore()
    {
        if (shellsCodePage != 0)
        {
            SetConsoleOutputCP(shellsCodePage);
        }
    }

    [LibraryImport("kernel32")]
    private static partial uint GetConsoleOutputCP();

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetConsoleOutputCP(uint codePage);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int which);

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetConsoleMode(nint console, out uint mode);

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetConsoleMode(nint console, uint mode);
}
