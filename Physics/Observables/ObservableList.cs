using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The observables of a run, in the order in which they stand in a sample.</summary>
/// <remarks>The order is a stored format. Add at the end: a run that was started earlier goes on with the ones that it has.</remarks>
internal static class ObservableList
{
    public static IEnumerable<IObservable> All(RunSettings settings, ObservableLayout layout)
    {
        FermionSystem system = settings.System;
        (bool Applies, Func<IObservable> Create)[] observables =
        [
            (true, () => new Energies(settings)),
            (true, () => new Occupations(settings, layout.Levels)),
            (true, () => new Density(settings, layout)),
            (true, () => new MeanSquaredRadius(settings)),
            (settings.Method.IsCanonical, () => new Acceptance(settings)),
            (settings.Method.IsCorrelated, () => new CorrelatedEnergy(settings)),
            (system.Species.Count > 1, () => new SpeciesOccupations(settings, layout.Levels)),
            (system.Species.Max() > 1, () => new PairDistances(settings, layout, like: true)),
            (system.Species.Count > 1, () => new PairDistances(settings, layout, like: false)),
            (system.Dimensions > 1 && system.Fermions > 1, () => new ConditionalDensity(settings)),
        ];
        return observables.Where(entry => entry.Applies).Select(entry => entry.Create());
    }

    /// <summary>Those that the layout has room for, each with the place of its first number.</summary>
    public static IEnumerable<(IObservable Observable, int First)> Recorded(RunSettings settings, ObservableLayout layout)
    {
        int first = 0;
        foreach (IObservable observable in All(settings, layout).TakeWhile(observable => first + observable.Size <= layout.Width))
        {
            yield return (observable, first);
            first += observable.Size;
        }
    }
}
