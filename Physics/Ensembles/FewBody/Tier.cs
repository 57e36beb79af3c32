using OrleansThermostat.Physics.Ensembles.Blocks;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>A level of a block, and the estimates of what its basis leaves open.</summary>
internal readonly record struct EstimatedLevel(BlockLevel Value, BlockLevel Error);

/// <summary>Levels of one block that share a basis: its lowest level, the second, the next two, the next four, and so on.</summary>
/// <remarks>So the many high levels, of which each hardly counts, can stay in a small basis while the lowest go on to large ones.</remarks>
/// <param name="Block">Whose levels they are.</param>
/// <param name="Index">Counted from 0.</param>
/// <param name="Rung">How often its basis has grown from the smallest that holds its levels.</param>
internal sealed record Tier(Block Block, int Index, int Rung)
{
    private const double LeastRemainder = 1.5;
    private const double RemainderOfOneChange = 2.5;
    private const double EarlierShare = 0.15;

    // In a plane, the first bases leave up to this share of the interaction energy to be gained.
    private const double ShareOfSwelling = 0.3;

    /// <summary>The levels in this tier and below it.</summary>
    public int End => 1 << Index;

    /// <summary>The rung at which a tier begins.</summary>
    /// <remarks>
    /// On a line a level can rest for several bases, and only then begin its slow fall. Among the many levels of a high tier, some always
    /// show that fall.
    /// </remarks>
    public static int FirstRung(Block block, int index) => block.Dimensions == 2 ? 1 : index <= 2 ? 7 : 3;

    /// <summary>The last three bases, from the smallest on; null if the largest cannot be counted. Rung 1 has only two.</summary>
    public BlockTask[]? Tasks()
    {
        List<int> cuts = [Block.CutHolding(End) ?? int.MaxValue / 2];
        while (cuts.Count <= Rung)
        {
            cuts.Add(cuts[^1] + Math.Max(1, cuts[^1] / 6));
        }

        return cuts[^1] <= Block.HighestCut ? [.. cuts.TakeLast(3).Select(cut => new BlockTask(Block, cut, End))] : null;
    }

    /// <summary>The levels in the largest basis, with errors from their changes on the way there.</summary>
    public EstimatedLevel[] Levels(Func<BlockTask, BlockLevel[]> solved)
    {
        BlockTask[] tasks = Tasks()!;
        BlockLevel[][] levels = Array.ConvertAll(tasks, task => solved(task));
        int lowestCut = Block.CutHolding(End)!.Value;

        // An error that falls with this power of the cut leaves so many times the last change. Most fall faster in the end.
        double power = Block.Dimensions == 1 ? 1.2 : 1.7;
        double least = tasks.Length > 2 ? LeastRemainder : RemainderOfOneChange;
        double Remainder(int basis) =>
            Math.Max(least, (tasks[basis].Cut - lowestCut + 2) / (power * (tasks[basis].Cut - tasks[basis - 1].Cut)));

        // A change can be small by chance, where a level turns round, so a share of the estimate before it remains.
        double Error(Func<BlockLevel[], double> part) => Enumerable.Range(1, tasks.Length - 1).Max(basis =>
            (basis == tasks.Length - 1 ? 1 : EarlierShare) * Remainder(basis) * Math.Abs(part(levels[basis]) - part(levels[basis - 1])));

        double unseen = Block.Dimensions == 2 ? FallToCome(levels[^1][0], shells: tasks[^1].Cut - lowestCut) : 0;
        return
        [
            .. from level in Enumerable.Range(End / 2, End - End / 2)
               let ofEnergy = Math.Max(unseen, Error(all => all[level].Energy))
               select new EstimatedLevel(levels[^1][level], new(ofEnergy, Error(all => all[level].SquaredRadii))),
        ];
    }

    /// <summary>How far a level may yet fall, whatever its changes so far.</summary>
    /// <remarks>
    /// Under a strong force a level can rest, or even rise, until its basis lets the cloud swell, and only then fall by many ħω. That
    /// takes about √(V/N) shells, where V is the interaction energy. The formula is an envelope of such falls, from λ = 2 to 20.
    /// </remarks>
    private double FallToCome(BlockLevel lowest, int shells)
    {
        double interaction = Math.Abs(lowest.Energy - Block.FreeEnergy(Block.LowestShell()));
        return ShareOfSwelling * interaction * Math.Exp(-shells * shells * Block.Fermions / interaction);
    }
}
