using Auscult.Formats;

namespace Auscult.Monitor.Storage;

/// <summary>A sound that the user made on request, to teach a model.</summary>
internal sealed record Take(long Id, string Label, DateTimeOffset Time);

internal static class TakeTable
{
    public static void AddTake(this Sql sql, string label, DateTimeOffset time, float[] samples) => sql.Run(
        "INSERT INTO takes (label, time_ms, wav) VALUES ($1, $2, $3)",
        label, time, StoredSound.Encode(samples, WavEncoding.Float));

    public static List<Take> Takes(this Sql sql) =>
        sql.Rows(
            row => new Take(row.GetInt64(0), row.GetString(1), row.Time(2)), "SELECT id, label, time_ms FROM takes ORDER BY id");

    public static byte[]? TakeWav(this Sql sql, long id) =>
        sql.Rows(row => row.Bytes(0), "SELECT wav FROM takes WHERE id = $1", id).FirstOrDefault();

    public static bool DeleteTake(this Sql sql, long id) => sql.Run("DELETE FROM takes WHERE id = $1", id) > 0;
}
