namespace Auscult.Formats.Tables;

internal enum Quantity
{
    Time,
    Frequency,
    Decibels,
    Angle,
    Voltage,
    Other,
}

/// <summary>A unit that a table names, with its size in seconds, hertz, degrees or volts.</summary>
internal sealed record Unit(Quantity Quantity, double Size)
{
    private static readonly Dictionary<string, Unit> Known = new (Quantity Quantity, double Size, string Names)[]
    {
        (Quantity.Time, 1, "s sec secs second seconds sek"),
        (Quantity.Time, 1e-3, "ms msec millis millisecond milliseconds"),
        (Quantity.Time, 1e-6, "us µs usec micros microsecond microseconds"),
        (Quantity.Time, 1e-9, "ns nanos nanosecond nanoseconds"),
        (Quantity.Time, 60, "min minutes"),
        (Quantity.Frequency, 1, "hz hertz sa/s sps"),
        (Quantity.Frequency, 1e3, "khz ksa/s"),
        (Quantity.Decibels, 1, "db dbv dbu dbfs dbspl dbr dbv/pa decibels"),
        (Quantity.Angle, 1, "deg degree degrees °"),
        (Quantity.Angle, 180 / Math.PI, "rad radians"),
        (Quantity.Voltage, 1, "v volt volts vpp vrms"),
        (Quantity.Voltage, 1e-3, "mv millivolt millivolts mvpp"),
        (Quantity.Voltage, 1e-6, "uv µv"),
        (Quantity.Other, 1, "pa mmhg au a.u. nu counts lsb % v/pa mv/pa sequence"),
    }.SelectMany(unit => unit.Names.Split(' ').Select(name => (name, new Unit(unit.Quantity, unit.Size))))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static Unit? Named(ReadOnlySpan<char> name) =>
        Known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name.Trim(" ()[]'"), out var unit) ? unit : null;
}
