namespace OrleansThermostat.Physics.Judging;

/// <summary>One number N of spin-½ fermions whose spins may turn: all of its spin sectors together, in oscillator units.</summary>
/// <remarks>A value has no measured part until every sector that it rests on has a free energy.</remarks>
public sealed class SpinTotal
{
    internal SpinTotal(SpinFamily family) => Family = family;

    /// <summary>N.</summary>
    public int Fermions { get; internal init; }

    /// <summary>T in ħω.</summary>
    public double Temperature { get; internal init; }

    /// <summary>From the least polarised on.</summary>
    public IReadOnlyList<SpinSector> Sectors { get; internal init; } = [];

    /// <summary>The mean energy. Like all values here, it includes the Zeeman energy.</summary>
    public Quantity Energy { get; internal init; }

    /// <summary>F = −T ln Z.</summary>
    public Quantity FreeEnergy { get; internal init; }

    /// <summary>In k_B.</summary>
    public Quantity Entropy { get; internal init; }

    /// <summary>F(N) − F(N − 1); null without that neighbour. The empty trap has F = 0.</summary>
    public Quantity? ChemicalPotential { get; internal init; }

    /// <summary>F(N + 1) − 2F(N) + F(N − 1); null without both neighbours.</summary>
    public Quantity? AdditionEnergy { get; internal init; }

    /// <summary>The energy less that of the ideal gas in the same trap and field.</summary>
    public Quantity InteractionEnergy => Energy.BeyondIdeal();

    /// <summary>The chemical potential less that of the ideal gas; null without it.</summary>
    public Quantity? SeparationEnergy => ChemicalPotential?.BeyondIdeal();

    /// <summary>−∂F/∂ħω_c, with the share of the spins; null without a magnetic field.</summary>
    public Quantity? Magnetisation { get; internal init; }

    /// <summary>At T = 0, the ground state's total spin; null where that is undecided, and at any other temperature.</summary>
    public double? Spin { get; internal init; }

    /// <summary>
    /// Those of its sectors that may have a probability above 1 %, those of the neighbours that its differences rest on, and its own.
    /// </summary>
    public IReadOnlyList<Warning> Warnings { get; internal set; } = [];

    internal SpinFamily Family { get; }

    /// <summary>Null unless every sector has an exact spectrum.</summary>
    internal GroundStateLabels? GroundState { get; init; }

    /// <summary>Why exact values are missing although every sector has them; null where none are.</summary>
    internal string? WhyNotExact { get; init; }

    /// <summary>Whether a warning says that a result may be off beyond its error. A difference also rests on the neighbours.</summary>
    /// <param name="name">As in results.json, such as "energy", "addition_energy" or "probability".</param>
    public bool Doubts(string name) => Warnings.Any(warning => warning.Doubts(name));
}

/// <summary>One division of a total's fermions into up and down spins. It stands for its mirror image too.</summary>
public sealed class SpinSector
{
    internal SpinSector(Verdict verdict, double spin, Quantity probability) => (Verdict, Spin, Probability) = (verdict, spin, probability);

    /// <summary>The sector's own results, without the Zeeman energy.</summary>
    public Verdict Verdict { get; }

    /// <summary>|S_z|.</summary>
    public double Spin { get; }

    /// <summary>That the fermions are in this sector or in its mirror image.</summary>
    public Quantity Probability { get; }
}
