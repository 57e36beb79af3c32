using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>Holds the sizes that the outputs give for the bias of the correlated method against exact values.</summary>
internal static class BiasChecks
{
    private const int Samples = 2_000;

    public static Table Empty() => new("System", "ω_c", "T", "ΔE", "ΔF", "Bias", "ΔS", "ΔL_z", "Bias", "ΔM", "Bias", "Marked");

    public static Table FewElectrons()
    {
        Table table = Empty();
        foreach (FieldCase entry in FieldCase.Few)
        {
            Row row = RowOf(entry, Timed.Run(entry.Settings(Method.Correlated), Samples).Averages);
            table.Add(row.IsWithinItsBias, row.IsStrongField, row.Cells);
        }

        return table;
    }

    public static Row RowOf(FieldCase entry, Averages averages)
    {
        Verdict verdict = Judge.Point(entry.Settings(Method.Correlated), averages);
        double exactEntropy = (entry.Energy - entry.FreeEnergy) / entry.Temperature;
        Miss energy = MissOf(verdict, "energy", entry.Energy, entry.Stiffening)!;
        Miss free = MissOf(verdict, "free_energy", entry.FreeEnergy, entry.Stiffening)!;
        Miss entropy = MissOf(verdict, "entropy", exactEntropy, unit: 1)!;
        Miss? momentum = MissOf(verdict, "angular_momentum", entry.AngularMomentum, unit: 1);
        Miss? moment = MissOf(verdict, "magnetisation", entry.Magnetisation, unit: 1);
        bool isWithin = new[] { energy, free, momentum, moment }.All(miss => miss?.IsWithin(entry.Accuracy) != false)
            && entropy.IsWithin(entry.Accuracy / entry.Temperature);
        string[] cells =
        [
            Benchmark.Name(entry.Bare), $"{entry.Field}", $"{entry.Temperature}", $"{energy}", $"{free}", $"{energy.Bias:G2}",
            $"{entropy}", $"{momentum}", $"{momentum?.Bias:G2}", $"{moment}", $"{moment?.Bias:G2}", Marks(verdict),
        ];
        return new(isWithin, verdict.Warnings.Any(warning => warning.Kind == WarningKind.StrongField), cells);
    }

    private static Miss? MissOf(Verdict verdict, string name, double exact, double unit) =>
        verdict.Find(name)?.Values[0] is { Measured: { } measured, Bias: { } bias }
            ? new(new(unit * measured.Mean - exact, unit * measured.Error), unit * bias)
            : null;

    private static string Marks(Verdict verdict)
    {
        (string Name, string Symbol)[] results =
            [("energy", "E"), ("free_energy", "F"), ("entropy", "S"), ("angular_momentum", "L_z"), ("magnetisation", "M")];
        return verdict.Warnings.FirstOrDefault(warning => warning.Results is null && warning.Doubts("energy")) is { } ofAll
            ? $"all: {ofAll.Kind}"
            : string.Join(", ", results.Where(result => verdict.Doubts(result.Name)).Select(result => result.Symbol));
    }

    /// <summary>A case is within its bias if every result is, given three errors and the exact value's accuracy.</summary>
    public sealed record Row(bool IsWithinItsBias, bool IsStrongField, string[] Cells);

    /// <summary>A result less its exact value, beside the bias that the outputs state.</summary>
    private sealed record Miss(Estimate Difference, double Bias)
    {
        public bool IsWithin(double accuracy) => Math.Abs(Difference.Mean) <= Bias + 3 * (Difference.Error ?? 0) + accuracy;

        public override string ToString() => Table.Show(Difference);
    }
}
