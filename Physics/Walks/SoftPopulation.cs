using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Runs one diffusion Monte Carlo walk, which finds how much weight a mean-field state gains from correlations.</summary>
/// <remarks>
/// <para>
/// A thermal sample is a state Φ of Slater determinants that has been evolved, within that form, from the imaginary time 0 to τ.
/// Exact evolution would have given Φ·exp U·f instead. The Jastrow factor exp U is known, and Ψ = Φ·exp U guides the walk. The rest, f,
/// is taken to be real (a fixed phase). Then f(x) is the mean weight of a walker that starts at x and walks back from τ to 0.
/// The walk estimates the ratio of the two states' squared norms:
/// <code>R = ⟨exp(2U) f²⟩ over |Φ|²</code>
/// A squared weight would overestimate f². So two independent walkers start at each x, and this pair has the product of their weights.
/// </para>
/// <list type="number">
/// <item><see cref="Start"/> takes positions that were drawn from |Φ|².</item>
/// <item><see cref="ContinueStart"/> anneals them to |Ψ|², which gives R its exp 2U, and then splits each into a pair.</item>
/// <item><see cref="Step"/> moves, weighs and resamples the pairs. R is the product of the mean weights of all stages and steps.</item>
/// <item><see cref="Finish"/> gives each start its descendants' weight, so that the starts sample |Ψf|² (forward walking).</item>
/// </list>
/// <para>
/// The occupations of the trap's shells are not diagonal in x: they also need f at an x′ where one fermion stands elsewhere. So in a
/// walk that measures them each walker has a twin, which starts at x′ and takes the same random numbers. Their weights then differ by
/// little noise.
/// </para>
/// </remarks>
/// <typeparam name="T">A SIMD vector holds one number of several pairs, one in each lane. Those pairs are a group.</typeparam>
/// <typeparam name="TSpace">The space fixes the number of dimensions at compile time.</typeparam>
internal sealed unsafe class SoftPopulation<T, TSpace> : Workspace, IPopulation
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    // A time that is a whole number of steps must not lose one of them to rounding.
    private const double Rounding = 1e-9;

    private readonly SoftGuide<T, TSpace> _guide;
    private readonly PairTables _tables;
    private readonly SoftStep<T, TSpace> _step;
    private readonly WeightedWalkers<T> _pairs;
    private readonly Annealing<T, TSpace> _annealing;
    private readonly bool _startsStayAsDrawn;

    // Twins go along for only this many steps, since their weights grow noisy as they part from their walkers.
    // What the later steps would add to f(x′)/f(x) is left out, which is a bias of the occupations.
    private readonly int _twinSteps;

    // Each group has a generator for its moves, and each pair its share of Clipped in the present step.
    private readonly RandomLanes<T>* _noise;
    private readonly T* _clippedInStep;

    // Both are null in a walk that only gives R, and the first without occupations. The starts are the annealed positions.
    private readonly ShellEstimator<T, TSpace>? _shells;
    private readonly Configurations? _starts;

    private RandomStream _random;
    private int _steps;
    private int _splitGroups;

    // The twins of pair p have the fermion p + this offset elsewhere, counted round, so that all fermions get an even share.
    private int _movedFermionOffset;

    /// <param name="guide">The guide is shared with the sample's other walks. The caller moves its determinants in time.</param>
    /// <param name="tables">The tables give the Jastrow factor of each step. Its range shrinks towards the time 0.</param>
    /// <param name="schedule">The schedule must have its <see cref="WalkSchedule.Soft"/>.</param>
    /// <param name="measures">True gives positions and occupations besides R, through <see cref="Finish"/>.</param>
    public SoftPopulation(SoftGuide<T, TSpace> guide, PairTables tables, WalkSchedule schedule, bool measures)
    {
        SoftWalk walk = schedule.Soft!;
        bool hasTwins = measures && walk.Shells > 0;
        (_guide, _tables) = (guide, tables);
        _step = new SoftStep<T, TSpace>(guide, schedule.Step);
        _pairs = new WeightedWalkers<T>(schedule.Pairs, SoftWalkerPair<T>.Length(guide.Coordinates, hasTwins));
        _annealing = new Annealing<T, TSpace>(guide, _step, _pairs, walk.Stages, walk.Moves);
        _startsStayAsDrawn = walk.Moves == 0;
        _noise = New<RandomLanes<T>>(_pairs.Groups);
        _clippedInStep = New<T>(_pairs.Groups);
        _starts = measures ? new Configurations(guide.Packets.Species, schedule.Pairs) : null;
        if (hasTwins)
        {
            _twinSteps = (int)(walk.TwinTime / schedule.Step + Rounding);
            _shells = new ShellEstimator<T, TSpace>(guide, walk, schedule.Pairs);
        }
    }

    /// <summary>This is ln R so far.</summary>
    public double LogWeight => _pairs.LogWeight;

    /// <summary>A step bounds a walker's gain of weight near the nodes of Ψ. This is what that has taken from ln R so far.</summary>
    public double Clipped { get; private set; }

    /// <summary>Begins a walk of this many steps, with one walker at each drawn position.</summary>
    public void Start(Configurations drawn, RandomStream random, int steps)
    {
        (_random, _steps) = (random, steps);
        (_splitGroups, Clipped) = (0, 0);
        _guide.Tables = _tables.At(steps);
        _pairs.Start(drawn);
        for (int group = 0; group < _pairs.Groups; group++)
        {
            _noise[group] = RandomLanes<T>.From(ref _random);
            SoftWalker<T> walker = PairsOf(group).Walker(0);
            *walker.Sign = DrawSign(walker, ref _noise[group]);
            *walker.Age = 0;
        }

        _annealing.Start();
    }

    /// <summary>Anneals by one stage, or else splits one group. The pieces are small so that the caller can pause between them.</summary>
    /// <returns>The result is false once the walk is ready for its first step.</returns>
    public bool ContinueStart()
    {
        if (!_annealing.IsFinished)
        {
            _annealing.Advance(ref _random, _noise);
            return true;
        }

        if (_splitGroups == 0)
        {
            PrepareSplit();
        }

        if (_splitGroups < _pairs.Groups)
        {
            Split(_splitGroups++);
            return true;
        }

        if (_starts is not null)
        {
            _pairs.CopyPositionsTo(_starts);
        }

        return false;
    }

    /// <summary>Takes every pair one step back in time, and resamples the pairs if their weights have spread.</summary>
    /// <param name="stepsLeft">The count includes this step.</param>
    /// <param name="guideIsNew">False says that the determinants are those of the step before. The first step needs true.</param>
    [MethodImpl(Jit.Loop)]
    public void Step(int stepsLeft, bool guideIsNew)
    {
        _guide.Tables = _tables.At(stepsLeft);
        guideIsNew |= _guide.Tables != _tables.At(stepsLeft + 1);
        bool withTwins = _steps - stepsLeft < _twinSteps;
        bool isLast = stepsLeft == 1;
        for (int group = 0; group < _pairs.Groups; group++)
        {
            SoftWalkerPair<T> pair = PairsOf(group);

            // Twins do not enter R, so what is clipped from them is dropped.
            T logFactor = default, clipped = default, clippedOfTwins = default;
            for (int partner = 0; partner < SoftWalkerPair<T>.Partners; partner++)
            {
                _step.DrawNoise(ref _noise[group]);
                T ofWalker = _step.StepBack(pair.Walker(partner), guideIsNew, isLast, ref clipped);
                logFactor += ofWalker;
                if (withTwins)
                {
                    T ofTwin = _step.StepBack(pair.Twin(partner), guideIsNew, isLast, ref clippedOfTwins);
                    *pair.TwinExcess(partner) += ofTwin - ofWalker;
                }
            }

            _pairs.Reweight(group, logFactor);
            _clippedInStep[group] = clipped;
        }

        Clipped += _pairs.WeightedMean((double*)_clippedInStep);
        _pairs.Normalise(ref _random);
    }

    /// <summary>Gives the weighted starts and the occupations, after the last step of a walk that measures.</summary>
    /// <param name="drawn">These positions go unused, since the annealed ones have taken their place.</param>
    public WalkedState Finish(Configurations drawn)
    {
        _pairs.Weigh(_starts!, mean: Math.Exp(WalkWeight.Bounded(LogWeight)));
        if (_shells is null)
        {
            return new(_starts!, LogWeight);
        }

        _shells.Clear();
        for (int pair = 0; pair < _pairs.Count; pair++)
        {
            // With the pair's weight, which estimates f(x)², this product of independent factors estimates (f(x′) − f(x))².
            // That gives the f(x)f(x′) of an occupation, as ½[f(x)² + f(x′)²] − ½(f(x′) − f(x))².
            double squaredChange = RelativeGainOfTwin(pair, partner: 0) * RelativeGainOfTwin(pair, partner: 1);
            _shells.Add(pair, _pairs.Origins[pair], _pairs.Weights[pair], squaredChange);
        }

        // Starts that still sample |Φ|² also give Φ's own occupations, as a control variate for their noise.
        double[]? uncorrected = _startsStayAsDrawn ? _shells.Uncorrected : null;
        return new(_starts!, LogWeight) { Shells = _shells.Contents, UncorrectedShells = uncorrected };
    }

    // For two species of equal count the guide has Φ(x↑, x↓) ± Φ(x↓, x↑) in place of Φ, and a pair keeps one sign throughout.
    // Each sign's chance is in proportion to the square of its combination at the walker's positions, so no weight changes.
    // Each combination is nearer to a definite spin, and so has a better phase. H and the results are the same under the swap.
    private T DrawSign(SoftWalker<T> walker, ref RandomLanes<T> noise)
    {
        if (_guide.Swapped is not { } swapped)
        {
            return 0;
        }

        T isOdd = noise.Uniform() > swapped.ChanceOfEven(walker.Positions);
        return T.Select(isOdd, -1, 1);
    }

    // Descent counts from the annealed positions, and no longer from the drawn ones.
    private void PrepareSplit()
    {
        _pairs.MarkOrigins();
        int fermions = _guide.Coordinates / TSpace.Dimensions;
        _movedFermionOffset = (int)(_random.Bits() % (ulong)fermions);
        _shells?.Prepare();
    }

    // Gives each annealed walker of a group its partner and, in a walk that measures, gives both their twins.
    private void Split(int group)
    {
        SoftWalkerPair<T> pair = PairsOf(group);
        SoftWalker<T> walker = pair.Walker(0);
        walker.CopyTo(pair.Walker(1));
        if (_shells is null)
        {
            return;
        }

        SoftWalker<T> twin = pair.Twin(0);
        walker.CopyTo(twin);

        // The estimator reads the matrices that this evaluation leaves in the guide. It measures at x, and then moves the twin to x′.
        _step.Evaluate(walker, power: 1);
        _shells.Measure(group, _movedFermionOffset, twin.Positions, ref _noise[group]);
        _step.Evaluate(twin, power: 1);
        twin.CopyTo(pair.Twin(1));
        *pair.TwinExcess(0) = *pair.TwinExcess(1) = default;
    }

    // This is the twin's weight over its walker's, less 1.
    private double RelativeGainOfTwin(int pair, int partner)
    {
        (int group, int lane) = Math.DivRem(pair, T.Count);
        var excesses = (double*)PairsOf(group).TwinExcess(partner);
        return Math.Exp(excesses[lane]) - 1;
    }

    [MethodImpl(Jit.Inline)]
    private SoftWalkerPair<T> PairsOf(int group) => new(_pairs.Group(group), _guide.Coordinates);
}
