using OrleansThermostat.Physics.Ensembles.Diagonalisation;
using OrleansThermostat.Physics.Ensembles.FewBody;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>Estimates, not bounds, of an exact solver's errors. They come from the change since a smaller basis.</summary>
/// <param name="Quanta">The largest basis holds every state with up to this many quanta of relative motion above the lowest.</param>
/// <param name="Energy">Of the mean energy, in ħω.</param>
/// <param name="HeatCapacity">In k_B.</param>
/// <param name="Occupations">The largest of any p_n; NaN where the solver gives none.</param>
/// <param name="Levels">The largest of the ten lowest energies, in ħω.</param>
public sealed record Truncation(int Quanta, double Energy, double HeatCapacity, double Occupations, double Levels)
{
    /// <summary>Of Σ⟨r²⟩/N.</summary>
    public double MeanSquaredRadius { get; init; }

    /// <summary>In ħω.</summary>
    public double FreeEnergy { get; init; }

    /// <summary>In k_B.</summary>
    public double Entropy { get; init; }

    /// <summary>Of ⟨L_z⟩ in a magnetic field.</summary>
    public double AngularMomentum { get; init; }

    /// <summary>Of the orbital magnetisation in a magnetic field.</summary>
    public double Magnetisation { get; init; }

    internal double Largest => Math.Max(Math.Max(Energy, HeatCapacity), Math.Max(Occupations, Levels));
}

/// <summary>All that an <see cref="ExactEnsemble"/> consists of. It is small beside the spectra that it comes from.</summary>
internal sealed record EnsembleValues(
    IReadOnlyList<Level> Spectrum, double Energy, double FreeEnergy, double HeatCapacity, ThermalProfiles Profiles, Truncation Truncation);

/// <summary>Canonical averages at one temperature from <see cref="ExactDiagonalisation"/>, in oscillator units.</summary>
public sealed class ExactEnsemble
{
    internal ExactEnsemble(EnsembleValues values) => Values = values;

    internal ExactEnsemble(ThermalState state, ThermalState smaller)
    {
        int levels = state.Spectrum.Orbitals;
        Level[] spectrum =
        [
            .. state.Spectrum.LowestLevels.Zip(
                smaller.Spectrum.LowestLevels, (level, rough) => level with { Truncation = Estimate([level.Energy], [rough.Energy]) }),
        ];
        var truncation = new Truncation(
            state.Spectrum.Quanta,
            Estimate([state.Energy], [smaller.Energy]),
            Estimate([state.HeatCapacity], [smaller.HeatCapacity]),
            Estimate(state.Profiles.Occupations(levels), smaller.Profiles.Occupations(levels)),
            spectrum.Max(level => level.Truncation))
        {
            MeanSquaredRadius = Estimate([state.Profiles.MeanSquaredRadius()], [smaller.Profiles.MeanSquaredRadius()]),
            FreeEnergy = Estimate([state.FreeEnergy], [smaller.FreeEnergy]),
            Entropy = Estimate([state.Entropy], [smaller.Entropy]),
        };
        Values = new(spectrum, state.Energy, state.FreeEnergy, state.HeatCapacity, state.Profiles, truncation);
    }

    /// <summary>The ten lowest energies, ascending, each as often as it is degenerate.</summary>
    public IReadOnlyList<double> Levels => [.. Values.Spectrum.Select(level => level.Energy)];

    /// <summary>The mean energy, ground state included.</summary>
    public double Energy => Values.Energy;

    /// <summary>F = −T ln Z. Its error is about that of the energy, or less.</summary>
    public double FreeEnergy => Values.FreeEnergy;

    /// <summary>In k_B.</summary>
    public double HeatCapacity => Values.HeatCapacity;

    /// <summary>Σ⟨x²⟩/N.</summary>
    public double MeanSquaredRadius => Values.Profiles.MeanSquaredRadius();

    /// <summary>What the finite basis leaves uncertain.</summary>
    public Truncation Truncation => Values.Truncation;

    internal EnsembleValues Values { get; }

    /// <summary>p_n of the lowest <paramref name="levels"/> oscillator levels.</summary>
    public double[] Occupations(int levels) => Values.Profiles.Occupations(levels);

    /// <summary>Fermions per oscillator length at each position.</summary>
    public double[] Density(IReadOnlyList<double> positions) => Values.Profiles.Density(positions);

    // At the edge of the method's range, the error that is left is about as large as the last change.
    private static double Estimate(IEnumerable<double> first, IEnumerable<double> second) =>
        2 * first.Zip(second, (a, b) => Math.Abs(a - b)).Max();
}
