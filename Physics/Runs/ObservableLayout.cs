using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Observables;

namespace OrleansThermostat.Physics.Runs;

/// <summary>Where the first observables stand in a sample, which is one flat vector in oscillator units.</summary>
/// <param name="Levels">The number of occupations, from level 0.</param>
/// <param name="DensityPoints">The number of evenly spaced points of the density profile; odd, so that 0 is one.</param>
/// <param name="DensityExtent">The profile runs from minus this position to plus it.</param>
public sealed record ObservableLayout(int Levels, int DensityPoints, double DensityExtent)
{
    /// <summary>The fermions' oscillator and pair energy, ground state included.</summary>
    public const int Energy = Energies.Energy;

    /// <summary>⟨H²⟩: the square of <see cref="Energy"/>, plus the state's own energy variance under a canonical method.</summary>
    public const int EnergySquared = Energies.EnergySquared;

    /// <summary>The fermions' oscillator energy above N²/2.</summary>
    public const int FermionExcitation = Energies.FermionExcitation;

    /// <summary>The thermometer's energy above its ground state; 0 without one.</summary>
    public const int ThermometerExcitation = Energies.ThermometerExcitation;

    /// <summary>p₀; the higher levels follow.</summary>
    public const int FirstOccupation = Energies.Count;

    /// <summary>The density at the lowest position, in fermions per oscillator length; the others follow.</summary>
    public int FirstDensity => EnergyNumbers + Levels;

    /// <summary>The numbers of further observables, which follow the density. Read them from <c>Averages.Measurements</c>.</summary>
    public int FurtherNumbers { get; init; }

    /// <summary>The length of a sample.</summary>
    public int Width => FirstDensity + DensityPoints + FurtherNumbers;

    /// <summary>The energies that lead a sample: all four above, or the first alone in a run without these profiles.</summary>
    private int EnergyNumbers => Levels + DensityPoints > 0 ? FirstOccupation : 1;

    /// <summary>The position of a point of the density profile.</summary>
    public double Position(int point) => DensityExtent * (2 * point - (DensityPoints - 1)) / (DensityPoints - 1);

    internal static ObservableLayout Of(RunPlan plan)
    {
        int levels = plan.Gives(Observable.Occupations) ? plan.Grids.Levels : 0;
        ObservableLayout leading = levels > 0 && plan.Gives(Observable.Density)
            ? new(levels, plan.Grids.DensityPoints, plan.Grids.DensityExtent)
            : new(levels, DensityPoints: 0, DensityExtent: 0);
        return leading with { FurtherNumbers = plan.PlacedObservables()[^1].End - leading.Width };
    }
}
