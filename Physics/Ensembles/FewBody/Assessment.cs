using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>How much one group of states leaves open, in units of what is aimed at.</summary>
/// <param name="Group">The states.</param>
/// <param name="OfEnergies">In the energy or the free energy.</param>
/// <param name="OfAnything">In any result, the spectrum included.</param>
internal sealed record Doubt(StateGroup Group, double OfEnergies, double OfAnything);

/// <summary>The results of one system at one temperature from the levels that are solved so far, and how far they can be trusted.</summary>
/// <remarks>
/// Each group of states in turn is replaced by its extremes, and a result's error is the sum of the sizes of its changes. That also holds
/// where a level's error exceeds T, so that the ground state itself is in doubt.
/// </remarks>
internal sealed class Assessment
{
    /// <summary>The error of the energies that is aimed at, in ħω of the trap without its field.</summary>
    public const double Goal = 1e-3;

    // The sum of the errors of the reported levels that is aimed at, and what a gap among them counts as.
    private const double GoalOfLevels = 20 * Goal;
    private const double MissingLevels = 5;

    // The errors that are aimed at. Those of the energies come first, and are divided by the field's stiffening.
    private static readonly (Average Name, double Goal)[] Results =
    [
        (Average.Energy, Goal), (Average.FreeEnergy, Goal), (Average.Entropy, 10 * Goal), (Average.HeatCapacity, 30 * Goal),
        (Average.MeanSquaredRadius, Goal), (Average.AngularMomentum, 2 * Goal), (Average.Magnetisation, Goal),
    ];

    private readonly FermionSystem _system;

    public Assessment(FermionSystem system, double temperature, CouplingRange solved)
    {
        (_system, Temperature) = (system, temperature);
        StateGroup[] groups = [.. new StateGroups(system, Math.Max(FewFermions.Frozen, temperature), solved).All()];
        Level[] levels = Level.Lowest(system.Trap, groups.SelectMany(group => group.Levels));
        double complete = groups.Where(group => group.Shortfall != Shortfall.Basis).Select(group => group.Lowest)
            .Append(double.PositiveInfinity).Min();
        Spectrum = [.. levels.TakeWhile(level => level.Energy <= complete)];

        // These are the sums of the groups before each one, and after it.
        PartialEnsemble[] before = RunningSums(groups), after = RunningSums(Enumerable.Reverse(groups));
        double[] values = ValuesOf(before[^1]), errors = new double[Results.Length];
        double highest = levels.Length == Level.Reported ? levels[^1].Energy : double.PositiveInfinity;
        Doubts = new Doubt[groups.Length];
        foreach ((int index, StateGroup group) in groups.Index())
        {
            double[] changes = Changes(values, group, others: before[index] + after[groups.Length - 1 - index]);
            double[] sizes = [.. changes.Select((change, result) => change / Results[result].Goal * (result < 2 ? system.Stiffening : 1))];
            double ofSpectrum = group.Shortfall == Shortfall.Basis
                ? group.Levels.Where(level => level.Energy - level.Truncation <= highest).Sum(level => level.Truncation) / GoalOfLevels
                : group.Lowest < highest ? MissingLevels : 0;
            Doubts[index] = new(group, Math.Max(sizes[0], sizes[1]), Math.Max(sizes.Max(), ofSpectrum));
            errors = [.. errors.Zip(changes, (sum, change) => sum + change)];
        }

        Values = Results.Index().ToDictionary(at => at.Item.Name, at => new Truncated(values[at.Index], errors[at.Index]));
    }

    public double Temperature { get; }

    public IReadOnlyDictionary<Average, Truncated> Values { get; }

    /// <summary>The lowest levels, as far as none can be missing among them.</summary>
    public Level[] Spectrum { get; }

    public Doubt[] Doubts { get; }

    private static PartialEnsemble[] RunningSums(IEnumerable<StateGroup> groups)
    {
        PartialEnsemble sum = PartialEnsemble.None;
        return [sum, .. groups.Select(group => sum += group.Counted)];
    }

    private double[] Changes(double[] values, StateGroup group, PartialEnsemble others)
    {
        double[] changes = new double[values.Length];
        foreach (PartialEnsemble extreme in group.Extremes ?? [])
        {
            double[] changed = ValuesOf(others + extreme);
            changes = [.. changes.Select((change, result) => Math.Max(change, Math.Abs(changed[result] - values[result])))];
        }

        return group.Extremes is null ? Array.ConvertAll(changes, _ => double.PositiveInfinity) : changes;
    }

    /// <summary>The <see cref="Results"/> of these internal states, with the centre of mass in closed form.</summary>
    private double[] ValuesOf(PartialEnsemble internalStates)
    {
        Trap trap = _system.Trap;
        PartialEnsemble all = internalStates.WithOscillator(trap.SlowFrequency, turns: 1);
        all = trap.Dimensions == 2 ? all.WithOscillator(trap.FastFrequency, turns: -1) : all;
        double entropy = (all.Energy - all.FreeEnergy) / all.Temperature, turns = Math.Sign(trap.Rotation) * all.Turns;
        double heatCapacity = all.Variance / (all.Temperature * all.Temperature);
        return
        [
            all.Energy, all.Energy - Temperature * entropy, Temperature > 0 ? entropy : 0, Temperature > 0 ? heatCapacity : 0,
            all.SquaredRadii / _system.Fermions, turns, trap.Magnetisation(turns, all.SquaredRadii),
        ];
    }
}
