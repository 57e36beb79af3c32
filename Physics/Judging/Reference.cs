using OrleansThermostat.Physics.Ensembles;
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

    /// <summary>A few fermions of one species on a line, by <see cref="ExactDiagonalisation"/>.</summary>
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
    public ReferenceKind Kind => !System.IsFree && Diagonalised is null && TwoBody is not null ? ReferenceKind.TwoBody : ProfileKind;

    /// <summary>Whether the forces move the gas far from the ideal one.</summary>
    public bool HasStrongForce => Shift.IsStrong;

    /// <summary>The ten lowest energies, each as often as it is degenerate; empty unless the system was solved.</summary>
    public IReadOnlyList<double> Levels => Diagonalised?.Levels ?? TwoBody?.Levels ?? [];

    /// <summary>The estimated errors of the exact values; null where there are none. That of missing occupations is NaN.</summary>
    public Truncation? Truncation => Diagonalised?.Truncation ?? TwoBody?.Truncation;

    /// <summary>In sentences, why exact values are missing; null where none are.</summary>
    public string? WhyNotExact { get; internal init; }

    /// <summary>What others have published for this system, at any temperature. No distance is taken from it.</summary>
    public IReadOnlyList<PublishedEnergy> Published => PublishedEnergy.Of(System);

    /// <summary>The one of <see cref="Published"/> that is for this temperature, if any.</summary>
    public PublishedEnergy? PublishedHere => Published.FirstOrDefault(value => Math.Abs(value.Temperature / Temperature - 1) < 1e-4);

    internal FermionSystem System { get; }

    internal PairShift Shift { get; }

    internal ExactEnsemble? Diagonalised { get; init; }

    internal TwoFermionEnsemble? TwoBody { get; init; }

    /// <summary>What occupations and density are held against.</summary>
    internal ReferenceKind ProfileKind =>
        System.IsFree ? ReferenceKind.IdealGas
        : Diagonalised is not null ? ReferenceKind.Diagonalisation
        : HasStrongForce ? ReferenceKind.Unknown
        : ReferenceKind.NearlyIdealGas;
}
