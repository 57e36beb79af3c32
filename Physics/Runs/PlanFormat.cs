using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Runs;

/// <summary>How a plan is stored: as JSON, whose numbers read back exactly.</summary>
/// <remarks>
/// The names of <see cref="StoredPlan"/> and of the records in it are a stored format. A field that is added needs a default that
/// means what plans without it did.
/// </remarks>
internal static partial class PlanFormat
{
    public static string Write(RunPlan plan)
    {
        RunSettings run = plan.Settings;
        var stored = new StoredPlan(
            run.Method.Name, run.Temperature, run.System.Dimensions, run.System.Species,
            Store(run.System.Forces.Select(force => force.OnPackets)),
            Store(plan.Cooling.LikeForces), Store(plan.Cooling.UnlikeForces), run.Thermometer, run.Numerics!, run.BurnIn!.Value,
            run.LabelWidth!.Value, run.Metropolis, run.Walk, run.Levels, Store(run.StartFermions), Store(run.StartThermometer), run.Seed,
            plan.Grids, plan.Walk, plan.DrawEvery, plan.Observables, plan.PredatesPlans, run.System.Rotation, run.FreeEnergy,
            plan.ReferenceEvery);
        return JsonSerializer.Serialize(stored, Context.Default.StoredPlan);
    }

    /// <exception cref="InvalidDataException">The text is no plan, or one that cannot run.</exception>
    public static RunPlan Read(string text)
    {
        try
        {
            StoredPlan stored = JsonSerializer.Deserialize(text, Context.Default.StoredPlan) ?? throw new JsonException();
            var settings = new RunSettings
            {
                Method = Method.Named(stored.Method),
                Temperature = stored.Temperature,
                System = new FermionSystem
                {
                    Dimensions = stored.Dimensions,
                    Species = stored.Species,
                    Forces = Array.ConvertAll(stored.Forces, force => force.ToForce()),
                    Rotation = stored.Rotation,
                },
                FreeEnergy = stored.FreeEnergy,
                Thermometer = stored.Thermometer,
                Numerics = stored.Numerics,
                BurnIn = stored.BurnIn,
                LabelWidth = stored.LabelWidth,
                Metropolis = stored.Metropolis,
                Walk = stored.Walk,
                Levels = stored.Levels,
                StartFermions = Packets(stored.StartFermions),
                StartThermometer = Packets(stored.StartThermometer),
                Seed = stored.Seed,
            };
            var cooling = new PacketHamiltonian(settings.System.Trap, Forces(stored.LikeCooling), Forces(stored.UnlikeCooling));
            var plan = new RunPlan(settings.Validated(), cooling, stored.Grids)
            {
                Walk = stored.Schedule,
                DrawEvery = stored.DrawEvery,
                ReferenceEvery = stored.ReferenceEvery,
                Observables = stored.Observables,
                PredatesPlans = stored.PredatesPlans,
            };
            return plan.PlacedObservables().Length > 0 ? plan : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or ArgumentException or KeyNotFoundException)
        {
            throw new InvalidDataException("The run's stored plan is damaged.", error);
        }
    }

    private static StoredForce[] Store(IEnumerable<IPacketForce> forces) => [.. forces.Select(StoredForce.Of)];

    private static IPacketForce[] Forces(StoredForce[] forces) => Array.ConvertAll(forces, force => force.ToPacketForce());

    private static double[][] Store(IReadOnlyList<Packet> packets) =>
        [.. packets.Select(packet => packet.Parameters(dimensions: 3).SelectMany(z => new[] { z.Real, z.Imaginary }).ToArray())];

    private static Packet[] Packets(double[][] packets) => Array.ConvertAll(packets, numbers =>
        numbers.Chunk(2).Select(pair => new Complex(pair[0], pair[^1])).ToArray() is [var alpha, var x, var y, var z]
            ? new Packet(alpha, x) { BetaY = y, BetaZ = z }
            : throw new JsonException());

    private sealed record StoredPlan(
        string Method, double Temperature, int Dimensions, IReadOnlyList<int> Species, StoredForce[] Forces, StoredForce[] LikeCooling,
        StoredForce[] UnlikeCooling, Thermometer Thermometer, NumericalSettings Numerics, double BurnIn, double LabelWidth, bool Metropolis,
        WalkSettings Walk, int? Levels, double[][] StartFermions, double[][] StartThermometer, ulong Seed, Grids Grids,
        WalkSchedule? Schedule, int? DrawEvery, IReadOnlyList<string> Observables, bool PredatesPlans, double Rotation, bool? FreeEnergy,
        int? ReferenceEvery);

    [JsonSerializable(typeof(StoredPlan))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UseStringEnumConverter = true, IgnoreReadOnlyProperties = true, RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    private sealed partial class Context : JsonSerializerContext;
}
