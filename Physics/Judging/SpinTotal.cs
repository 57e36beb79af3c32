using OrleansThermostat.Physics.Observables;

namespace OrleansThermostat.Physics.Judging;

/// <summary>One number N of spin-½ fermions whose spins may turn: all of its spin sectors together, in oscillator units.</summary>
/// <remarks>A value has no measured part until every sector that it rests on has a free energy.</remarks>
public sealed class SpinTotal
{
    internal SpinTotal()
    {
    }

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

    /// <summary>Those of its own sectors that have a probability above 1 %, and of an impossible order of their free energies.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    internal IReadOnlyList<Warning> WarningsOfOneFewer { private get; init; } = [];

    internal IReadOnlyList<Warning> WarningsOfOneMore { private get; init; } = [];

    /// <summary>Whether a warning says that a result may be off beyond its error. A difference also rests on the neighbours.</summary>
    /// <param name="name">As in results.json, such as "energy" or "addition_energy".</param>
    public bool Doubts(string name)
    {
        IEnumerable<Warning> bearingOnIt = name switch
        {
            Observable.ChemicalPotential => [.. WarningsOfOneFewer, .. Warnings],
            Observable.AdditionEnergy => [.. WarningsOfOneFewer, .. Warnings, .. WarningsOfOneMore],
            _ => Warnings,
        };

        // Every total weighs its sectors by their free energies.
        return bearingOnIt.Any(warning => warning.Doubts(Observable.FreeEnergy));
    }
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
