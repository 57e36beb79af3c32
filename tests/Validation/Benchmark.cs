using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>A published or exact energy from tests/reference.</summary>
internal sealed record Benchmark(FermionSystem System, double Temperature, double Energy, double Error, bool IsGroundState, string Source)
{
    public static IReadOnlyList<Benchmark> All { get; } = Read("benchmarks.json");

    public static IReadOnlyList<Benchmark> Strong { get; } = Read("strong.json");

    public double? SumOfSquaredRadii { get; private init; }

    public double? HeatCapacity { get; private init; }

    /// <summary>Of all species, from the lowest shell; mostly empty.</summary>
    public double[] FermionsInShell { get; private init; } = [];

    public RunSettings Settings => new() { Method = Method.Correlated, Temperature = Temperature, System = System };

    public string Shown => (Error > 0 ? $"{Energy} ± {Error}" : $"{Energy}") + (IsGroundState ? ", ground" : "");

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

    private static Benchmark[] Read(string file) =>
    [
        .. from entry in JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", file)))!["cases"]!.AsArray()
           select new Benchmark(
               TestSystem.Read(entry), (double)entry["T"]!, (double)(entry["energy"] ?? entry["ground_energy"])!,
               (double?)entry["error"] ?? 0, IsGroundState: entry["energy"] is null, (string)entry["source"]!)
           {
               SumOfSquaredRadii = (double?)entry["sum_of_squared_radii"],
               HeatCapacity = (double?)entry["heat_capacity"],
               FermionsInShell = [.. (entry["fermions_in_shell"]?.AsArray() ?? []).Select(fermions => (double)fermions!)],
           },
    ];
}
