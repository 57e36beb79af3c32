using System.Numerics;
using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Dynamics;

/// <summary>An entry of reference/states.json, whose values were computed from the definitions in 60-digit arithmetic.</summary>
internal sealed class ReferenceState(JsonNode entry)
{
    public static IReadOnlyList<ReferenceState> All { get; } =
    [
        .. JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "states.json")))!.AsArray()
            .Select(node => new ReferenceState(node!)),
    ];

    public string Name => (string)entry["name"]!;

    public double Tolerance => (double)entry["tolerance"]!;

    public double Feedback => (double)Expected["dbeta"]!;

    /// <summary>dα/dt and dβ/dt of the fermions, then of the thermometer.</summary>
    public Packet[] Derivative => Packets(Expected["derivative"]!);

    public RunSettings Settings => new()
    {
        Method = Parameter("gain") > 0 ? Method.Thermometer : Method.None,
        Temperature = Parameter("T"),
        Fermions = entry["fermions"]!.AsArray().Count,
        Interaction = new PairForce(Parameter("V0"), Parameter("r0")),
        Thermometer = new() { Packets = entry["thermometer"]!.AsArray().Count, Coupling = Parameter("W0"), Gain = Parameter("gain") },
        Numerics = new NumericalSettings(Tolerance: 1e-10, Parameter("barrier"), Parameter("shift")),
        StartFermions = Packets(entry["fermions"]!),
        StartThermometer = Packets(entry["thermometer"]!),
    };

    private JsonNode Expected => entry["expected"]!;

    public static ReferenceState Named(string name) => All.Single(state => state.Name == name);

    public double Energy(string term) => (double)Expected["energies"]![term]!;

    public double[] Occupations(string key) => [.. Expected[key]!.AsArray().Select(p => (double)p!)];

    private static Packet[] Packets(JsonNode list) =>
        [.. list.AsArray().Select(packet => new Packet(Number(packet!["alpha"]!), Number(packet["beta"]!)))];

    private static Complex Number(JsonNode pair) => new((double)pair[0]!, (double)pair[1]!);

    private double Parameter(string name) => (double)entry["parameters"]![name]!;
}
