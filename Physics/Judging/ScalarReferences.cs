using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>The canonical values of one result that is a single number.</summary>
/// <param name="Name">The result's name in the outputs.</param>
/// <param name="Title">A few words for a label.</param>
/// <param name="Dimension">The powers of energy and length in its unit; the default is a pure number.</param>
/// <param name="Ideal">Its value for the same fermions without their forces.</param>
/// <param name="Exact">Its value with the forces; null unless an exact solver has it.</param>
internal sealed record ScalarReference(string Name, string Title, PhysicalDimension Dimension, double Ideal, double? Exact);

/// <summary>The canonical values of a point's scalar results, in oscillator units with k_B = 1.</summary>
/// <remarks>
/// A reference has the answer of at most one exact solver.
/// Each value is computed only when it is asked for.
/// </remarks>
/// <param name="reference">What is known of the point's system at its temperature.</param>
internal sealed class ScalarReferences(Reference reference)
{
    private static readonly PhysicalDimension OfEnergy = new(Energy: 1, Length: 0);
    private static readonly PhysicalDimension OfArea = new(Energy: 0, Length: 2);

    private readonly double _temperature = reference.SolvedTemperature;
    private readonly FreeGas _ideal = reference.Ideal;
    private readonly ExactEnsemble? _diagonalised = reference.Diagonalised;
    private readonly PairAverages? _twoBody = reference.TwoBody?.Averages;
    private readonly FewEnsemble? _few = reference.Few;

    public ScalarReference Energy =>
        Of(Average.Energy, "Energy", OfEnergy, _ideal.Energy(_temperature), _diagonalised?.Energy ?? _twoBody?.Energy);

    public ScalarReference HeatCapacity => Of(
        Average.HeatCapacity, "Heat capacity", default,
        _ideal.HeatCapacity(_temperature), _diagonalised?.HeatCapacity ?? _twoBody?.HeatCapacity);

    /// <summary>Σ⟨r²⟩/N.</summary>
    public ScalarReference MeanSquaredRadius => Of(
        Average.MeanSquaredRadius, "Mean squared radius", OfArea,
        _ideal.MeanSquaredRadius(_temperature), _diagonalised?.MeanSquaredRadius ?? _twoBody?.MeanSquaredRadius);

    public ScalarReference FreeEnergy => reference.IsGroundState
        ? Energy with { Name = Observable.FreeEnergy, Title = "Free energy" }
        : Of(
            Average.FreeEnergy, "Free energy", OfEnergy,
            _ideal.FreeEnergy(_temperature), _diagonalised?.FreeEnergy ?? _twoBody?.FreeEnergy);

    /// <summary>S = (E − F)/T.</summary>
    /// <remarks>The ideal gas has E and F from different sums, so rounding could make S negative. A solver uses one spectrum.</remarks>
    public ScalarReference Entropy
    {
        get
        {
            (ScalarReference energy, ScalarReference free) = (Energy, FreeEnergy);
            double ideal = Math.Max(0, energy.Ideal - free.Ideal) / _temperature;
            return Of(Average.Entropy, "Entropy", default, ideal, (energy.Exact - free.Exact) / _temperature);
        }
    }

    /// <summary>⟨L_z⟩ in a magnetic field.</summary>
    public ScalarReference AngularMomentum =>
        Of(Average.AngularMomentum, "Angular momentum", default, _ideal.AngularMomentum(_temperature), _twoBody?.AngularMomentum);

    /// <summary>The orbital magnetisation, which follows from ⟨L_z⟩ and Σ⟨r²⟩.</summary>
    public ScalarReference Magnetisation
    {
        get
        {
            FermionSystem system = reference.System;
            double From(double angularMomentum, double meanSquaredRadius) =>
                system.Trap.Magnetisation(angularMomentum, system.Fermions * meanSquaredRadius);

            double ideal = From(AngularMomentum.Ideal, MeanSquaredRadius.Ideal);
            double? exact = _twoBody is null ? null : From(_twoBody.AngularMomentum, _twoBody.MeanSquaredRadius);
            return Of(Average.Magnetisation, "Magnetisation", default, ideal, exact);
        }
    }

    /// <summary>The blocks leave out the results that are too uncertain.</summary>
    private ScalarReference Of(Average average, string title, PhysicalDimension dimension, double ideal, double? ofOtherSolvers) =>
        new(average.InOutputs(), title, dimension, ideal, _few is null ? ofOtherSolvers : _few.Find(average));
}
