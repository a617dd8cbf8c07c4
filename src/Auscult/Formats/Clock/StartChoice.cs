namespace Auscult.Formats.Clock;

/// <summary>Settles when a recording began: as given, else as its reader found, else as its name says.</summary>
internal static class StartChoice
{
    /// <summary>A recording's warnings less those about its start, for work that needs no clock time.</summary>
    public static IEnumerable<string> WithoutStart(IEnumerable<string> warnings) =>
        warnings.Where(warning => !warning.StartsWith("has no start time", StringComparison.Ordinal));

    public static RecordingStart? Of(Recording recording, string? path, RecordingOptions options)
    {
        if (options.Start is { } given)
        {
            return new(options.TimeZone is null ? given : given.InZone(options.TimeZone), StartSource.Given);
        }

        var found = recording.StartedAt;
        string? doubt = recording.StartDoubt;
        if (found is null && path is not null && NameTime.Of(path, options.DateOrder, text => doubt ??= text) is { } named)
        {
            found = new(named, StartSource.Name);
        }

        if (found is null && doubt is not null)
        {
            recording.Warn(doubt);
        }

        try
        {
            return found is null || options.TimeZone is null ? found : found with { Time = found.Time.InZone(options.TimeZone) };
        }
        catch (ArgumentException e)
        {
            recording.Warn($"has no start time, since {e.Message}; give the start or the time zone as an offset from UTC"
                + Hints.For(Remedy.Start, Remedy.TimeZone));
            return null;
        }
    }
}
