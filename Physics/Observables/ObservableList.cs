using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The observables of a run, in the order in which they stand in a sample.</summary>
/// <remarks>The order is a stored format. Add at the end: a run that was started earlier goes on with the ones that it has.</remarks>
internal static class ObservableList
{
    public static IEnumerable<IObservable> All(RunSettings settings, ObservableLayout layout)
    {
        yield return new Energies(settings);
        yield return new Occupations(layout.Levels);
        yield return new Density(layout);
        yield return new MeanSquaredRadius();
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
