using System.Collections.Concurrent;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>What is known of the blocks at one strength of the force. A field changes that strength, by stiffening the trap.</summary>
internal sealed class SolvedCoupling
{
    private readonly IForce[] _forces;
    private readonly string _name;
    private readonly EffectiveForce _effective;
    private readonly ConcurrentDictionary<string, BlockLevel[]> _solved;
    private readonly Dictionary<Block, List<(Tier Tier, EstimatedLevel[] Levels)>> _tiers = [];
    private readonly ConcurrentDictionary<Tier, (BlockTask[] Tasks, double Seconds)> _costs = new();

    /// <param name="bare">Gives the dimensions and the forces, in the units of the trap without a field.</param>
    /// <param name="stiffening">Ω/ω.</param>
    /// <param name="solved">Diagonalisations by all that they were solved from. It takes the new ones.</param>
    public SolvedCoupling(FermionSystem bare, double stiffening, ConcurrentDictionary<string, BlockLevel[]> solved)
    {
        (Stiffening, _solved) = (stiffening, solved);
        _forces = [.. bare.Forces.Select(force => force.InTrapStifferBy(stiffening))];
        _name = StoredForce.Spell(_forces);
        _effective = new(bare.Dimensions, _forces);
    }

    public double Stiffening { get; }

    /// <summary>Why a diagonalisation has failed; null if none has.</summary>
    public string? Failure { get; private set; }

    /// <summary>The most by which any of its bases goes beyond the lowest shell of its block.</summary>
    public int MostQuanta { get; private set; }

    public IReadOnlyList<(Tier Tier, EstimatedLevel[] Levels)> TiersOf(Block block) => _tiers.GetValueOrDefault(block) ?? [];

    /// <summary>This tier of a block in its next basis, or in its first ones if it is the next to be added.</summary>
    public Tier Next(Block block, int index) =>
        new(block, index, index < TiersOf(block).Count ? TiersOf(block)[index].Tier.Rung + 1 : Tier.FirstRung(block, index));

    /// <summary>The diagonalisations that a <see cref="Next"/> tier lacks, and their cost: infinite if one cannot be done.</summary>
    public (BlockTask[] Tasks, double Seconds) CostOf(Tier tier) => _costs.GetOrAdd(tier, _ =>
    {
        BlockTask[] tasks = tier.Tasks() is { } all ? all[(tier.Rung == Tier.FirstRung(tier.Block, tier.Index) ? 0 : ^1)..] : [];
        (double Seconds, double Bytes)[] costs = [.. tasks.Select(task => _forces.Length == 0 ? (1e-6 * task.Levels, 0) : task.Cost())];
        bool fits = tasks.Length > 0 && costs.All(cost => cost.Bytes <= Workload.MostBytes);
        return (tasks, fits ? costs.Sum(cost => cost.Seconds) : double.PositiveInfinity);
    });

    /// <summary>Whether the task's levels are at hand. Those without a force always are.</summary>
    public bool Has(BlockTask task) => _forces.Length == 0 || _solved.ContainsKey(KeyOf(task));

    public void Solve(BlockTask task, BlockSolver solver)
    {
        try
        {
            _solved[KeyOf(task)] = solver.Levels(task.Block, task.Cut, task.Levels, _effective);
        }
        catch (ArithmeticException failure)
        {
            Failure = failure.Message;
        }
    }

    /// <summary>Takes a <see cref="Next"/> tier whose tasks have been tried. If one has failed, it is never asked for again.</summary>
    public void Advance(Tier tier)
    {
        BlockTask[] tasks = CostOf(tier).Tasks;
        if (!tasks.All(Has))
        {
            _costs[tier] = (tasks, double.PositiveInfinity);
            return;
        }

        MostQuanta = Math.Max(MostQuanta, 2 * (tasks[^1].Cut - tier.Block.LowestShell()));
        EstimatedLevel[] levels = tier.Levels(task => _forces.Length == 0 ? FreeLevels(task) : _solved[KeyOf(task)]);
        _tiers[tier.Block] = [.. TiersOf(tier.Block).Take(tier.Index), (tier, levels), .. TiersOf(tier.Block).Skip(tier.Index + 1)];
    }

    // By the virial theorem Σr² equals the energy.
    private static BlockLevel[] FreeLevels(BlockTask task) =>
    [
        .. (from shell in Enumerable.Range(0, task.Cut + 1)
            from energy in Enumerable.Repeat(task.Block.FreeEnergy(shell), (int)Math.Min(task.Levels, task.Block.InternalStates(shell)))
            select new BlockLevel(energy, energy)).Take(task.Levels),
    ];

    private string KeyOf(BlockTask task)
    {
        (int dimensions, int fermions, int twiceSpin, int turns) = task.Block;
        return Invariant($"{dimensions}D {fermions} {_name} 2S={twiceSpin} L={turns} cut={task.Cut} levels={task.Levels}");
    }
}
