using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>Measures the state at which the equations of motion were last evaluated.</summary>
internal sealed class Observer
{
    private readonly RunPlan _plan;
    private readonly (IPacketObservable Observable, int First)[] _observables;
    private readonly (IPacketObservable Observable, int First)[] _ofState;
    private readonly IShellContents[] _shells;
    private readonly Configurations _positions;
    private readonly double[] _values;

    public Observer(RunPlan plan, EquationsOfMotion equations)
    {
        _plan = plan;
        int levels = plan.Grids.Levels;
        PlacedObservable[] placed = plan.PlacedObservables();
        _observables = Array.ConvertAll(placed, each => ((IPacketObservable)each.Observable, each.First));
        _ofState = _observables[..placed.Count(each => each.End <= Energies.Count + levels)];
        Sample = new Sample(equations, levels);
        _shells = Array.ConvertAll(Sample.Orbitals, orbitals => IShellContents.Of(orbitals, plan.Cooling.Trap, levels));
        _positions = new Configurations(equations.Species, count: 1);
        _values = new double[placed[^1].End];
    }

    public Sample Sample { get; }

    /// <summary>The energies and the occupations only. Like those of <see cref="Measure"/>, valid until the next call.</summary>
    public ReadOnlySpan<double> MeasureState() => MeasureEach(_ofState);

    /// <summary>All numbers in the layout's order, for the sample that has this many before it in the averages.</summary>
    public ReadOnlySpan<double> Measure(long index)
    {
        Sample.Random = new RandomStream(_plan.Settings.Seed, index, Purpose.Measurement);
        if (_plan.DrawEvery is { } drawEvery)
        {
            Sample.Positions = index % drawEvery == 0 ? _positions : null;
            Sample.Positions?.Draw(0, ref Sample.Random);
        }

        return MeasureEach(_observables);
    }

    private ReadOnlySpan<double> MeasureEach((IPacketObservable Observable, int First)[] observables)
    {
        Trap trap = _plan.Cooling.Trap;
        for (int species = 0; species < _shells.Length; species++)
        {
            double[] occupations = Sample.Occupations[species];
            Sample.Orbitals[species].Update();
            _shells[species].Measure(occupations);
            for (int shell = 0; trap.Dimensions > 1 && shell < occupations.Length; shell++)
            {
                occupations[shell] /= trap.ShellSize(shell);
            }
        }

        Array.Clear(_values);
        foreach ((IPacketObservable observable, int first) in observables)
        {
            observable.Measure(Sample, _values.AsSpan(first, observable.Size));
        }

        return _values;
    }
}
