using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests;

namespace OrleansThermostat.Validation;

/// <summary>A published or exact energy from reference/benchmarks.json.</summary>
internal sealed record Benchmark(FermionSystem System, double Temperature, double Energy, double Error, bool IsGroundState, string Source)
{
    public static IReadOnlyList<Benchmark> All { get; } =
    [
        .. from entry in JsonNode.Parse(File.ReadAllText(FilePath))!["cases"]!.AsArray()
           select new Benchmark(
               TestSystem.Read(entry), (double)entry["T"]!, (double)(entry["energy"] ?? entry["ground_energy"])!,
               (double?)entry["error"] ?? 0, IsGroundState: entry["energy"] is null, (string)entry["source"]!)
           {
               SumOfSquaredRadii = (double?)entry["sum_of_squared_radii"],
           },
    ];

    public double? SumOfSquaredRadii { get; private init; }

    public string Shown => (Error > 0 ? $"{Energy} ± {Error}" : $"{Energy}") + (IsGroundState ? ", ground" : "");

    private static string FilePath => Path.Combine(AppContext.BaseDirectory, "reference", "benchmarks.json");

    public static string Name(FermionSystem system) => string.Join(
        ", ",
        [
            $"{system.Dimensions}D",
            string.Join(" + ", system.Species),
            .. system.Forces.Select(force => force switch
            {
                CoulombForce coulomb => $"λ = {coulomb.Strength}",
                ContactForce contact => $"g = {contact.Strength}",
                GaussianForce gaussian => $"V₀ = {gaussian.Strength}, r₀ = {gaussian.Range:0.##}",
                _ => $"{force}",
            }),
        ]);

    /// <summary>Whether an energy is within an allowance and three joint errors.</summary>
    public bool Holds(Estimate energy, double allowance) =>
        Math.Abs(energy.Mean - Energy) <= allowance + 3 * double.Hypot(Error, energy.Error ?? 0);
}
