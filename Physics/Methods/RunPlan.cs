using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods;

/// <summary>A run's settings with nothing left open. It is made once and stored, and the run and its reduction read nothing else.</summary>
/// <param name="Settings">With every default filled in.</param>
/// <param name="Cooling">What moves the packets, in real time too. Mean-field values are those of this Hamiltonian.</param>
/// <param name="Grids">Of the profiles.</param>
internal sealed record RunPlan(RunSettings Settings, PacketHamiltonian Cooling, Grids Grids)
{
    /// <summary>The system's own Hamiltonian, to which a walk corrects the samples.</summary>
    public Hamiltonian Measured => Settings.System.Hamiltonian;

    /// <summary>Null for a method without walks.</summary>
    public WalkSchedule? Walk { get; init; }

    /// <summary>Null except for the ground state of a system in which a force acts.</summary>
    public GroundWalk? Ground { get; init; }

    /// <summary>The samples from one draw of positions to the next; null where its walks supply them.</summary>
    public int? DrawEvery { get; init; }

    /// <summary>The samples from one of the free energy's reference gas to the next; null without the free energy.</summary>
    public int? ReferenceEvery { get; init; }

    /// <summary>The names of what is recorded, in the order in which it stands in a sample.</summary>
    public IReadOnlyList<string> Observables { get; init; } = [];

    /// <summary>The stored format whose defaults made it.</summary>
    public int DefaultsFormat { get; init; }

    /// <param name="settings">Within their ranges.</param>
    /// <param name="defaults">Settle what they leave open.</param>
    public static RunPlan Of(RunSettings settings, Defaults defaults)
    {
        RunPlan plan = settings.Method.Plan(settings.Method.Resolve(settings, defaults), defaults);
        return plan with
        {
            Observables = [.. defaults.Recorded(settings.Method.Observables(plan).Select(observable => observable.Name))],
            DefaultsFormat = defaults.Format,
        };
    }

    /// <summary>A plan that cools with the system's own forces and draws its own positions.</summary>
    /// <param name="resolved">With every default filled in.</param>
    /// <param name="defaults">Give the grids.</param>
    /// <param name="overheating">How many times T the samples may reach.</param>
    public static RunPlan Usual(RunSettings resolved, Defaults defaults, double overheating)
    {
        Grids grids = defaults.Grids(resolved.System, resolved.Temperature, resolved.StartFermions, overheating);
        int levels = UsualObservables.HasOccupations(resolved.System) ? resolved.Levels ?? grids.Levels : 0;
        return new(resolved, resolved.System.Hamiltonian.OnPackets, grids with { Levels = levels })
        {
            DrawEvery = defaults.DrawEvery(resolved.System),
        };
    }

    /// <inheritdoc cref="RunSettings.Gives"/>
    public bool Gives(string result) => Settings.Gives(result);

    /// <summary>The plan of another replica.</summary>
    public RunPlan WithSeed(ulong seed) => this with { Settings = Settings with { Seed = seed } };

    public PlacedObservable[] PlacedObservables()
    {
        Dictionary<string, IObservable> offered = Settings.Method.Observables(this).ToDictionary(observable => observable.Name);
        List<PlacedObservable> placed = [];
        foreach (string name in Observables)
        {
            placed.Add(new(offered[name], placed is [.., var last] ? last.End : 0));
        }

        return [.. placed];
    }
}
