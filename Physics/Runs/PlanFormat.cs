using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Runs;

/// <summary>How a plan is stored: as JSON, whose numbers read back exactly.</summary>
internal static partial class PlanFormat
{
    public static string Write(RunPlan plan) => JsonSerializer.Serialize(Store(plan), Context.Default.StoredPlan);

    /// <param name="text">What <see cref="Write"/> gave.</param>
    /// <param name="expected">Stands for the method of its name, so that it need not be one of <see cref="Method.All"/>.</param>
    /// <exception cref="InvalidDataException">The text is no plan, or one that cannot run.</exception>
    public static RunPlan Read(string text, Method? expected = null)
    {
        try
        {
            StoredPlan stored = JsonSerializer.Deserialize(text, Context.Default.StoredPlan) ?? throw new JsonException();
            Method method = stored.Method == expected?.Name ? expected : Method.Named(stored.Method);
            RunSettings settings = SettingsOf(stored, method).Validated();
            var cooling = new PacketHamiltonian(settings.System.Trap, Forces(stored.LikeCooling), Forces(stored.UnlikeCooling));
            var plan = new RunPlan(settings, cooling, stored.Grids)
            {
                Walk = stored.Schedule,
                Ground = stored.Ground,
                DrawEvery = stored.DrawEvery,
                ReferenceEvery = stored.ReferenceEvery,
                Observables = stored.Observables,
                DefaultsFormat = stored.FormatOfItsDefaults,
            };
            return plan.PlacedObservables().Length > 0 ? plan : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or ArgumentException or KeyNotFoundException)
        {
            throw new InvalidDataException("The run's stored plan is damaged.", error);
        }
    }

    private static StoredPlan Store(RunPlan plan)
    {
        RunSettings run = plan.Settings;
        return new StoredPlan
        {
            Method = run.Method.Name,
            Temperature = run.Temperature,
            Dimensions = run.System.Dimensions,
            Species = run.System.Species,
            Forces = Store(run.System.Forces),
            Rotation = run.System.Rotation,
            Aspects = run.System.Trap.IsRound ? null : [run.System.Trap.AspectY, run.System.Trap.AspectZ],
            Thermometer = run.Thermometer,
            Numerics = run.Numerics!,
            BurnIn = run.BurnIn!.Value,
            LabelWidth = run.LabelWidth!.Value,
            Metropolis = run.Metropolis,
            FreeEnergy = run.FreeEnergy,
            Walk = run.Walk,
            Levels = run.Levels,
            Shots = run.Shots,
            StartFermions = Store(run.StartFermions),
            StartThermometer = Store(run.StartThermometer),
            Seed = run.Seed,
            LikeCooling = Store(plan.Cooling.LikeForces),
            UnlikeCooling = Store(plan.Cooling.UnlikeForces),
            Grids = plan.Grids,
            Schedule = plan.Walk,
            Ground = plan.Ground,
            DrawEvery = plan.DrawEvery,
            ReferenceEvery = plan.ReferenceEvery,
            Observables = plan.Observables,
            DefaultsFormat = plan.DefaultsFormat,
        };
    }

    private static RunSettings SettingsOf(StoredPlan stored, Method method) => new()
    {
        Method = method,
        Temperature = stored.Temperature,
        System = new FermionSystem
        {
            Trap = stored.Aspects switch
            {
                null => new Trap(stored.Dimensions, stored.Rotation),
                [> 0 and var y, > 0 and var z] => new Trap(stored.Dimensions, stored.Rotation) { AspectY = y, AspectZ = z },
                _ => throw new JsonException(),
            },
            Species = stored.Species,
            Forces = Array.ConvertAll(stored.Forces, force => force.ToForce()),
        },
        Thermometer = stored.Thermometer,
        Numerics = stored.Numerics,
        BurnIn = stored.BurnIn,
        LabelWidth = stored.LabelWidth,
        Metropolis = stored.Metropolis,
        FreeEnergy = stored.FreeEnergy,
        Walk = stored.Walk,
        Levels = stored.Levels,
        Shots = stored.Shots,
        StartFermions = Packets(stored.StartFermions),
        StartThermometer = Packets(stored.StartThermometer),
        Seed = stored.Seed,
    };

    private static StoredForce[] Store(IEnumerable<object> forces) => [.. forces.Select(StoredForce.Of)];

    private static IPacketForce[] Forces(StoredForce[] forces) => Array.ConvertAll(forces, force => force.ToPacketForce());

    private static double[][] Store(IReadOnlyList<Packet> packets) =>
    [
        .. from packet in packets
           select packet.Parameters(dimensions: 3, widths: packet.IsRound ? 1 : 3).SelectMany(z => new[] { z.Real, z.Imaginary }).ToArray(),
    ];

    private static Packet[] Packets(double[][] packets) => Array.ConvertAll(packets, numbers =>
        numbers.Chunk(2).Select(pair => new Complex(pair[0], pair[^1])).ToArray() is { Length: 4 or 6 } parameters
            ? Packet.Of(parameters.AsSpan(..^3), parameters.AsSpan(^3))
            : throw new JsonException());

    [JsonSerializable(typeof(StoredPlan))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UseStringEnumConverter = true, IgnoreReadOnlyProperties = true, RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    private sealed partial class Context : JsonSerializerContext;
}
