using OrleansThermostat.Physics.Compatibility;
using OrleansThermostat.Physics.Methods;

namespace OrleansThermostat.Physics.Runs;

/// <summary>Keeps out of a point's averages the records of other points, and a run that is there already.</summary>
/// <param name="settings">Those of any of the point's replicas.</param>
internal sealed class ReplicaCheck(RunSettings settings)
{
    private readonly HashSet<(ulong Seed, string Start)> _seen = [];
    private ObservableLayout? _layout;

    /// <summary>That of the admitted record with the fewest observables, which all have; null before the first.</summary>
    public RunPlan? Plan { get; private set; }

    /// <summary>Takes note of the record, unless there is a reason to refuse it.</summary>
    /// <returns>That reason, or null.</returns>
    public string? Admit(RunRecord record)
    {
        RunPlan plan = record.Plan ?? (record.Layout == _layout ? Plan! : EarlierCheckpoints.PlanOfLayout(settings, record.Layout));
        if (record.Plan is not null && Difference(plan) is { } difference)
        {
            return $"The record belongs to another point: {difference}. Reduce each point's replicas by themselves.";
        }

        // A replica that an earlier version started lacks the later observables, and then so does the point.
        if (_layout is not null && (record.Layout with { FurtherNumbers = _layout.FurtherNumbers } != _layout || !HasTheSameSums(plan)))
        {
            return "The replicas of a point must record the same observables, on the same grids.";
        }

        if (record.Plan is not null && !settings.Method.IgnoresSeed(settings) && !_seen.Add((plan.Settings.Seed, StartOf(plan.Settings))))
        {
            return $"A record with the Seed {plan.Settings.Seed} has been added before, and a second would make the errors too small. "
                + "Give each replica its own Seed, and add only its latest record.";
        }

        (Plan, _layout) = _layout?.Width <= record.Layout.Width ? (Plan, _layout) : (plan, record.Layout);
        return null;
    }

    private static string? Difference(RunPlan plan, RunSettings asked) =>
        PlanComparison.OfReplica(plan, EarlierSettings.AsBegun(plan, asked));

    private static string StartOf(RunSettings replica) =>
        string.Join(' ', replica.StartFermions.Concat(replica.StartThermometer).SelectMany(packet => packet.Parameters(3, 3)));

    // The first replica settles what the settings leave open. Whether a chain is tested is the settings' to say.
    private string? Difference(RunPlan plan) => Difference(plan, settings)
        ?? (Plan is null ? null : Difference(plan, Plan.Settings with { Metropolis = settings.Metropolis }));

    private bool HasTheSameSums(RunPlan plan) =>
        (plan.Walk, plan.Ground) == (Plan!.Walk, Plan.Ground)
        && plan.Observables.Zip(Plan.Observables).All(pair => pair.First == pair.Second);
}
