using System.Text.Json;
using OrleansThermostat.Physics.Dynamics;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>A row of reference/thermal.json: canonical averages from an independent diagonalisation with 28 or 40 quanta.</summary>
internal sealed record ThermalReference(
    int Fermions, double V0, double R0, double T, double GroundEnergy, double Energy, double HeatCapacity, double[] Occupations)
{
    private static readonly JsonSerializerOptions Names =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, PropertyNameCaseInsensitive = true };

    public static ThermalReference[] Rows { get; } = JsonSerializer.Deserialize<ThermalReference[]>(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "thermal.json")), Names)!;

    /// <summary>Ground states from the data of arXiv:2304.04725 (20 modes), by its coupling g.</summary>
    public static (int Fermions, double Coupling, double Energy)[] PublishedGroundStates { get; } =
        [(2, 1, 2.067054), (2, 5, 2.267812), (4, 1, 8.405729), (4, 5, 9.726570), (4, -2, 7.073104)];

    public PairForce Force => new(V0, R0);

    /// <summary>What the collapse thermostat may miss by in p_n and, as a share, in energy: its cooling is a mean field.</summary>
    public (double Occupation, double Energy) MeanFieldLimit => Math.Abs(V0) < 2 ? (0.005, 0.006) : (0.02, 0.02);

    /// <summary>The force of <see cref="PublishedGroundStates"/>: a Gaussian of area g and variance 1/4.</summary>
    public static PairForce PublishedForce(double coupling) => new(coupling * Math.Sqrt(2 / Math.PI), Math.Sqrt(0.5));
}
