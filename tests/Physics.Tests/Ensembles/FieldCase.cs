using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>Exact values from tests/reference, in the units of the bare trap. The long validation runs use them too.</summary>
internal sealed record FieldCase(
    FermionSystem Bare, double Field, double Temperature, double Energy, double FreeEnergy, double AngularMomentum, double Magnetisation)
{
    /// <summary>Ideal gases, and two or three electrons.</summary>
    public static IReadOnlyList<FieldCase> All { get; } = Read("field.json");

    /// <summary>Three to six electrons, up to strong fields.</summary>
    public static IReadOnlyList<FieldCase> Few { get; } = Read("few.json");

    /// <summary>The estimated error of the exact values.</summary>
    public double Accuracy { get; init; }

    /// <summary>The unit of its settings' energies.</summary>
    public double Stiffening => Bare.InField(Field).Stiffening;

    public RunSettings Settings(Method method) =>
        new() { Method = method, System = Bare.InField(Field), Temperature = Temperature / Stiffening, FreeEnergy = true };

    private static FieldCase[] Read(string file) =>
    [
        .. from entry in JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", file)))!["thermal"]!.AsArray()
           select new FieldCase(
               new()
               {
                   Dimensions = 2,
                   Species = [.. entry["species"]!.AsArray().Select(count => (int)count!)],
                   Forces = [new CoulombForce((double)entry["coulomb"]!)],
               },
               (double)entry["field"]!, (double)entry["T"]!, (double)entry["E"]!, (double)entry["F"]!, (double)entry["L_z"]!,
               (double)entry["M"]!)
           {
               Accuracy = (double?)entry["accuracy"] ?? 0,
           },
    ];
}
