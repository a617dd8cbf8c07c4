using Auscult.Detection;

namespace Auscult.Device;

/// <summary>A detector as a C99 library for a microcontroller: integers only, no heap, no operating system.</summary>
/// <example><c>FirmwareLibrary.For(Model.Lung).WriteTo("firmware/auscult");</c></example>
public sealed partial class FirmwareLibrary
{
    /// <summary>The stack that is allowed for in <see cref="RamBytes"/>.</summary>
    internal const int StackBytes = 1024;

    private const int LinkStateBytes = 280;

    internal FirmwareLibrary(FirmwareSource source)
    {
        (Name, SampleRateHz, Channels) = (source.Name, source.SampleRateHz, source.Channels);
        FlashBytes = source.FlashBytes;
        RamBytes = source.StateBytes + LinkStateBytes + StackBytes;
        Files = source.Files();
    }

    /// <summary>What the device calls itself on the link.</summary>
    public string Name { get; }

    /// <summary>The rate at which each channel must be sampled.</summary>
    public int SampleRateHz { get; }

    /// <summary>Samples in a frame.</summary>
    public int Channels { get; }

    /// <summary>Constants, counted exactly, and code as GCC makes it for a Cortex-M3 at -O2, rounded up.</summary>
    public int FlashBytes { get; }

    /// <summary>The detector's state, the link's state and the stack, rounded up.</summary>
    public int RamBytes { get; }

    /// <summary>The text of every file, by its path inside the library's folder.</summary>
    public IReadOnlyDictionary<string, string> Files { get; }

    /// <summary>Puts a model into fixed point. A network gets int8 weights, scaled by the ranges that its file holds.</summary>
    /// <exception cref="InputException">The chip has no counterpart of the model's features or classifier.</exception>
    /// <exception cref="ArgumentException">An option does not suit the model.</exception>
    public static FirmwareLibrary For(Model model, FirmwareOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(ModelExport.Source(model, options ?? new()));
    }

    /// <summary>Writes the files, making the folder if need be. Files of an earlier export are replaced, or removed.</summary>
    /// <exception cref="InputException">The folder cannot be written, or holds a different file of the same name.</exception>
    public void WriteTo(string folder)
    {
        if (File.Exists(folder))
        {
            throw new InputException(folder, "is a file; name a folder for the C library");
        }

        bool exportedBefore = File.Exists(Path.Combine(folder, "auscult_model.h"));
        if (!exportedBefore && Files.Keys.FirstOrDefault(name => File.Exists(Path.Combine(folder, name))) is { } taken)
        {
            throw new InputException(folder, $"holds a {taken} that Auscult did not write; name a folder of its own");
        }

        foreach ((string name, string text) in Files.OrderBy(file => file.Key != "auscult_model.h"))
        {
            AtomicFile.WriteText(Path.Combine(folder, name), text);
        }

        // Sources left by another kind of model would define the same functions twice.
        foreach (string resource in typeof(FirmwareLibrary).Assembly.GetManifestResourceNames())
        {
            if (exportedBefore && resource.Split('/', '\\') is ["firmware", not "examples", var name] && !Files.ContainsKey(name))
            {
                File.Delete(Path.Combine(folder, name));
            }
        }
    }
}
