using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Runs;

/// <summary>What a run has measured so far, in oscillator units. Its size is bounded, however long the run.</summary>
/// <param name="Length">The cycles or samples done, burn-in included.</param>
/// <param name="Layout">Where each observable stands in <paramref name="Sums"/>.</param>
/// <param name="Sums">The observables' sums over the samples after the burn-in.</param>
/// <param name="Trace">The run's course.</param>
public sealed record RunRecord(double Length, ObservableLayout Layout, BlockSums Sums, RunTrace Trace)
{
    /// <summary>Null for a record that a program has put together itself.</summary>
    internal RunPlan? Plan { get; init; }

    /// <summary>Null for a run that keeps none.</summary>
    internal ShotReservoir? Shots { get; init; }
}

/// <summary>A run's first state, its latest state and a thinned series between them.</summary>
/// <param name="Initial">The state at the start.</param>
/// <param name="Final">The state at the length asked for, or else where the run was stopped.</param>
/// <param name="Series">At most 512 evenly spaced moments, from the start on.</param>
public sealed record RunTrace(Snapshot Initial, Snapshot Final, IReadOnlyList<Moment> Series);

/// <summary>One state of a run.</summary>
/// <param name="Fermions">The packets of the Slater determinant.</param>
/// <param name="Thermometer">The thermometer's packets; empty without one.</param>
/// <param name="Occupations">p_n from level 0 on.</param>
/// <param name="Energy">The fermions' oscillator and pair energy, in ħω.</param>
public sealed record Snapshot(
    IReadOnlyList<Packet> Fermions, IReadOnlyList<Packet> Thermometer, IReadOnlyList<double> Occupations, double Energy);

/// <summary>One row of a run's time series. Energies are in ħω; running means go from the start, burn-in included.</summary>
/// <param name="Length">The cycles or samples since the start.</param>
/// <param name="Energy">The fermions' oscillator and pair energy.</param>
/// <param name="FermionExcitation">The fermions' oscillator energy above N²/2.</param>
/// <param name="MeanFermionExcitation">Its running mean.</param>
/// <param name="ThermometerExcitation">The thermometer's energy above its ground state; 0 without one.</param>
/// <param name="MeanThermometerExcitation">Its running mean.</param>
/// <param name="P0">The occupation of level 0.</param>
/// <param name="P3">The occupation of level 3.</param>
/// <param name="P6">The occupation of level 6.</param>
public readonly record struct Moment(
    double Length,
    double Energy,
    double FermionExcitation,
    double MeanFermionExcitation,
    double ThermometerExcitation,
    double MeanThermometerExcitation,
    double P0,
    double P3,
    double P6);
