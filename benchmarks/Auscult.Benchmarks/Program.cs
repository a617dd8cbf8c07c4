using Auscult.Benchmarks;
using Auscult.Reports;

var all = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
if (args.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine(
        $"Name any of these, or none to run all: {string.Join(", ", all.Select(benchmark => benchmark.Name))}");
    return 2;
}

foreach (IBenchmark benchmark in all.Where(benchmark => args is [] || args.Contains(benchmark.Name)))
{
    var table = new ResultTable(benchmark.Name, "value:0.###", "unit", "target");
    foreach (Figure figure in benchmark.Run())
    {
        table.Add(figure.What, figure.Value, figure.Unit, figure.Target);
    }

    table.WriteText(Console.Out);
    Console.WriteLine();
}

return 0;
