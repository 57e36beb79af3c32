using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>One stretch of a ground state's walk.</summary>
/// <param name="Energy">Its mean local energy.</param>
/// <param name="Guide">A number that tells its guide from any other.</param>
/// <param name="Positions">Weighted so that they sample the ground state.</param>
internal readonly record struct GroundSample(double Energy, double Guide, Configurations Positions);

/// <summary>An observable that is measured of a ground state's walk.</summary>
internal interface IGroundObservable : IObservable
{
    /// <summary>Writes its numbers, which are all 0 before.</summary>
    void Measure(GroundSample sample, Span<double> values);
}

/// <summary>The energy of a ground state's walk, which is its free energy too, and whether all replicas had one guide.</summary>
internal sealed class GroundEnergy : IGroundObservable
{
    private const int Energy = Batch.Energy, Guide = 1, SquaredGuide = 2;

    // Guides whose softened energies scatter by less than this share are the same but for rounding.
    private const double SameGuide = 1e-5;

    public string Name => "ground_energy";

    public int Size => 3;

    public static Measurement[] Of(Estimate energy) =>
        [Energies.InQuanta(Observable.Energy, "Energy", energy), Energies.InQuanta(Observable.FreeEnergy, "Free energy", energy)];

    public void Measure(GroundSample sample, Span<double> values) =>
        (values[Energy], values[Guide], values[SquaredGuide]) = (sample.Energy, sample.Guide, sample.Guide * sample.Guide);

    public IEnumerable<Measurement> Report(Means means) => Of(means[Energy]);

    public Convergence Judge(Means means, Convergence convergence)
    {
        double square = means[SquaredGuide].Mean, variance = square - Math.Pow(means[Guide].Mean, 2);
        const string Differ = "The replicas have found different guides, as they may on different kinds of processor, so their energies "
            + "need not agree. Run the sweep on one kind.";
        return variance > SameGuide * SameGuide * (1 + square) ? convergence with { Warning = convergence.Warning ?? Differ } : convergence;
    }
}

/// <summary>All results of a ground state without a force, in closed form and so without errors.</summary>
internal sealed class FreeGroundState(FermionSystem system, Grids grids) : IObservable
{
    public string Name => "free_ground_state";

    public int Size => 1;

    public IEnumerable<Measurement> Report(Means means)
    {
        var gas = new FreeGas(system);
        (double radius, double turns) = (gas.MeanSquaredRadius(temperature: 0), gas.AngularMomentum(temperature: 0));
        static Estimate[] Exactly(params IEnumerable<double> values) => [.. values.Select(value => new Estimate(value, Error: null))];

        return
        [
            .. GroundEnergy.Of(new(gas.GroundEnergy, Error: null)),
            .. from density in Density.All(system, grids, PositionSource.ClosedForm)
               select density.Describe(Exactly(density.Of(gas, temperature: 0))),
            .. from density in SpeciesDensity.All(system, grids, PositionSource.ClosedForm)
               select density.Describe(Exactly(density.Of(gas, temperature: 0))),
            new MeanSquaredRadius(system, PositionSource.ClosedForm).Describe(Exactly(radius)),
            .. system.Trap.HasField
                ? Magnetisation.Describe(new(system.Trap.Magnetisation(turns, system.Fermions * radius), null), new(turns, null))
                : [],
        ];
    }
}
