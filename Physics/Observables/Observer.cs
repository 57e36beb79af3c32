using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;

namespace OrleansThermostat.Physics.Observables;

/// <summary>Measures the state at which the equations of motion were last evaluated.</summary>
internal sealed class Observer
{
    // The energies and the occupations come first.
    private const int StateObservables = 2;

    private readonly RunSettings _settings;
    private readonly (IObservable Observable, int First)[] _observables;
    private readonly IShellContents[] _shells;
    private readonly Configurations _positions;
    private readonly double[] _values;
    private readonly int _drawEvery;

    public Observer(RunSettings settings, ObservableLayout layout, EquationsOfMotion equations)
    {
        _settings = settings;
        _observables = [.. ObservableList.Recorded(settings, layout)];
        Sample = new Sample(equations, layout.Levels);
        _shells =
        [
            .. Sample.Orbitals.Select<Orbitals, IShellContents>(orbitals =>
                settings.System.Dimensions == 1 ? new LevelContents(orbitals) : new ShellContents(orbitals.Fermions, layout.Levels)),
        ];
        _positions = new Configurations(equations.Species, count: 1);
        _values = new double[layout.Width];

        // In the paper's system a sample is so cheap that a draw for each would show.
        _drawEvery = settings.System.IsPapers ? 8 : 1;
    }

    public Sample Sample { get; }

    /// <summary>The energies and the occupations only. Like those of <see cref="Measure"/>, valid until the next call.</summary>
    public ReadOnlySpan<double> MeasureState() => MeasureFirst(StateObservables);

    /// <summary>All numbers in the layout's order, for the sample that has this many before it in the averages.</summary>
    public ReadOnlySpan<double> Measure(long index)
    {
        Sample.Random = new RandomStream(_settings.Seed, index, Purpose.Measurement);
        if (!_settings.Method.IsCorrelated)
        {
            Sample.Positions = index % _drawEvery == 0 ? _positions : null;
            Sample.Positions?.Draw(0, ref Sample.Random);
        }

        return MeasureFirst(_observables.Length);
    }

    private ReadOnlySpan<double> MeasureFirst(int observables)
    {
        for (int species = 0; species < _shells.Length; species++)
        {
            double[] occupations = Sample.Occupations[species];
            Sample.Orbitals[species].Update();
            _shells[species].Measure(occupations);
            for (int shell = 0; _settings.System.Dimensions > 1 && shell < occupations.Length; shell++)
            {
                occupations[shell] /= FreeGas.ShellSize(_settings.System.Dimensions, shell);
            }
        }

        Array.Clear(_values);
        foreach ((IObservable observable, int first) in _observables.AsSpan(0, observables))
        {
            observable.Measure(Sample, _values.AsSpan(first, observable.Size));
        }

        return _values;
    }
}
