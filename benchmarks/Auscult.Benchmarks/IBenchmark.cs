namespace Auscult.Benchmarks;

/// <summary>One measured figure, with the target that it is held to, if any.</summary>
internal sealed record Figure(string What, double Value, string Unit, string Target = "");

/// <summary>A group of figures. Every class that implements this is found and run.</summary>
internal interface IBenchmark
{
    /// <summary>One word that selects it on the command line.</summary>
    string Name { get; }

    IEnumerable<Figure> Run();
}
