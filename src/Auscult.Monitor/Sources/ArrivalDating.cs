using Auscult.Monitor.Storage;

namespace Auscult.Monitor.Sources;

/// <summary>
/// Dates a stream that has no start time, so that it ends when its last sample arrived and never lies in the future. Sound
/// that comes faster than real time is moved into the past, as far as the source's earlier sound; there a pipe has to wait.
/// </summary>
internal sealed class ArrivalDating(MonitorServices services, Source source, StreamJournal journal)
{
    /// <summary>No sound card is so fast, so a smaller lead is its crystal's drift.</summary>
    private const double MostDrift = 0.01;

    private static readonly TimeSpan LeastShift = TimeSpan.FromSeconds(0.5);

    /// <summary>A segment that has kept pace with the clock for this long is live sound, whose dates are true.</summary>
    private static readonly TimeSpan LeastLive = TimeSpan.FromSeconds(10);

    private DateTimeOffset lastArrival = services.Clock.GetUtcNow();
    private DateTimeOffset idleSince = services.Clock.GetUtcNow();

    /// <summary>Where the source's earlier sound ends; null until it is needed.</summary>
    private DateTimeOffset? earliest;

    /// <summary>Set while the segment lies further back than it will in the end: when its pace was last looked at.</summary>
    private (DateTimeOffset Time, TimeSpan Position)? provisional;

    private bool warned;
    private bool cameFast;
    private bool hasLiveSound;
    private bool movesWholeRun;

    public bool ClockWasSetBack => services.Clock.GetUtcNow() < idleSince - Source.Patience;

    private StreamClock Clock => journal.Clock;

    /// <summary>The start of a first block that has just arrived. A pipe's last writer may have run a little ahead.</summary>
    public static DateTimeOffset FirstTime(MonitorServices services, Source source, TimeSpan length)
    {
        DateTimeOffset time = services.Clock.GetUtcNow() - length;
        return source is { Spec.Kind: SourceKind.Pipe, Run: { IsRemoved: false, Row.End: var end } }
            && end > time && end - time < 2 * Source.Patience ? end : time;
    }

    /// <summary>To be called before a block of this length is analysed.</summary>
    public void Arrive(TimeSpan length)
    {
        DateTimeOffset now = services.Clock.GetUtcNow();
        if (provisional is var (time, position) && now - time >= Source.Patience)
        {
            provisional = (now, Clock.Position);
            if (Clock.Position - position < 2 * (now - time))
            {
                Settle();
            }
        }

        TimeSpan lead = Clock.Now + length - now;
        if (lead > Source.Patience)
        {
            HoldBack(lead, now);
        }
        else if (provisional is null && -lead > Source.Patience && now - idleSince >= length / 2)
        {
            // Being behind the clock is a gap only if we had to wait: a backlog has lost nothing.
            BeginSegment(now - length);
        }

        lastArrival = services.Clock.GetUtcNow();
    }

    /// <summary>To be called once the block has been analysed.</summary>
    public void Idle() => idleSince = services.Clock.GetUtcNow();

    /// <summary>Makes a stream that came fast end at its last arrival.</summary>
    public void Settle()
    {
        TimeSpan lead = Clock.Now - lastArrival;
        if (lead > LeastShift && !source.Spec.SpeaksLink)
        {
            Shift(-Shorter(lead, Room()));
        }
        else if (provisional is not null && lead < TimeSpan.Zero)
        {
            Shift(-lead);
        }

        provisional = null;
    }

    private static TimeSpan Shorter(TimeSpan a, TimeSpan b) => a < b ? a : b;

    private void Shift(TimeSpan by) => journal.Shift(by, movesWholeRun);

    private void BeginSegment(DateTimeOffset time)
    {
        hasLiveSound |= !cameFast && Clock.Now - Clock.SegmentStart > LeastLive;
        cameFast = false;
        movesWholeRun = false;
        earliest = Clock.Now;
        Clock.BeginSegment(time);
    }

    private void HoldBack(TimeSpan lead, DateTimeOffset now)
    {
        TimeSpan heard = Clock.Now - Clock.SegmentStart;
        if (provisional is null && !warned && lead < MostDrift * heard)
        {
            BeginSegment(Clock.Now - lead);
            return;
        }

        // A device that sends a backlog keeps its own time.
        if (source.Spec.SpeaksLink)
        {
            return;
        }

        // A fast writer may pause. What came before the pause then makes room too.
        cameFast = true;
        if (!hasLiveSound && !movesWholeRun && lead - Room() > Source.Patience)
        {
            movesWholeRun = true;
            earliest = null;
        }

        // Doubling, as a list grows: each event is moved a few times at most, however long the stream.
        TimeSpan shift = Shorter(lead + heard, Room());
        if (shift > TimeSpan.Zero)
        {
            Shift(-shift);
            provisional = (now, Clock.Position);
        }

        if (lead - shift > Source.Patience && source.Spec.Kind == SourceKind.Pipe)
        {
            if (!warned)
            {
                warned = true;
                services.Warn(
                    $"{source.Name}: it has no room in the past, so it is read in real time; give its start"
                    + Hints.For(Remedy.Start));
            }

            Thread.Sleep(Shorter(lead - shift - Source.Patience, Source.Patience));
        }
    }

    private TimeSpan Room()
    {
        DateTimeOffset start = movesWholeRun ? journal.Run.Row.Start : Clock.SegmentStart;
        if (earliest is null)
        {
            services.Writer.Flush();
            var before = new Period(Period.Always.From, start.AddMilliseconds(1));
            earliest = services.Journal.Read(sql => sql.Runs(before, source.Name))
                .Where(run => run.Id != journal.Run.Id).Select(run => run.End).Append(Period.Always.From).Max();
        }

        return start > earliest ? start - earliest.Value : TimeSpan.Zero;
    }
}
