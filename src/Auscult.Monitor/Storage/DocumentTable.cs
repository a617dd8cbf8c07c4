using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Auscult.Monitor.Storage;

/// <summary>Values of which the journal has one each, such as the settings, as JSON.</summary>
internal static class DocumentTable
{
    public static T? Document<T>(this Sql sql, string name, JsonTypeInfo<T> type)
        where T : class =>
        sql.Rows(row => JsonSerializer.Deserialize(row.GetString(0), type), "SELECT json FROM documents WHERE name = $1", name)
            .FirstOrDefault();

    public static void PutDocument<T>(this Sql sql, string name, T value, JsonTypeInfo<T> type) =>
        sql.Run("REPLACE INTO documents VALUES ($1, $2)", name, JsonSerializer.Serialize(value, type));
}
