using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>Exact values from tests/reference/traps.json, in the units of the x axis. The long validation runs use them too.</summary>
internal sealed record TrapCase(string Name, FermionSystem System, double Temperature, double Energy, double FreeEnergy)
{
    public static IReadOnlyList<TrapCase> All { get; } =
    [
        .. JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "traps.json")))!["cases"]!.AsArray()
            .Select(entry => Read(entry!)),
    ];

    public double? GroundEnergy { get; init; }

    public double? Magnetisation { get; init; }

    /// <summary>The fermions of all species in each of the lowest levels; empty where they are not known.</summary>
    public double[] InLevels { get; init; } = [];

    public RunSettings Settings => new() { Method = Method.Correlated, System = System, Temperature = Temperature / System.Stiffening };

    public static TrapCase Named(string name) => All.Single(entry => entry.Name == name);

    private static TrapCase Read(JsonNode entry)
    {
        double[] Numbers(string name) => [.. (entry[name]?.AsArray() ?? []).Select(number => (double)number!)];
        double[] omegas = Numbers("omega");
        entry["dimensions"] = omegas.Length;
        FermionSystem round = TestSystem.Read(entry);
        if (entry["thickness"] is { } thickness)
        {
            round = round with { Forces = [new SoftCoulombForce((double)entry["coulomb"]!, (double)thickness)] };
        }

        FermionSystem system = round.Stretched(omegas[1], omegas.Length > 2 ? omegas[2] : 1).InField((double?)entry["field"] ?? 0);
        return new((string)entry["case"]!, system, (double)entry["T"]!, (double)entry["energy"]!, (double)entry["free_energy"]!)
        {
            GroundEnergy = (double?)entry["ground_energy"],
            Magnetisation = (double?)entry["magnetisation"],
            InLevels = Numbers("fermions_in_level"),
        };
    }
}
