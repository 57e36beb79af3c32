using OrleansThermostat.Physics.Ensembles.Diagonalisation;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>Estimates, not bounds, of a diagonalisation's errors: twice the change from about a fifth fewer quanta.</summary>
/// <param name="Quanta">The basis holds every state with up to this many quanta of relative motion above the lowest.</param>
/// <param name="Energy">Of the mean energy, in ħω.</param>
/// <param name="HeatCapacity">In k_B.</param>
/// <param name="Occupations">The largest of any p_n.</param>
/// <param name="Levels">The largest of the ten lowest energies, in ħω.</param>
public sealed record Truncation(int Quanta, double Energy, double HeatCapacity, double Occupations, double Levels)
{
    /// <summary>Of Σ⟨r²⟩/N.</summary>
    public double MeanSquaredRadius { get; init; }

    internal double Largest => Math.Max(Math.Max(Energy, HeatCapacity), Math.Max(Occupations, Levels));
}

/// <summary>Canonical averages at one temperature from <see cref="ExactDiagonalisation"/>, in oscillator units.</summary>
public sealed class ExactEnsemble
{
    private readonly ThermalState _state;

    internal ExactEnsemble(ThermalState state, ThermalState smaller)
    {
        _state = state;
        int levels = state.Spectrum.Orbitals;
        Truncation = new Truncation(
            state.Spectrum.Quanta,
            Estimate([Energy], [smaller.Energy]),
            Estimate([HeatCapacity], [smaller.HeatCapacity]),
            Estimate(Occupations(levels), smaller.Occupations(levels)),
            Estimate(Levels, smaller.Spectrum.LowestLevels))
        {
            MeanSquaredRadius = Estimate([MeanSquaredRadius], [smaller.MeanSquaredRadius]),
        };
    }

    /// <summary>The ten lowest energies, ascending, each as often as it is degenerate.</summary>
    public IReadOnlyList<double> Levels => _state.Spectrum.LowestLevels;

    /// <summary>The mean energy, ground state included.</summary>
    public double Energy => _state.Energy;

    /// <summary>F = −T ln Z. Its error is about that of the energy, or less.</summary>
    public double FreeEnergy => _state.FreeEnergy;

    /// <summary>In k_B.</summary>
    public double HeatCapacity => _state.HeatCapacity;

    /// <summary>Σ⟨x²⟩/N.</summary>
    public double MeanSquaredRadius => _state.MeanSquaredRadius;

    /// <summary>What the finite basis leaves uncertain.</summary>
    public Truncation Truncation { get; }

    /// <summary>p_n of the lowest <paramref name="levels"/> oscillator levels.</summary>
    public double[] Occupations(int levels) => _state.Occupations(levels);

    /// <summary>Fermions per oscillator length at each position.</summary>
    public double[] Density(IReadOnlyList<double> positions) => _state.Density(positions);

    // At the edge of the method's range, the error that is left is about as large as the last change.
    private static double Estimate(IEnumerable<double> first, IEnumerable<double> second) =>
        2 * first.Zip(second, (a, b) => Math.Abs(a - b)).Max();
}
