using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>The canonical ensemble of a system without its forces, in any dimension and with any species. In oscillator units.</summary>
/// <param name="system">Its forces are ignored.</param>
public sealed class FreeGas(FermionSystem system)
{
    // A point's observables are asked for one after another, and a hot gas takes a while to solve.
    private Tuple<double, IFreeSpecies[]>? _lastSolved;

    /// <summary>The energy of the filled levels.</summary>
    public double GroundEnergy => system.Species.Sum(system.Trap.GroundEnergy);

    /// <summary>The states of one species with this many quanta, in a round trap.</summary>
    public static int ShellSize(int dimensions, int shell) => new Trap(dimensions).ShellSize(shell);

    /// <summary>The mean energy, ground state included.</summary>
    public double Energy(double temperature) => system.Dimensions == 1
        ? system.Species.Sum(count => new IdealGas(count).Energy(temperature))
        : Solve(temperature).Sum(species => species.Energy);

    /// <summary>dE/dT, in k_B.</summary>
    public double HeatCapacity(double temperature) => system.Dimensions == 1
        ? system.Species.Sum(count => new IdealGas(count).HeatCapacity(temperature))
        : Solve(temperature).Sum(species => species.HeatCapacity);

    /// <summary>F = −T ln Z, with the number of each species fixed.</summary>
    public double FreeEnergy(double temperature)
    {
        if (Checked(temperature) == 0)
        {
            return GroundEnergy;
        }

        if (!system.Trap.IsRound)
        {
            return Stretched(temperature).Sum(species => species.FreeEnergy);
        }

        double[] sums = PartitionSums.Logarithms(system.Trap, system.Species.Max(), temperature);
        return 0.5 * system.Dimensions * system.Fermions - temperature * system.Species.Sum(count => sums[count]);
    }

    /// <summary>⟨L_z⟩, in ħ; 0 without a magnetic field.</summary>
    public double AngularMomentum(double temperature) =>
        system.Trap.HasField ? Solve(temperature).Sum(species => species.AngularMomentum) : 0;

    /// <summary>Σ⟨r²⟩/N. In a round trap it is the energy of a fermion without a field's −νL_z, by the virial theorem.</summary>
    public double MeanSquaredRadius(double temperature) =>
        Enumerable.Range(0, system.Trap.Widths).Sum(width => Squares(temperature, width)) / system.Fermions;

    /// <summary>The mean occupation of one state of each of the lowest shells, over all species.</summary>
    /// <remarks>A trap that is not round has single levels in place of shells, by rising energy.</remarks>
    public double[] Occupations(double temperature, int shells)
    {
        IFreeSpecies[] species = Solve(temperature);
        return [.. Enumerable.Range(0, shells).Select(shell => species.Average(one => one.Occupation(shell)))];
    }

    /// <summary>The same for one species, counted from 0.</summary>
    public double[] Occupations(double temperature, int shells, int species) =>
        [.. Enumerable.Range(0, shells).Select(Solve(temperature)[species].Occupation)];

    /// <summary>Fermions per unit length, area or volume at each distance from the centre.</summary>
    /// <exception cref="InvalidOperationException">The trap is not round.</exception>
    public double[] Density(double temperature, IReadOnlyList<double> radii)
    {
        if (!system.Trap.IsRound)
        {
            throw new InvalidOperationException("Only a round trap has a radial density. A verdict has the others' axis_densities.");
        }

        if (system.Trap.HasField)
        {
            return [.. radii.Select(r => Solve(temperature).Cast<ISpeciesInField>().Sum(species => species.Density(r)))];
        }

        // On the first axis the other axes' levels enter only through their value at 0, so they are summed once for all radii.
        double[] weights = Occupations(temperature, ShellsHolding(temperature, rest: 1e-12));
        double[] atCentre = Oscillator.Eigenfunctions(0, weights.Length);
        for (int axis = 1; axis < system.Dimensions; axis++)
        {
            double[] inner = weights;
            weights = [.. inner.Select((_, n) => inner.Skip(n).Zip(atCentre, (p, ψ) => p * ψ * ψ).Sum())];
        }

        double At(double r) => Oscillator.Eigenfunctions(r, weights.Length).Zip(weights, (ψ, p) => p * ψ * ψ).Sum();
        return [.. radii.Select(r => system.Species.Count * At(r))];
    }

    /// <summary>⟨Σx²⟩ over the axes of one of the trap's <see cref="Trap.Widths"/>.</summary>
    internal double Squares(double temperature, int width) => system.Trap.IsRound
        ? Energy(temperature) + system.Rotation * AngularMomentum(temperature)
        : Stretched(temperature).Sum(species => species.Squares(width));

    /// <summary>Fermions per unit length along an axis of a stretched trap, integrated over the others.</summary>
    internal double[] AxisDensity(double temperature, int axis, IReadOnlyList<double> positions) => Stretched(temperature)
        .Select(species => species.Density(axis, positions)).Aggregate((sum, more) => [.. sum.Zip(more, (a, b) => a + b)]);

    /// <summary>The density along an axis, or without one that of a round trap. It is that of one species, if one is given.</summary>
    internal double[] Profile(double temperature, int? axis, IReadOnlyList<double> positions, int? species = null)
    {
        FreeGas gas = species is { } only ? Alone(only, temperature) : this;
        return axis is { } own ? gas.AxisDensity(temperature, own, positions) : gas.Density(temperature, positions);
    }

    /// <summary>The fewest shells that hold all but <paramref name="rest"/> of the fermions.</summary>
    internal int ShellsHolding(double temperature, double rest)
    {
        IFreeSpecies[] species = Solve(temperature);
        int shells = species.Max(one => one.Shells);
        double InShell(int shell) => system.Trap.ShellSize(shell) * species.Sum(one => one.Occupation(shell));
        for (double tail = 0; shells > 1 && (tail += InShell(shells - 1)) <= rest;)
        {
            shells--;
        }

        return shells;
    }

    private static double Checked(double temperature) => double.IsFinite(temperature) && temperature >= 0
        ? temperature
        : throw new ArgumentOutOfRangeException(nameof(temperature), temperature, "The temperature must be finite and not negative.");

    /// <summary>Free species do not feel each other, so one alone keeps its solution.</summary>
    private FreeGas Alone(int species, double temperature) =>
        new(system with { Species = [system.Species[species]] }) { _lastSolved = new(temperature, [Solve(temperature)[species]]) };

    private IEnumerable<StretchedSpecies> Stretched(double temperature) => Solve(temperature).Cast<StretchedSpecies>();

    private IFreeSpecies[] Solve(double temperature)
    {
        if (_lastSolved is { } last && last.Item1 == temperature)
        {
            return last.Item2;
        }

        IFreeSpecies Of(int count) => !system.Trap.IsRound ? new StretchedSpecies(system.Trap, count, Checked(temperature))
            : !system.Trap.HasField ? new FreeSpecies(system.Dimensions, count, Checked(temperature))
            : DiluteSpeciesInField.Suits(system.Trap, count, Checked(temperature))
                ? new DiluteSpeciesInField(system.Trap, count, temperature)
                : new SpeciesInField(system.Trap, count, temperature);
        var byCount = system.Species.Distinct().ToDictionary(count => count, Of);
        return (_lastSolved = new(temperature, [.. system.Species.Select(count => byCount[count])])).Item2;
    }
}
