using Auscult.Detection;

namespace Auscult.Cli;

/// <summary>
/// For a short clip, nearly all the time goes to the JIT compiler. A second core loads the shipped model and compiles its
/// kernels while the first parses the command line and opens the file. A wrong guess costs only that core's time.
/// </summary>
internal static class WarmUp
{
    private const int RateHz = 8000;

    public static void StartFor(string[] args)
    {
        if (args is ["analyze" or "demo", ..] && Environment.ProcessorCount > 1 && Array.IndexOf(args, "pulse") < 0)
        {
            string name = Array.IndexOf(args, "body") < 0 ? "lung" : "body";

            // A failure stays in the task; the command meets it again if it needs this model.
            Task.Factory.StartNew(
                () => Run(Model.Load(name)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private static void Run(Model model)
    {
        List<SoundEvent> ignored = [];
        IDetector detector = model.CreateDetector(RateHz);
        detector.Push(new float[RateHz / 4], ignored);
        detector.Finish(ignored);
    }
}
