namespace Auscult.Reports;

/// <summary>The colours of plots and of events.</summary>
internal static class Palette
{
    // The first six stay apart for readers with the common kinds of colour blindness.
    private static readonly string[] OnWhite =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6f4bb8", "#8c6d31", "#a01a4d", "#5b6b7a"];

    private static readonly string[] OnSpectrogram =
        ["#4fc3f7", "#aed581", "#ce93d8", "#ffe066", "#4db6ac", "#ff8a65", "#9fa8da"];

    public static string At(int index) => OnWhite[index % OnWhite.Length];

    /// <summary>The colour of a label's events, light enough to show on a spectrogram.</summary>
    public static string Of(string label, int index) => label switch
    {
        SoundLabels.Wheeze or SoundLabels.Cough => "#ffa726",
        SoundLabels.Crackle or SoundLabels.Sneeze or SoundLabels.Beat => "#ff6fa5",
        SoundLabels.PoorQuality => "#9aa7b4",
        SoundLabels.Speech => "#c9b79c",
        _ => OnSpectrogram[index % OnSpectrogram.Length],
    };
}
