using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Auscult.Formats.Medical;

/// <summary>One signal of an EDF file: physical value = stored × gain + offset.</summary>
internal sealed record EdfSignal(string Label, int Samples, int RecordOffset, double Gain, double Offset)
{
    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";
}

/// <summary>The fixed-width text header of EDF and BDF. The count of records is null while a recorder is still writing.</summary>
internal sealed record EdfHeader(
    int SampleBytes, long? Records, double RecordSeconds, int RecordBytes, bool IsDiscontinuous, IReadOnlyList<EdfSignal> Signals)
{
    private const int BlockBytes = 256;

    // A table whose first number is 0 could start the same, but has a line end soon after.
    public static bool Begins(ByteSource source) => source.Buffered is [0xFF, ..] ? source.Buffered[1..].StartsWith("BIOSEMI"u8)
        : source.Buffered.StartsWith("0       "u8) && source.Ensure(BlockBytes)
        && !source.Buffered[..BlockBytes].Contains((byte)'\n');

    public static InputException Damaged(ByteSource source, string cause) =>
        new(source.Name, $"is a damaged EDF or BDF file: {cause}; export it again");

    public static EdfHeader Read(ByteSource source)
    {
        string Text(int at, int length) => source.Ensure(at + length) && source.Buffered.Slice(at, length) is var bytes
            ? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Trim(' ', '\0')
            : throw InputFile.CutBeforeSamples(source.Name);
        double Number(int at, int length, string what) =>
            double.TryParse(
                Text(at, length).Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && Math.Abs(value) < 1e30 ? value : throw Damaged(source, $"its {what} is not a number");

        int sampleBytes = source.Buffered[0] == 0xFF ? 3 : 2, count = (int)Number(252, 4, "count of signals");
        Limits.Check(source.Name, 1, count);
        var signals = new EdfSignal[count];
        int recordBytes = 0;
        for (int i = 0; i < count; i++)
        {
            // Each field stands for all the signals before the next field begins.
            double Field(int bytesBefore, string what) => Number(BlockBytes + (bytesBefore * count) + (8 * i), 8, what);
            double low = Field(104, "physical minimum"), storedLow = Field(120, "digital minimum");
            double gain = (Field(112, "physical maximum") - low) / (Field(128, "digital maximum") - storedLow);
            double samples = Field(216, "count of samples");
            if (samples < 1 || recordBytes + (samples * sampleBytes) > Limits.RecordBytes)
            {
                throw Damaged(source, "a data record is empty or past the limit of 32 MB");
            }

            signals[i] = new(Text(BlockBytes + (16 * i), 16), (int)samples, recordBytes, gain, low - (storedLow * gain));
            recordBytes += (int)samples * sampleBytes;
        }

        var header = new EdfHeader(
            sampleBytes, Number(236, 8, "count of records") is >= 1 and < 1e9 and var records ? (long)records : null,
            Number(244, 8, "record duration"), recordBytes, Text(192, 5) is "EDF+D" or "BDF+D", signals);
        return source.Skip(BlockBytes * (count + 1)) ? header : throw InputFile.CutBeforeSamples(source.Name);
    }
}
