using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>What limits the knowledge of some states.</summary>
internal enum Shortfall
{
    /// <summary>They are solved, in a finite basis.</summary>
    Basis,

    /// <summary>They lie above the solved levels of their block.</summary>
    Levels,

    /// <summary>Their angular momentum is beyond the solved blocks.</summary>
    Blocks,
}

/// <summary>Internal states whose share in the averages is in doubt for one reason.</summary>
/// <param name="Shortfall">That reason.</param>
/// <param name="Counted">What the averages hold of them; nothing for states that are not solved.</param>
/// <param name="Extremes">What they may be instead; null where nothing limits that yet.</param>
/// <param name="Lowest">The lowest energy that they are solved or taken to have.</param>
/// <param name="Remedy">What would lessen the doubt.</param>
internal sealed record StateGroup(
    Shortfall Shortfall, PartialEnsemble Counted, PartialEnsemble[]? Extremes, double Lowest, Func<Refinement[]> Remedy)
{
    /// <summary>The lowest of the solved ones.</summary>
    public Level[] Levels { get; init; } = [];
}

/// <summary>Divides all internal states into groups: the solved tiers, and what is left out above them and beyond them.</summary>
/// <param name="system">Has one or two species, on a line or in a plane.</param>
/// <param name="temperature">Above 0.</param>
/// <param name="solved">The levels in its field.</param>
internal sealed class StateGroups(FermionSystem system, double temperature, CouplingRange solved)
{
    // A force squeezes the spacing of the shells, 2, and for most of their states no further than to this. The first comes down more.
    private const double LeastSpacing = 1.5;
    private const double FirstShellsDrop = 0.3;

    // The lowest levels rise and fall with L in a period of up to N, as the fermions' ring fits their angular momentum.
    private readonly int _period = Math.Max(2, system.Fermions);

    /// <summary>A sector holds one member of each multiplet with S ≥ |S_z|.</summary>
    public IEnumerable<StateGroup> All()
    {
        for (int twiceSpin = 2 * system.Species.Max() - system.Fermions; twiceSpin <= system.Fermions; twiceSpin += 2)
        {
            foreach (StateGroup group in OfSpin(new Block(system.Dimensions, system.Fermions, twiceSpin, Turns: 0)))
            {
                yield return group;
            }
        }
    }

    private IEnumerable<StateGroup> OfSpin(Block first)
    {
        List<StateGroup[]> blocks = [];
        bool IsThere(int turns) => system.Dimensions == 2 || turns < 2;
        while (IsThere(blocks.Count) && blocks.Count < Fillings.Most.Slow && OfBlock(first with { Turns = blocks.Count }) is { } groups)
        {
            blocks.Add(groups);
        }

        Refinement[] FurtherBlocks() =>
        [
            .. from turns in Enumerable.Range(blocks.Count, Math.Max(2 * _period - blocks.Count, (_period + 1) / 2)).Where(IsThere)
               let block = first with { Turns = turns }
               where turns >= Fillings.Most.Slow || (block.CutHolding(1) is not null && solved.TiersOf(block).Length == 0)
               from refinement in solved.ToImprove(block, tier: 0)
               select refinement,
        ];

        IEnumerable<StateGroup> all = blocks.SelectMany(groups => groups);
        return IsThere(blocks.Count) ? all.Append(Beyond(blocks, FurtherBlocks)) : all;
    }

    /// <summary>The free energy of a period is convex in L. Once it rises, each further period rises at least as much.</summary>
    private StateGroup Beyond(List<StateGroup[]> blocks, Func<Refinement[]> remedy)
    {
        var unlimited = new StateGroup(Shortfall.Blocks, PartialEnsemble.None, Extremes: null, double.NegativeInfinity, remedy);
        if (blocks.Count < 2 * _period)
        {
            return unlimited;
        }

        StateGroup[] Period(int back) => [.. blocks.Skip(blocks.Count - back * _period).Take(_period).SelectMany(groups => groups)];
        (StateGroup[] last, StateGroup[] before) = (Period(back: 1), Period(back: 2));
        if (last.Length == 0)
        {
            return unlimited with { Extremes = [], Lowest = double.PositiveInfinity };
        }

        // Far out only a few of a block's levels are solved, so the lowest ones show the rise more truly than the sums.
        double lowest = last.Min(group => group.Lowest);
        double rise = lowest - before.Select(group => group.Lowest).Append(double.PositiveInfinity).Min();
        PartialEnsemble most = PartialEnsemble.Sum(last.Select(group => group.Extremes!.FirstOrDefault(PartialEnsemble.None)));

        // The number of states grows with a power of L.
        double growth = (system.Fermions - 2) * Math.Log(1 + (double)_period / blocks.Count);
        double step = rise - temperature * Math.Max(0, growth);
        return step > 0
            ? unlimited with { Extremes = [most.Raised(step, _period).WithOscillator(step, _period)], Lowest = lowest }
            : unlimited;
    }

