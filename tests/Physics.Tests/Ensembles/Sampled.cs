using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>A simulated point beside the ideal gas. The long validation runs use it too.</summary>
internal sealed record Sampled(RunSettings Settings, Averages Averages)
{
    public IdealGas Gas => new(Settings.Fermions);

    public double[] IdealOccupations => Gas.Occupations(Settings.Temperature, Averages.Occupations.Count);

    // Distances from the ideal gas in error bars, after the share that the barrier may add.
    public double OccupationDistance => Averages.Occupations.Zip(IdealOccupations, (p, ideal) => Distance(p, ideal, 3e-4)).Max();

    public double DensityDistance =>
        Averages.Density.Zip(Gas.Density(Settings.Temperature, Averages.Positions), (n, ideal) => Distance(n, ideal, 3e-4)).Max();

    public double EnergyDistance => Distance(Averages.Energy, Gas.Energy(Settings.Temperature), 1e-3);

    public double HeatCapacityDistance => Distance(Averages.HeatCapacity!.Value, Gas.HeatCapacity(Settings.Temperature), 0.01);

    public static Sampled Collapse(int fermions, PairForce force, double temperature, int replicas, int samples, int seed = 1) =>
        Run(new() { Method = Method.Collapse, Fermions = fermions, Interaction = force, Temperature = temperature }, replicas,
            samples, seed);

    /// <summary>Runs the replicas on all cores. Each has a random stream of its own, fixed by the arguments.</summary>
    public static Sampled Run(RunSettings settings, int replicas, double length, int seed = 1)
    {
        Simulation[] runs = Start(settings, replicas, length, seed);
        return new Sampled(settings, Advance(settings, runs, length));
    }

    public static Simulation[] Start(RunSettings settings, int replicas, double length, int seed) =>
    [
        .. Enumerable.Range(0, replicas).Select(replica =>
        {
            string name = FormattableString.Invariant(
                $"{settings.Fermions} {settings.Interaction.Strength} {settings.Temperature} {replicas} {length} {seed} {replica}");
            ulong stream = BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name)));
            return new Simulation(settings with { Seed = stream });
        }),
    ];

    public static Averages Advance(RunSettings settings, Simulation[] runs, double length)
    {
        Parallel.ForEach(runs, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, run => run.AdvanceTo(length));
        return Reduction.Of(settings, [.. runs.Select(run => run.Record())])!;
    }

    /// <summary>The largest |p_n − reference|, with the error of that p_n.</summary>
    public Estimate LargestDeviation(IEnumerable<double> reference) =>
        Averages.Occupations.Zip(reference, (p, exact) => p with { Mean = Math.Abs(p.Mean - exact) })
            .MaxBy(deviation => deviation.Mean);

    private static double Distance(Estimate estimate, double exact, double allowance) =>
        Math.Abs(estimate.Mean - exact) - allowance is > 0 and var excess ? excess / (estimate.Error ?? 0) : 0;
}
