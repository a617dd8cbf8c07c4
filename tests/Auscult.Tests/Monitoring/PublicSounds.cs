using Auscult.Formats;

namespace Auscult.Tests.Monitoring;

/// <summary>Public recordings at 8 kHz.</summary>
internal static class PublicSounds
{
    public static float[] Wheezing() => Read("lung/sprsound/41173389_4.1_1_p4_1566.flac");

    /// <summary>The files of body/ that have a label, ours or their source's, in the order of its table.</summary>
    public static IEnumerable<float[]> Body(string label, string folder = "") =>
        File.ReadLines(Needs.Shared("data/body/labels.csv"))
            .Select(line => line.Split(','))
            .Where(cells => (cells[4] == label || cells[5] == label) && cells[0].StartsWith(folder, StringComparison.Ordinal))
            .Select(cells => Read($"body/{cells[0]}"));

    private static float[] Read(string name)
    {
        using var recording = Recording.Open(Needs.Shared($"data/{name}"));
        Assert.Equal(8000, recording.SampleRateHz);
        return recording.ReadToEnd();
    }
}
