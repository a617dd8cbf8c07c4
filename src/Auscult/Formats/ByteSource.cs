namespace Auscult.Formats;

/// <summary>A stream with a buffer that parsers look into, so that a pipe can be sniffed and read without copies.</summary>
internal sealed class ByteSource(Stream stream, string name, bool leaveOpen = false) : Stream
{
    /// <summary>Bytes after <see cref="Buffered"/> that a decoder may load, though never use.</summary>
    public const int Slack = 32;

    private readonly long origin = stream.CanSeek ? stream.Position : 0;
    private byte[] buffer = new byte[(1 << 16) + Slack];
    private int start;
    private int end;
    private long taken;
    private bool pipeHasEnded;

    public string Name => name;

    public ReadOnlySpan<byte> Buffered => buffer.AsSpan(start, end - start);

    public override bool CanRead => true;

    public override bool CanSeek => stream.CanSeek;

    public override bool CanWrite => false;

    public override long Length => stream.Length - origin;

    /// <summary>Bytes up to the end; null for a pipe.</summary>
    public long? Remaining => CanSeek ? Math.Max(0, Length - Position) : null;

    public override long Position
    {
        get => taken - (end - start);
        set
        {
            if (value <= taken && value >= taken - end)
            {
                start = end - (int)(taken - value);
                return;
            }

            stream.Position = origin + value;
            (start, end, taken) = (0, 0, value);
        }
    }

    /// <summary>Waits until so many bytes are buffered; false if the stream ends first.</summary>
    public bool Ensure(int count)
    {
        while (end - start < count)
        {
            if (!Fill())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Buffers whatever one read gives; false at the end.</summary>
    public bool Fill()
    {
        if (pipeHasEnded)
        {
            return false;
        }

        int held = end - start;
        if (end == buffer.Length - Slack)
        {
            // Growing only as bytes arrive means that a false length in a header allocates nothing.
            byte[] target = held > end / 2 ? new byte[(2 * end) + Slack] : buffer;
            Buffered.CopyTo(target);
            (buffer, start, end) = (target, 0, held);
        }

        try
        {
            int count = stream.Read(buffer, end, buffer.Length - Slack - end);
            end += count;
            taken += count;
            pipeHasEnded = count == 0 && !CanSeek;
            return count > 0;
        }
        catch (IOException e)
        {
            throw new InputException(name, $"cannot be read: {e.Message}", e);
        }
    }

    public void Advance(int count) => start += count;

    /// <summary>In a pipe, counts <see cref="Position"/> from here, where the next file begins.</summary>
    public void RestartPosition() => taken = end - start;

    /// <summary>Goes on past a named pipe's end. Until then that end stands, so no decoder reads into the next writer.</summary>
    public void NextWriter() => (start, end, taken, pipeHasEnded) = (0, 0, 0, false);

    /// <summary>Passes over bytes; false if the stream ends first.</summary>
    public bool Skip(long count)
    {
        if (Remaining is { } remaining)
        {
            Position += Math.Min(count, remaining);
            return count <= remaining;
        }

        while (count > 0 && Ensure(1))
        {
            int step = (int)Math.Min(count, end - start);
            start += step;
            count -= step;
        }

        return count == 0;
    }

    /// <summary>Passes over padding, up to the next byte that is not zero or to the end.</summary>
    public void SkipZeros()
    {
        while (Ensure(1) && Buffered[0] == 0)
        {
            start += Buffered.IndexOfAnyExcept((byte)0) is > 0 and var count ? count : end - start;
        }
    }

    public override int Read(Span<byte> target)
    {
        int count = !target.IsEmpty && Ensure(1) ? Math.Min(target.Length, end - start) : 0;
        Buffered[..count].CopyTo(target);
        start += count;
        return count;
    }

    public override int Read(byte[] target, int offset, int count) => Read(target.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin from) =>
        Position = offset + from switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] source, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (!leaveOpen)
        {
            stream.Dispose();
        }

        base.Dispose(disposing);
    }
}
