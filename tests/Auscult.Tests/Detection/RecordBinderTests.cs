using System.Text.Json;
using Auscult.Detection;
using Auscult.Features;

namespace Auscult.Tests.Detection;

public class RecordBinderTests
{
    private static object Bind(string json, Type type) => RecordBinder.Bind(JsonDocument.Parse(json).RootElement, type);

    [Theory]
    [InlineData("lung")]
    [InlineData("body")]
    public void It_reads_back_what_the_serializer_writes(string name)
    {
        string Json(ModelParts parts) => JsonSerializer.Serialize(parts, ModelJson.Default.ModelParts);
        string file = File.ReadAllText(Path.Combine(Needs.Repository, "models", $"{name}.model"));
        JsonElement model = JsonDocument.Parse(file).RootElement.GetProperty("model");

        Assert.Equal(Json(model.Deserialize(ModelJson.Default.ModelParts)),
            Json((ModelParts)RecordBinder.Bind(model, typeof(ModelParts))));
    }

    [Fact]
    public void A_member_left_out_takes_its_default() =>
        Assert.Equal(new LogMel(Bands: 12), Bind("""{"bands": 12, "type": "logmel"}""", typeof(FrontEnd)));

    [Theory]
    [InlineData("""{"type": "logmel", "bnads": 12}""", typeof(FrontEnd))]
    [InlineData("""{"type": "System.Diagnostics.Process"}""", typeof(FrontEnd))]
    [InlineData("""{"on": 0.5}""", typeof(Threshold))]
    [InlineData("""{"label": null}""", typeof(Threshold))]
    [InlineData("\"1\"", typeof(SoundMode))]
    public void Unknown_missing_and_null_members_are_errors(string json, Type type) =>
        Assert.Throws<JsonException>(() => Bind(json, type));
}
