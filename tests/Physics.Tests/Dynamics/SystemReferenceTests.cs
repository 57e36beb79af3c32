using System.Numerics;
using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Dynamics;

/// <summary>The states of reference/systems.json, whose values were computed from the definitions in 40-digit arithmetic.</summary>
public sealed class SystemReferenceTests
{
    private const double Relative = 1e-7;

    private static readonly Dictionary<string, JsonNode> States =
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "systems.json")))!.AsArray()
            .ToDictionary(entry => (string)entry!["name"]!, entry => entry!);

    public static TheoryData<string> Names => [.. States.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void State_MatchesTheReference(string name)
    {
        JsonNode state = States[name];
        var settings = new RunSettings
        {
            Method = Method.Collapse,
            Temperature = 1,
            System = TestSystem.Read(state),
            Numerics = new(Tolerance: 1e-10, (double)state["barrier"]!, (double)state["metric_shift"]!),
            StartFermions = Packets(state["packets"]!),
        };
        var probe = new Probe(settings);
        var observer = new Observer(probe.Plan, probe.Equations);
        int radius = probe.Plan.PlacedObservables().Single(placed => placed.Observable is MeanSquaredRadius).First;
        double[] values = observer.Measure(0).ToArray();

        Holds(state["oscillator_energy"], probe.Equations.OscillatorEnergy);
        Holds(state["pair_energy"], probe.Equations.PairEnergy);
        Holds(state["sum_of_squared_radii"], settings.Fermions * values[radius]);
        Assert.All(state["fermions_in_shells"]!.AsArray(), (content, shell) => Holds(
            content,
            values[ObservableLayout.FirstOccupation + shell] * settings.System.Species.Count
                * FreeGas.ShellSize(settings.System.Dimensions, shell)));
        Assert.Equal(
            Packets(state["cooling_rate"]!),
            probe.Derivative(),
            (expected, actual) => Probe.Distance(expected, actual) < Relative * Probe.Distance(expected, default));
    }

    private static void Holds(JsonNode? expected, double actual) => Assert.Equal(1, actual / (double)expected!, Relative);

    private static Packet[] Packets(JsonNode list) =>
    [
        .. from packet in list.AsArray()
           let beta = packet["beta"]!.AsArray().Select(Number).Concat([0, 0]).ToArray()
           select new Packet(Number(packet["alpha"]), beta[0]) { BetaY = beta[1], BetaZ = beta[2] },
    ];

    private static Complex Number(JsonNode? pair) => new((double)pair![0]!, (double)pair[1]!);
}
