using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Observables;

/// <summary>Measures every observable of the state at which the equations of motion were last evaluated.</summary>
internal sealed class Observer(RunSettings settings, ObservableLayout layout, EquationsOfMotion equations)
{
    private readonly (IObservable Observable, int First)[] _observables = [.. ObservableList.Recorded(settings, layout)];
    private readonly Sample _sample = new(equations, new Orbitals(equations.Fermions));
    private readonly double[] _values = new double[layout.Width];

    /// <summary>The numbers in the layout's order, valid until the next call.</summary>
    public ReadOnlySpan<double> Measure()
    {
        _sample.Orbitals.Update();
        foreach ((IObservable observable, int first) in _observables)
        {
            observable.Measure(_sample, _values.AsSpan(first, observable.Size));
        }

        return _values;
    }
}
