namespace Auscult.Sensors.Cantilevers;

/// <summary>
/// A process as versioned JSON. Every layer states all its constants, so that no default can change its meaning.
/// </summary>
internal static class ProcessFile
{
    private static readonly VersionedJson Kind =
        new("process", Version: 1, "fit one to a measured die", Remedy.FitProcess);

    public static DieProcess Read(string path) => File.Exists(path)
        ? Kind.Parse(VersionedJson.ReadText(path), path, SensorJson.Default.ProcessDocument, FromDocument)
        : throw new InputException(path, "is neither a process file nor 'paper'");

    public static string Write(DieProcess process) => VersionedJson.Write(
        new ProcessDocument(
            Kind.Format, Kind.Version, [.. process.Stack.Layers.Select(layer => layer.ToText())], process.Stack.PlateLayers,
            process.Slit, process.Handle, process.StrayPf, process.ElectrodeShare, process.QRatio, process.Fit),
        SensorJson.Default.ProcessDocument);

    private static DieProcess FromDocument(ProcessDocument stored) =>
        new(new LayerStack(Check.Items(stored.Layers, 32, "the layers").Select(Layer.Parse), stored.PlateLayers))
        {
            Slit = stored.Slit,
            Handle = stored.Handle,
            StrayPf = stored.StrayPf,
            ElectrodeShare = stored.ElectrodeShare,
            QRatio = stored.QRatio,
            Fit = stored.Fit,
        };
}

internal sealed record ProcessDocument(
    string Format, int Version, IReadOnlyList<string> Layers, int PlateLayers, Length Slit, Length Handle, double StrayPf,
    double ElectrodeShare, double QRatio, string? Fit = null);
