using OrleansThermostat.Physics.Observables;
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

    public static int Count(Reference reference, Averages? averages)
    {
        FermionSystem system = reference.System;
        int shells = reference.Ideal.ShellsHolding(reference.SolvedTemperature, NegligibleRest);
        if (reference.Diagonalised is { } exact)
        {
            shells = Math.Max(shells, Holding(system, exact.Occupations(shells + BeyondAnyBasis)));
        }

        if (averages?.Occupations is [_, ..] measured)
        {
            CorrectedShells? corrected = averages.Find(Observable.Occupations)?.Corrected;
            int holding = Holding(system, measured.Select(p => p.Mean), corrected);
            shells = Math.Min(Math.Max(shells, holding), measured.Count);
        }

        return Math.Max(shells, Fewest);
    }

    /// <summary>The fermions above the shells with these occupations, apart from those that a correction has displaced.</summary>
    public static double Rest(FermionSystem system, IEnumerable<double> occupations, double displaced) =>
        Math.Max(0, system.Fermions - displaced - Contents(system, occupations).Sum());

    private static IEnumerable<double> Contents(FermionSystem system, IEnumerable<double> occupations) =>
        occupations.Select((p, shell) => p * system.Species.Count * system.Trap.ShellSize(shell));

    private static int Holding(FermionSystem system, IEnumerable<double> occupations, CorrectedShells? corrected = null)
    {
        double rest = system.Fermions - (corrected?.Displaced ?? 0);
        int shells = 0;
        foreach (double content in Contents(system, occupations).TakeWhile(_ => rest >= NegligibleRest || shells < corrected?.Count))
        {
            rest -= content;
            shells++;
        }

        return shells;
    }
}
