using Auscult.Detection;

namespace Auscult.Monitor.Sources;

/// <summary>The sources of a monitor: those given at the start, and the microphones that pages add.</summary>
internal sealed class SourceSet : IDisposable
{
    private readonly MonitorServices services;
    private readonly MonitorOptions options;
    private readonly Lock gate = new();
    private readonly List<(Source Source, IReader Reader)> readers = [];
    private readonly List<ReaderThread> runs = [];
    private readonly HashSet<Source> connected = [];
    private readonly HashSet<Source> placed = [];

    /// <exception cref="InputException">A file cannot be read.</exception>
    public SourceSet(MonitorServices services, MonitorOptions options)
    {
        this.services = services;
        this.options = options;
        All = [.. options.Sources.Select(spec => NewSource(spec, spec.ModesIn(options.Catalogue)))];
        foreach (Source source in All.Where(source => source.Spec.Kind is not (SourceKind.Browser or SourceKind.Wearable)))
        {
            IReader reader = source.Spec.Kind == SourceKind.Serial
                ? new SerialReader(services, source, options.Baud)
                : new RecordingReader(services, source, options);
            reader.Prepare();
            readers.Add((source, reader));
        }
    }

    /// <summary>Replaced, never changed, so any thread may go through it.</summary>
    public Source[] All { get; private set; }

    public void Start() => runs.AddRange(readers.Select(each => new ReaderThread(each.Reader, each.Source, services.Warn)));

    public Source? Find(string name) => Array.Find(All, source => source.Name == name);

    /// <summary>Gives a page the sole use of a browser source, made if need be, until <see cref="Release"/>.</summary>
    /// <exception cref="ConflictException">The name is in use, or too many microphones are.</exception>
    public Source Connect(string name, IReadOnlyList<DetectorDefinition>? modes, SourceKind kind = SourceKind.Browser)
    {
        lock (gate)
        {
            Source? source = Find(name);
            if (source is not null && (source.Spec.Kind != kind || connected.Contains(source)))
            {
                throw new ConflictException("another source is using this name; choose another");
            }

            if (connected.Count >= options.MaxMicrophones)
            {
                throw new ConflictException(
                    $"{options.MaxMicrophones} microphones are connected already; stop one, or raise the limit"
                    + Hints.For(Remedy.MaxMicrophones));
            }

            source ??= AddFromPage(name, kind);
            connected.Add(source);
            if (modes is not null)
            {
                services.ChosenModes.Announce(source, modes);
                placed.Add(source);
            }

            return source;
        }
    }

    public SourceStatus StatusOf(Source source)
    {
        lock (gate)
        {
            bool isNew = !placed.Contains(source) && !services.ChosenModes.Has(source);
            bool isUsual = source.Spec.Kind == SourceKind.Browser && source.Modes.SequenceEqual(options.UsualModes);
            return source.Status with { NeedsPlace = options.AskPlace && isNew && isUsual };
        }
    }

    /// <summary>Takes a microphone that a page added off the list, unless it is connected.</summary>
    public void Drop(Source source)
    {
        lock (gate)
        {
            if (IsClosedMicrophone(source))
            {
                All = Array.FindAll(All, other => other != source);
                placed.Remove(source);
            }
        }
    }

    public void Release(Source source)
    {
        lock (gate)
        {
            connected.Remove(source);
        }
    }

    public void Dispose() => runs.ForEach(run => run.Dispose());

    private bool IsClosedMicrophone(Source source) => !connected.Contains(source) && !options.Sources.Contains(source.Spec);

    private Source AddFromPage(string name, SourceKind kind)
    {
        // Closed ones keep their cards, which show the gap, until the room is needed.
        if (All.Length - options.Sources.Count >= options.MaxMicrophones
            && All.Where(IsClosedMicrophone).MinBy(closed => closed.Status.LastHeard ?? default) is { } oldest)
        {
            Drop(oldest);
        }

        Source source = NewSource(new(name, kind, "browser", options.UsualModes[0].Mode), options.UsualModes);
        All = [.. All, source];
        return source;
    }

    private Source NewSource(SourceSpec spec, IReadOnlyList<DetectorDefinition> modes)
    {
        var source = new Source(spec, modes, services.Clock);
        services.ChosenModes.Restore(source);
        return source;
    }
}
