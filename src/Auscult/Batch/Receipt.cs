namespace Auscult.Batch;

/// <summary>
/// The proof that one recording is done, written after its result. It holds the recording's rows of the study's tables,
/// each without its first cell. One that is missing, cut short or of a newer version only means that the work is done again.
/// </summary>
/// <remarks>
/// Little-endian: <c>auscult-receipt</c> and a version byte; the two fingerprints; the lengths of the result (−1 after a
/// failure) and of this file; then length-prefixed strings: the events, an empty one, and the summary or the failure's cause.
/// From version 2, the rows of unusable time follow, to the end of the file.
/// </remarks>
internal sealed class Receipt : IDisposable
{
    private const int HeaderBytes = 48;
    private const byte Version = 2;

    private readonly BinaryReader reader;

    private Receipt(BinaryReader reader)
    {
        this.reader = reader;
        Job = reader.ReadUInt64();
        Recording = reader.ReadUInt64();
        ResultBytes = reader.ReadInt64();
    }

    /// <summary>The fingerprint of the settings and of the recording's name.</summary>
    public ulong Job { get; }

    /// <summary>The fingerprint of the recording just before it was read.</summary>
    public ulong Recording { get; }

    public long ResultBytes { get; }

    public bool IsFailure => ResultBytes < 0;

    private static ReadOnlySpan<byte> Mark => "auscult-receipt"u8;

    /// <summary>Null if there is no whole receipt of a known version.</summary>
    public static Receipt? Open(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            // Its writer closes it only after the rename, and Windows lets nobody in who would shut writers out.
            var reader =
                new BinaryReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            long length = reader.BaseStream.Length;
            if (length > HeaderBytes && Mark.SequenceEqual(reader.ReadBytes(Mark.Length))
                && reader.ReadByte() is >= 1 and <= Version
                && new Receipt(reader) is var receipt && reader.ReadInt64() == length)
            {
                return receipt;
            }

            reader.Dispose();
            return null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Hands on each event's row, then gives the summary's row or the cause of the failure.</summary>
    public string Read(Action<string> eventRow)
    {
        while (reader.ReadString() is { Length: > 0 } row)
        {
            eventRow(row);
        }

        return reader.ReadString();
    }

    /// <summary>The rows of unusable time, after <see cref="Read"/>.</summary>
    public IEnumerable<string> ReadUnusable()
    {
        for (long length = reader.BaseStream.Length; reader.BaseStream.Position < length;)
        {
            yield return reader.ReadString();
        }
    }

    public void Dispose() => reader.Dispose();

    /// <summary>Writes a receipt as the events come.</summary>
    internal sealed class Writer
    {
        private readonly BinaryWriter writer;

        public Writer(BinaryWriter writer)
        {
            this.writer = writer;
            writer.Write(new byte[HeaderBytes]);
        }

        public void Add(string eventRow) => writer.Write(eventRow);

        public void Finish(ulong job, ulong recording, long resultBytes, string summaryRow, IEnumerable<string> unusableRows)
        {
            writer.Write("");
            writer.Write(summaryRow);
            foreach (string row in unusableRows)
            {
                writer.Write(row);
            }

            long length = writer.BaseStream.Position;
            writer.BaseStream.Position = 0;
            writer.Write(Mark);
            writer.Write(Version);
            writer.Write(job);
            writer.Write(recording);
            writer.Write(resultBytes);
            writer.Write(length);
        }

        /// <summary>The events of a file that broke part way are dropped: half a night would pass for a quiet one.</summary>
        public void Fail(ulong job, ulong recording, string cause)
        {
            writer.BaseStream.SetLength(HeaderBytes);
            Finish(job, recording, -1, cause, []);
        }
    }
}
