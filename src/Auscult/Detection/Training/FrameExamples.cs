using Auscult.Formats;
using Auscult.Learning;

namespace Auscult.Detection.Training;

/// <summary>Frames drawn from clips to train one head, with the recording that each came from.</summary>
internal sealed record FrameExamples(Examples Examples, LabelledRecording[] Origins)
{
    private const int Unused = -1;

    /// <summary>
    /// Class 1 where the label is, and 0 where only other labels are. A label on a whole file
    /// says little about its quiet parts, so those are left out.
    /// </summary>
    public static FrameExamples ForLabel(
        IReadOnlyList<FramedClip> clips, string label, double frameRateHz, int most, SeededRandom random) =>
        Draw(clips, 2, most, random, (clip, classes) =>
        {
            foreach (LabelSpan span in clip.Labels.Spans
                .OrderBy(span => span.Label == SoundLabels.PoorQuality ? 2 : span.Label == label ? 1 : 0))
            {
                int present = span.Label == SoundLabels.PoorQuality ? Unused : span.Label == label ? 1 : 0;
                Mark(clip, span, frameRateHz, classes, present, present == 1 && span.StartSeconds is null ? Unused : present);
            }
        });

    /// <summary>A class for each label, and a last one for the quiet that lies between sounds.</summary>
    public static FrameExamples ForLabels(
        IReadOnlyList<FramedClip> clips, string[] labels, double frameRateHz, int most, SeededRandom random) =>
        Draw(clips, labels.Length + 1, most, random, (clip, classes) =>
        {
            Mark(clip, new(null, null, ""), frameRateHz, classes, Unused, labels.Length);
            foreach (LabelSpan span in clip.Labels.Spans)
            {
                int present = Array.IndexOf(labels, span.Label);
                Mark(clip, span, frameRateHz, classes, present, span.StartSeconds is null ? labels.Length : present);
            }
        });

    private static void Mark(
        FramedClip clip, LabelSpan span, double frameRateHz, int[] classes, int whereSounding, int whereQuiet)
    {
        Range frames = clip.FramesOf(span, frameRateHz);
        for (int i = frames.Start.Value; i < frames.End.Value; i++)
        {
            classes[i] = clip.Sounding[i] ? whereSounding : whereQuiet;
        }
    }

    /// <summary>
    /// Classes take turns, and within a class its clips do, so that neither a common sound nor a long file crowds out the rest.
    /// </summary>
    private static FrameExamples Draw(
        IReadOnlyList<FramedClip> clips, int classCount, int most, SeededRandom random, Action<FramedClip, int[]> mark)
    {
        List<(FramedClip Clip, int[] Frames)>[] pools =
            [.. Enumerable.Range(0, classCount).Select(_ => new List<(FramedClip, int[])>())];
        foreach (FramedClip clip in clips.OrderBy(_ => random.NextBits()))
        {
            int[] classes = [.. Enumerable.Repeat(Unused, clip.Count)];
            mark(clip, classes);
            foreach (var frames in Enumerable.Range(0, clip.Count).GroupBy(i => classes[i]).Where(frames => frames.Key != Unused))
            {
                pools[frames.Key].Add((clip, [.. frames]));
            }
        }

        var drawn = new List<(FramedClip Clip, float[] Row, int Class)>();
        for (int c = 0, share = most / Math.Max(1, pools.Count(pool => pool.Count > 0)); c < classCount; c++)
        {
            for (int turn = 0, enough = drawn.Count + share; drawn.Count < enough && pools[c].Count > 0; turn++)
            {
                foreach (var (clip, frames) in pools[c].Take(enough - drawn.Count))
                {
                    int pick = turn + random.Next(frames.Length - turn);
                    drawn.Add((clip, clip.Frame(frames[pick]).ToArray(), c));
                    frames[pick] = frames[turn];
                }

                pools[c].RemoveAll(pool => pool.Frames.Length == turn + 1);
            }
        }

        return new(new([.. drawn.Select(d => d.Row)], [.. drawn.Select(d => d.Class)], classCount),
            [.. drawn.Select(d => d.Clip.Labels)]);
    }
}
