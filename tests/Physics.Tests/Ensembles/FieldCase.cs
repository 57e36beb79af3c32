using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>Exact values from reference/field.json, in the units of the bare trap. The long validation runs use them too.</summary>
internal sealed record FieldCase(
    FermionSystem Bare, double Field, double Temperature, double Energy, double FreeEnergy, double AngularMomentum, double Magnetisation)
{
    public static IReadOnlyList<FieldCase> All { get; } =
    [
        .. from entry in JsonNode.Parse(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "field.json")))!["thermal"]!.AsArray()
           select new FieldCase(
               new()
               {
                   Dimensions = 2,
                   Species = [.. entry["species"]!.AsArray().Select(count => (int)count!)],
                   Forces = [new CoulombForce((double)entry["coulomb"]!)],
               },
               (double)entry["field"]!, (double)entry["T"]!, (double)entry["E"]!, (double)entry["F"]!, (double)entry["L_z"]!,
               (double)entry["M"]!),
    ];

    /// <summary>The unit of its settings' energies.</summary>
    public double Stiffening => Bare.InField(Field).Stiffening;

    public RunSettings Settings(Method method) =>
        new() { Method = method, System = Bare.InField(Field), Temperature = Temperature / Stiffening, FreeEnergy = true };
}
