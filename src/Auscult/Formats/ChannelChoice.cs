using System.Globalization;

namespace Auscult.Formats;

/// <summary>A signal of a medical file.</summary>
internal interface ISignal
{
    string Name { get; }

    /// <summary>How many of its samples each record or frame holds.</summary>
    int Samples { get; }

    /// <summary>Why it cannot be read; null if it can.</summary>
    string? Fault { get; }
}

/// <summary>Decides which channel of several to read.</summary>
internal static class ChannelChoice
{
    private const int StepsInAMinute = 1200;

    /// <summary>The index of a channel given by name, by one of its other names, or by number from 1.</summary>
    public static int IndexOf(string file, IReadOnlyList<string> names, string channel, IReadOnlyList<string[]>? aliases = null)
    {
        channel = Accents.Compose(channel.Trim());
        if (int.TryParse(channel, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1
            && number <= names.Count)
        {
            return number - 1;
        }

        bool IsLike(string name) => Accents.Compose(name).Equals(channel, StringComparison.OrdinalIgnoreCase);
        Func<int, bool>[] matches =
        [
            i => names[i] == channel,
            i => IsLike(names[i]),
            i => IsLike(names[i].Split('(', '[')[0].Trim()),
            i => aliases?[i].Any(IsLike) == true,
        ];
        foreach (var match in matches)
        {
            int[] found = [.. Enumerable.Range(0, names.Count).Where(match)];
            if (found.Length > 0)
            {
                return found.Length == 1 ? found[0] : throw new InputException(
                    file,
                    $"has {found.Length} channels called '{channel}'; "
                    + $"choose by a number from 1 to {names.Count}{Hints.For(Remedy.Channel)}");
            }
        }

        throw new InputException(file, $"has no channel '{channel}'; choose one{Hints.For(Remedy.Channel)} of: {List(names)}");
    }

    /// <summary>The chosen signal of a medical file, else all that can be read, if they share a rate.</summary>
    public static T[] Signals<T>(string file, T[] all, string? channel)
        where T : class, ISignal
    {
        if (all.Length == 0)
        {
            throw new InputException(file, "holds annotations but no signal");
        }

        string[] names = [.. all.Select(signal => signal.Name)];
        T[] asked = channel is null ? all : [all[IndexOf(file, names, channel)]];
        T[] sound = [.. asked.Where(signal => signal.Fault is null)];
        if (sound.Length == 0)
        {
            throw new InputException(file, $"is damaged: signal '{asked[0].Name}' {asked[0].Fault}; export it again");
        }

        return sound.All(signal => signal.Samples == sound[0].Samples) ? sound : throw Ambiguous(file, names);
    }

    /// <summary>Notes which of a medical file's signals are read, and warns of those that had to be left out.</summary>
    public static void Note<T>(Recording recording, T[] all, T[] chosen, string? channel)
        where T : class, ISignal
    {
        if (chosen is [var one])
        {
            recording.Chosen = new(Array.FindIndex(all, signal => ReferenceEquals(signal, one)) + 1, one.Name, all.Length);
        }

        foreach (var signal in all.Where(signal => channel is null && signal.Fault is not null))
        {
            recording.Warn($"signal '{signal.Name}' {signal.Fault}, and is left out");
        }
    }

    public static InputException Ambiguous(string file, IReadOnlyList<string> names) =>
        new(file, $"has {names.Count} signals ({List(names)}); choose one{Hints.For(Remedy.Channel)}");

    public static Recording Select(Recording recording, string channel)
    {
        int index = IndexOf(recording.Name, recording.ChannelNames, channel);
        return recording.Channels == 1 ? recording : new OneChannel(recording, index) { Reopen = recording.Reopen };
    }

    public static Recording Mono(Recording recording)
    {
        if (!recording.IsAudio)
        {
            recording.Dispose();
            throw Ambiguous(recording.Name, recording.ChannelNames);
        }

        if (recording.Reopen is null)
        {
            return new FirstSoundingChannel(recording);
        }

        // A file is looked through first. That ends at the first sound in channel 1, or after a minute if another has some.
        using var scout = recording.Reopen();
        var levels = new ChannelLevels(scout.Channels, scout.SampleRateHz);
        var block = new float[levels.StepFrames * scout.Channels];
        for (int step = 1, count; !levels.FirstSounds && (count = scout.ReadFully(block)) > 0; step++)
        {
            levels.Add(block.AsSpan(0, count));
            if (step % StepsInAMinute == 0 && levels.Varies(levels.Choice))
            {
                break;
            }
        }

        return new OneChannel(recording, levels.Choice);
    }

    private static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(32)).ReplaceLineEndings(" ") + (names.Count > 32 ? ", …" : "");

    private sealed class OneChannel : WrappedRecording
    {
        private readonly int channel;

        public OneChannel(Recording whole, int channel)
            : base(whole, whole.SampleRateHz, 1, whole.Frames)
        {
            this.channel = channel;
            ChannelNames = [whole.ChannelNames[channel]];
        }

        public override RecordingInfo Info => Inner.Info with { Channel = new(channel + 1, ChannelNames[0], Inner.Channels) };

        public override int Read(Span<float> samples) => Inner.ReadChannel(channel, samples);

        protected override void Dispose(bool disposing)
        {
            Inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