    /// <summary>Null if the block has states, and none of them is solved.</summary>
    private StateGroup[]? OfBlock(Block block)
    {
        EstimatedLevel[][] tiers = solved.TiersOf(block);
        return tiers.Length > 0 ? [.. tiers.Select((levels, tier) => OfTier(block, tier, levels)), .. Above(block, tiers)]
            : block.CutHolding(1) is null ? []
            : null;
    }

    private StateGroup OfTier(Block block, int tier, EstimatedLevel[] levels)
    {
        PartialEnsemble Shifted(int ofEnergy, int ofRadii) => PartialEnsemble.Sum(levels.Select(level => States(
            block, level.Value.Energy + ofEnergy * level.Error.Energy, level.Value.SquaredRadii + ofRadii * level.Error.SquaredRadii,
            count: 1)));

        Level[] states =
        [
            .. from level in levels.Take(Level.Reported)
               from turns in TurnsOf(block)
               let state = Level.Internal(system.Trap, level.Value.Energy, block.TwiceSpin / 2.0, turns)
               select state with { Truncation = level.Error.Energy },
        ];
        PartialEnsemble[] extremes = [Shifted(ofEnergy: -1, ofRadii: 1), Shifted(ofEnergy: 1, ofRadii: 1)];
        return new(Shortfall.Basis, Shifted(0, 0), extremes, states.Min(state => state.Energy), () => solved.ToImprove(block, tier))
        {
            Levels = states,
        };
    }

    /// <summary>The other states of a block are counted shell by shell, and each is put as low as it can plausibly be.</summary>
    private StateGroup[] Above(Block block, EstimatedLevel[][] tiers)
    {
        int known = tiers.Sum(levels => levels.Length);
        if (block.CutHolding(known + 1) is not { } firstOpen)
        {
            return [];
        }

        (BlockLevel bottom, BlockLevel top) = (tiers[0][0].Value, tiers[^1][^1].Value);
        int lowestShell = block.LowestShell(), topShell = block.CutHolding(known)!.Value;

        // A strong force can bring levels down from any shell, so at least one is taken to lie at the very top of the solved ones.
        PartialEnsemble states = States(block, top.Energy, top.SquaredRadii, count: 1);
        for (int shell = firstOpen; shell <= block.HighestCut; shell++)
        {
            double overBottom = bottom.Energy + LeastSpacing * (shell - lowestShell) - FirstShellsDrop;
            double energy = Math.Max(overBottom, top.Energy + 2 * Math.Max(0, shell - topShell - 1));
            long count = shell == firstOpen ? block.InternalStatesUpTo(shell) - known : block.InternalStates(shell);
            states += States(block, energy, top.SquaredRadii + block.FreeEnergy(shell) - block.FreeEnergy(topShell), count);
            if (energy > top.Energy + 40 * temperature)
            {
                break;
            }
        }

        double lowest = top.Energy - Math.Abs(system.Rotation) * block.Turns;
        return [new(Shortfall.Levels, PartialEnsemble.None, [states], lowest, () => solved.ToImprove(block, tiers.Length))];
    }

    private int[] TurnsOf(Block block) => system.Dimensions == 2 && block.Turns > 0 ? [block.Turns, -block.Turns] : [block.Turns];

    /// <summary>With their mirror images, and with the angular momentum counted along the field.</summary>
    private PartialEnsemble States(Block block, double energy, double squaredRadii, long count)
    {
        PartialEnsemble With(int turns)
        {
            double inField = energy - Math.Abs(system.Rotation) * turns;
            return new(temperature, inField - temperature * Math.Log(count), inField, Variance: 0, turns, squaredRadii);
        }

        return system.Dimensions == 2 && block.Turns > 0 ? With(block.Turns) + With(-block.Turns) : With(block.Turns);
    }
}
