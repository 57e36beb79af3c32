using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Validation;

/// <summary>A Markdown table of checks, printed as it grows. Its last column says whether the row kept to its limits.</summary>
internal sealed class Table
{
    private readonly List<string> _lines = [];

    public Table(params string[] headers)
    {
        Write([.. headers, "Check"]);
        Write([.. Enumerable.Repeat("---", headers.Length + 1)]);
    }

    public IReadOnlyList<string> Lines => _lines;

    /// <summary>What a row that passes says. It is "ok" only where the result is right.</summary>
    public string Pass { get; init; } = "ok";

    public int Misses { get; private set; }

    /// <summary>Mean ± error to two digits of the error, but to at most five decimals.</summary>
    public static string Show(Estimate estimate, double unit = 1)
    {
        double error = unit * (estimate.Error ?? 0);
        string format = $"F{Math.Clamp(1 - Math.Floor(Math.Log10(error)), 0, 5)}";
        string mean = (unit * estimate.Mean).ToString(format, null);
        return error < 5e-6 ? mean : $"{mean} ± {error.ToString(format, null)}";
    }

    public void Add(bool passed, params string[] cells) => Add(passed ? Pass : null, cells);

    /// <summary>A row that may be off, provided that the product says so.</summary>
    public void Add(bool agrees, bool isWarnedOf, params string[] cells) =>
        Add(agrees ? Pass : isWarnedOf ? "off, and warned of" : null, cells);

    /// <summary>A row with a verdict of its own; null for one that has missed.</summary>
    public void Add(string? verdict, string[] cells)
    {
        Misses += verdict is null ? 1 : 0;
        Write([.. cells, verdict ?? "**missed**"]);
    }

    private void Write(string[] cells)
    {
        _lines.Add($"| {string.Join(" | ", cells)} |");
        Console.WriteLine(_lines[^1]);
    }
}
