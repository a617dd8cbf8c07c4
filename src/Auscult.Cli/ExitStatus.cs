namespace Auscult.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int InputFailed = 1;
    public const int WrongUsage = 2;
}
