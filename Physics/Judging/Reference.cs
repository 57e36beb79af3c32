using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>What averages are held against. The names, in snake case, stand in the outputs.</summary>
public enum ReferenceKind
{
    /// <summary>Nothing: the ideal gas is given for orientation only.</summary>
    Unknown = 0,

    /// <summary>There is no force, so the closed forms are the truth.</summary>
    IdealGas = 1,

    /// <summary>The force is weak. The ideal gas has nearly the gas's occupations, but lacks the force's energy.</summary>
    NearlyIdealGas = 2,

    /// <summary>Up to six fermions. Only those that <see cref="ExactDiagonalisation"/> takes have occupations and a density.</summary>
    Diagonalisation = 3,

    /// <summary>Two fermions, by the equation of their distance. It gives no occupations and no density.</summary>
    TwoBody = 4,
}

/// <summary>The canonical ensemble of one system at one temperature, as far as it is known. In oscillator units.</summary>
public sealed class Reference
{
    internal Reference(FermionSystem system, FreeGas ideal, PairShift shift, double temperature) =>
        (System, Ideal, Shift, Temperature) = (system, ideal, shift, temperature);

    /// <summary>T in ħω.</summary>
    public double Temperature { get; }

    /// <summary>The same fermions without their forces.</summary>
    public FreeGas Ideal { get; }

    /// <summary>What the energy is held against.</summary>
    public ReferenceKind Kind =>
        System.IsFree || Diagonalised is not null ? ProfileKind
        : TwoBody is not null ? ReferenceKind.TwoBody
        : Few is not null ? ReferenceKind.Diagonalisation
        : ProfileKind;

    /// <summary>Whether the forces move the gas far from the ideal one.</summary>
    public bool HasStrongForce => Shift.IsStrong;

    /// <summary>Up to ten of the lowest energies, each as often as it is degenerate; empty unless the system was solved.</summary>
    public IReadOnlyList<double> Levels => [.. Spectrum.Select(level => level.Energy)];

    /// <summary>The estimated errors of the exact values; null where there are none. That of missing occupations is NaN.</summary>
    public Truncation? Truncation => Diagonalised?.Truncation ?? TwoBody?.Truncation ?? Few?.Truncation;

    /// <summary>In sentences, why exact values are missing; null where none are.</summary>
    public string? WhyNotExact { get; internal init; }

    /// <summary>What others have published for this system, at any temperature. No distance is taken from it.</summary>
    public IReadOnlyList<PublishedEnergy> Published => PublishedEnergy.Of(System);

    /// <summary>The one of <see cref="Published"/> that is for this temperature, if any.</summary>
    public PublishedEnergy? PublishedHere =>
        Published.FirstOrDefault(value => value.Temperature == Temperature || Math.Abs(value.Temperature / Temperature - 1) < 1e-4);

    internal FermionSystem System { get; }

    internal PairShift Shift { get; }

    internal ExactEnsemble? Diagonalised { get; init; }

    internal TwoFermionEnsemble? TwoBody { get; init; }

    /// <summary>From the blocks, where neither of the other solvers has an answer.</summary>
    internal FewEnsemble? Few { get; init; }

    internal IReadOnlyList<Level> Spectrum => Diagonalised?.Values.Spectrum ?? TwoBody?.Spectrum ?? Few?.Spectrum ?? [];

    /// <summary>Whether this is the ground state, which has no entropy and no heat capacity.</summary>
    internal bool IsGroundState => Temperature == 0;

    /// <summary>The temperature of its values, which is no colder than they can be told from those of the ground state.</summary>
    internal double SolvedTemperature => IsGroundState ? 0 : Math.Max(Temperature, FewFermions.Frozen);

    /// <summary>What occupations and density are held against.</summary>
    /// <remarks>The levels of a stretched trap may lie so close that the weakest force mixes them.</remarks>
    internal ReferenceKind ProfileKind =>
        System.IsFree ? ReferenceKind.IdealGas
        : Diagonalised is not null ? ReferenceKind.Diagonalisation
        : HasStrongForce || !System.Trap.IsRound ? ReferenceKind.Unknown
        : ReferenceKind.NearlyIdealGas;

    /// <summary>The same with the answer of the blocks.</summary>
    internal Reference With(FewAnswer answer) =>
        new(System, Ideal, Shift, Temperature) { Few = answer.Ensemble, WhyNotExact = answer.WhyNot };
}
