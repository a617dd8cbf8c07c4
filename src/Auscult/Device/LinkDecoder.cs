namespace Auscult.Device;

/// <summary>
/// Reads the bytes that a wearable sends. Damage costs only the packets that it touches, and is counted; no byte
/// sequence makes it throw. It may join a stream at any point, so use a new one for each connection.
/// </summary>
/// <example>
/// <code>
/// var messages = new List&lt;LinkMessage&gt;();
/// decoder.Push(received, messages);
/// var events = messages.OfType&lt;EventMessage&gt;().Select(message => message.Event);
/// </code>
/// </example>
public sealed class LinkDecoder
{
    private readonly byte[] stuffed = new byte[Packet.MostWireBytes - 2];
    private readonly (uint Counter, uint Crc)?[] recent = new (uint, uint)?[1024];
    private readonly PayloadReader payloads = new();
    private long pendingBytes;
    private uint? expected;

    /// <summary>Packets that arrived whole.</summary>
    public long Packets { get; private set; }

    /// <summary>Packets that were sent and did not arrive whole, by the gaps in their numbers.</summary>
    public long LostPackets { get; private set; }

    /// <summary>Bytes that belonged to no usable packet. Nothing but these suggests a wrong baud rate or device.</summary>
    public long DiscardedBytes { get; private set; }

    /// <summary>How often the device started again, and its clock with it.</summary>
    public int Restarts { get; private set; }

    /// <summary>The protocol version of the last packet that was refused as too new to read, if any was.</summary>
    public int? NewerVersion { get; private set; }

    /// <summary>Takes the next bytes, cut anywhere, and adds the messages that they complete.</summary>
    public void Push(ReadOnlySpan<byte> bytes, ICollection<LinkMessage> messages)
    {
        ArgumentNullException.ThrowIfNull(messages);
        foreach (byte next in bytes)
        {
            if (next == 0)
            {
                bool used = pendingBytes <= stuffed.Length && Take(stuffed.AsSpan(0, (int)pendingBytes), messages);
                DiscardedBytes += used ? 0 : pendingBytes;
                pendingBytes = 0;
            }
            else if (pendingBytes++ < stuffed.Length)
            {
                stuffed[pendingBytes - 1] = next;
            }
        }
    }

    private bool Take(Span<byte> bytes, ICollection<LinkMessage> messages)
    {
        if (!Packet.TryUnwrap(bytes, out ReadOnlySpan<byte> content, out uint crc))
        {
            return false;
        }

        if (content[0] != Packet.Version)
        {
            NewerVersion = content[0] > Packet.Version ? content[0] : NewerVersion;
            return false;
        }

        var kind = (PacketKind)content[1];
        uint counter = (uint)Packet.Number(content[2..Packet.HeaderBytes]);

        // A radio that resends must not double an event. A restart's opening status looks like the last one, though.
        bool opens = counter == 0 && kind == PacketKind.Status;
        if (!opens && recent[counter % recent.Length] == (counter, crc))
        {
            return false;
        }

        Count(counter);
        recent[counter % recent.Length] = (counter, crc);
        if (!payloads.TryRead(kind, content[Packet.HeaderBytes..], out LinkMessage? message))
        {
            LostPackets++;
            return false;
        }

        Packets++;
        if (message is not null)
        {
            messages.Add(message);
        }

        return true;
    }

    private void Count(uint counter)
    {
        int skipped = (int)(counter - (expected ?? counter));
        if (skipped != 0)
        {
            payloads.Interrupt();
        }

        if (skipped < 0)
        {
            Restarts++;
            Array.Clear(recent);
        }

        LostPackets += skipped < 0 ? counter : skipped;
        expected = counter + 1;
    }
}
