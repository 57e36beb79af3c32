using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>How many shells' occupations are worth listing, and what they leave out.</summary>
internal static class ListedShells
{
    /// <summary>The occupations are listed until fewer fermions than this are left above them.</summary>
    public const double NegligibleRest = 1e-4;

    private const int Fewest = 12;

    // More levels than a diagonalisation's basis holds.
    private const int BeyondAnyBasis = 128;

    public static int Count(Reference reference, IReadOnlyList<Estimate>? measured)
    {
        FermionSystem system = reference.System;
        int shells = reference.Ideal.ShellsHolding(reference.Temperature, NegligibleRest);
        if (reference.Diagonalised is { } exact)
        {
            shells = Math.Max(shells, Holding(system, exact.Occupations(shells + BeyondAnyBasis)));
        }

        if (measured is not null)
        {
            shells = Math.Min(Math.Max(shells, Holding(system, measured.Select(p => p.Mean))), measured.Count);
        }

        return Math.Max(shells, Fewest);
    }

    /// <summary>The fermions above the shells with these occupations.</summary>
    public static double Rest(FermionSystem system, IEnumerable<double> occupations) =>
        Math.Max(0, system.Fermions - Contents(system, occupations).Sum());

    private static IEnumerable<double> Contents(FermionSystem system, IEnumerable<double> occupations) =>
        occupations.Select((p, shell) => p * system.Species.Count * FreeGas.ShellSize(system.Dimensions, shell));

    private static int Holding(FermionSystem system, IEnumerable<double> occupations)
    {
        double rest = system.Fermions;
        int shells = 0;
        foreach (double content in Contents(system, occupations).TakeWhile(_ => rest >= NegligibleRest))
        {
            rest -= content;
            shells++;
        }

        return shells;
    }
}
