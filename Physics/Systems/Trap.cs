using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Systems;

/// <summary>The harmonic trap with its magnetic field, and the levels of one fermion in it.</summary>
/// <remarks>
/// <para>
/// A trap is round, or stretched: its axes then have different frequencies. A field of cyclotron frequency ω_c raises each by the factor
/// 1/√(1 − ν²). A run works in the oscillator units of Ω, the geometric mean of the raised frequencies ω_e. In those units
/// </para>
/// <code>h = Σ_e (p_e² + ω_e² x_e²)/2 − νL,    L = ω_x x p_y − ω_y y p_x,    ν = ω_c/(ω_x + ω_y)</code>
/// <para>In a round trap L is L_z. In a stretched one this is the gauge in which the ground state is a product of two Gaussians.</para>
/// </remarks>
/// <param name="Dimensions">1, 2 or 3.</param>
/// <param name="Rotation">ν; 0 without a field.</param>
internal sealed record Trap(int Dimensions, double Rotation = 0)
{
    /// <summary>ω_y/ω_x.</summary>
    public double AspectY { get; init; } = 1;

    /// <summary>ω_z/ω_x.</summary>
    public double AspectZ { get; init; } = 1;

    public bool IsRound => AspectY == 1 && AspectZ == 1;

    /// <summary>The highest frequency over the lowest.</summary>
    public double Aspect => Frequencies.Max() / Frequencies.Min();

    /// <summary>The α that a packet has: one for all axes of a round trap, and else one for each.</summary>
    public int Widths => IsRound ? 1 : Dimensions;

    /// <summary>ω_e of each of the <see cref="Widths"/>.</summary>
    public double[] Frequencies => [.. Aspects.Take(Widths).Select(aspect => aspect / MeanAspect)];

    public bool HasField => Rotation != 0;

    /// <summary>The geometric mean of the axes' frequencies over that of the x axis.</summary>
    public double MeanAspect => Dimensions == 2 ? Math.Sqrt(AspectY) : Math.Cbrt(AspectY * AspectZ);

    /// <summary>The factor by which the field raises each frequency.</summary>
    public double StiffeningByField => 1 / Math.Sqrt(1 - Rotation * Rotation);

    /// <summary>Ω/ω, where ω is the frequency of the x axis without the field.</summary>
    public double Stiffening => MeanAspect * StiffeningByField;

    /// <summary>|ω_c| over the mean of ω_x and ω_y, as those are without the field.</summary>
    public double Cyclotron => 2 * Math.Abs(Rotation) * StiffeningByField;

    /// <summary>ω_c/2Ω, with its sign.</summary>
    public double Larmor => Rotation * MeanInThePlane;

    /// <summary>The frequencies of the normal modes: those of the axes, or in a field the slow and the fast one.</summary>
    public double[] Modes => HasField ? [SlowFrequency, FastFrequency] : [.. Aspects.Select(aspect => aspect / MeanAspect)];

    /// <summary>The frequency of the slowest mode, which is the spacing of the lowest levels.</summary>
    public double SlowFrequency => HasField ? MeanInThePlane - Splitting : Frequencies.Min();

    public double FastFrequency => HasField ? MeanInThePlane + Splitting : Frequencies.Max();

    /// <summary>The energy of the lowest level.</summary>
    public double ZeroPoint => 0.5 * Aspects.Sum() / MeanAspect;

    private IEnumerable<double> Aspects => new[] { 1, AspectY, AspectZ }.Take(Dimensions);

    private double MeanInThePlane => 0.5 * (1 + AspectY) / MeanAspect;

    private double Splitting => IsRound ? Math.Abs(Rotation) : double.Hypot(0.5 * (1 - AspectY) / MeanAspect, Rotation);

    /// <summary>This trap, which has no field yet, in one with this ω_c/ω.</summary>
    public Trap InField(double cyclotron) => this with { Rotation = cyclotron / double.Hypot(1 + AspectY, cyclotron) };

    /// <summary>The terms in which this trap's packets feel these forces.</summary>
    public IPacketForce[] OnPackets(IEnumerable<IForce> forces) => [.. forces.SelectMany(force => force.OnPackets(Dimensions, Widths))];

    /// <summary>The orbital magnetisation M = ½⟨L_z⟩ − ¼ω_c⟨Σr²⟩, with the L_z of the symmetric gauge.</summary>
    public double Magnetisation(double angularMomentum, double squaredRadii) => 0.5 * (angularMomentum - Larmor * squaredRadii);

    /// <summary>The L_z of the symmetric gauge: the one that gives M = −∂h/∂ω_c = (L − ν Σ ω_e² x_e²)/(ω_x + ω_y).</summary>
    /// <param name="turns">⟨L⟩.</param>
    /// <param name="x">⟨Σx²⟩.</param>
    /// <param name="y">⟨Σy²⟩.</param>
    public double AngularMomentum(double turns, double x, double y) =>
        (turns - Rotation * (x / AspectY + y * AspectY)) / MeanInThePlane + Larmor * (x + y);

    /// <summary>The share of a mode's quantum that lies on an axis. In a field the slow mode leans to the softer one.</summary>
    public double ShareOfMode(int axis, int mode) => HasField
        ? 0.5 + (axis == mode ? 0.25 : -0.25) * (Frequencies[^1] - Frequencies[0]) / (0.5 * (FastFrequency - SlowFrequency))
        : axis == mode ? 1 : 0;

    /// <summary>The states with this many quanta, which a field splits. In a stretched trap each level counts as a shell.</summary>
    public int ShellSize(int shell) => !IsRound ? 1 : Dimensions switch
    {
        1 => 1,
        2 => shell + 1,
        _ => (shell + 1) * (shell + 2) / 2,
    };

    /// <summary>The highest shell that this many fermions of one species reach in their ground state without the field.</summary>
    public int FermiShell(int count)
    {
        int shell = 0;
        while ((count -= ShellSize(shell)) > 0)
        {
            shell++;
        }

        return shell;
    }

    /// <summary>The single levels of one fermion by rising energy, without end.</summary>
    /// <remarks>Without a field their order follows from the aspects alone, so that no rounding of a root can change it.</remarks>
    public IEnumerable<OneBodyLevel> Levels() => HasField
        ? OneBodyLevel.Of(Modes)
        : OneBodyLevel.Of([.. Aspects]).Select(level => level with { Excitation = level.Excitation / MeanAspect });

    /// <summary>The ground energy of this many free fermions of one species.</summary>
    public double GroundEnergy(int count) =>
        !IsRound ? Levels().Take(count).Sum(level => ZeroPoint + level.Excitation)
        : HasField ? LevelsInField(count).Sum()
        : EnergyOfLowestShells(count);

    /// <summary>The lowest of the levels 1 + n₊ + n₋ − ν(n₊ − n₋) of one fermion in a round trap in a plane, ascending.</summary>
    public double[] LevelsInField(int count) =>
    [
        .. (from plus in Enumerable.Range(0, count)
            from minus in Enumerable.Range(0, count)
            select 1 + plus + minus - Rotation * (plus - minus)).Order().Take(count),
    ];

    private double EnergyOfLowestShells(int count)
    {
        double energy = 0.5 * Dimensions * count;
        for (int shell = 0; count > 0; count -= ShellSize(shell++))
        {
            energy += shell * Math.Min(count, ShellSize(shell));
        }

        return energy;
    }
}
