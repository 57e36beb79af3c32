using System.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Tests.Walks;

/// <summary>A finely recorded cooling, with the walk's guide at one time of it.</summary>
internal sealed unsafe class CooledPath : Workspace
{
    public const double Time = 0.3;

    private const double Range = 2;

    private readonly FermionSystem _system;
    private readonly int _swap;

    // Unlike, then like; empty for the plain guide.
    private readonly CubicSpline[] _factors = [];
    private readonly Trajectory _path;
    private readonly Guide _guide;
    private readonly Guide _elsewhen;
    private readonly Func<double[], (double[], double)> _evaluate;

    /// <param name="system">To cool.</param>
    /// <param name="guide">The soft one has pair factors.</param>
    /// <param name="swap">The sign of the swapped determinants; 0 for none.</param>
    public CooledPath(FermionSystem system, WalkGuide guide = WalkGuide.Plain, int swap = 0)
    {
        _swap = swap;
        if (guide == WalkGuide.Soft)
        {
            _factors =
            [
                .. from like in (bool[])[false, true]
                   let factor = new PairFactor(system.Hamiltonian.Between(like), system.Dimensions, like, Range)
                   select CubicSpline.InterpolateBoundaries(
                       Enumerable.Range(0, PairFactor.Cells + 1).Select(factor.Node), factor.Exponents,
                       SplineBoundaryCondition.Natural, 0, SplineBoundaryCondition.FirstDerivative, 0),
            ];
        }

        var probe = new Probe(new RunSettings
        {
            Method = Method.Correlated,
            Temperature = 1,
            System = system,
            Walk = new() { Guide = guide },
            Numerics = new(Tolerance: 1e-11, Barrier: 1e-9, MetricShift: 1e-5),
            StartFermions = Probe.RandomPackets(system, seed: 3),
        });
        (_system, _guide, _elsewhen) = (system, new Guide(system), new Guide(system));
        probe.Integrator.Recorder = _path = new Trajectory(probe.Equations, resolution: 0);
        probe.Integrator.TryStart(firstStep: 1e-3);
        probe.Integrator.AdvanceTo(2 * Time, CancellationToken.None);
        _guide.Follow(_path, Time - 1e-5, Time + 1e-5);
        _evaluate = (system.Dimensions, system.Trap.Widths) switch
        {
            (1, _) => Kernel<OneDimension>(),
            (2, 1) => Kernel<TwoDimensions>(),
            (_, 1) => Kernel<ThreeDimensions>(),
            (2, _) => Kernel<StretchedPlane>(),
            _ => Kernel<StretchedSpace>(),
        };
    }

    public double Rotation => _system.Rotation;

    /// <summary>The trap's frequency for a walker's coordinate.</summary>
    public double Omega(int coordinate) => _system.Trap.Frequencies[coordinate % _system.Trap.Widths];

    public double PairEnergy => _guide.PairEnergy;

    public (double[] Drift, double Residual) Evaluate(double[] x) => _evaluate(x);

    public double[][] Draw(int count)
    {
        var configurations = new Configurations(_guide.Species, count);
        var random = new RandomStream(seed: 1, sample: 1);
        return
        [
            .. Enumerable.Range(0, count).Select(index =>
            {
                configurations.Draw(index, ref random);
                return configurations[index].ToArray();
            }),
        ];
    }

    public double Potential(double[] x)
    {
        double[][] places = [.. x.Chunk(_system.Dimensions)];
        return places.SelectMany((a, i) => places[..i].Select(b => MathNet.Numerics.Distance.Euclidean(a, b)))
            .Sum(distance => _system.Forces.Sum(force => force.Potential(distance)));
    }

    // Up to a constant factor, and to a phase that does not depend on the positions.
    public Complex Wave(double[] x, double time) => Math.Exp(PairExponent(x))
        * (Determinants(x, time) + (_swap == 0 ? 0 : _swap * Determinants([.. x[(x.Length / 2)..], .. x[..(x.Length / 2)]], time)));

    private double PairExponent(double[] x)
    {
        double[][] places = [.. x.Chunk(_system.Dimensions)];
        int[] species = [.. _system.Species.SelectMany((count, index) => Enumerable.Repeat(index, count))];
        return (
            from i in Enumerable.Range(0, _factors.Length > 0 ? places.Length : 0)
            from j in Enumerable.Range(0, i)
            let distance = MathNet.Numerics.Distance.Euclidean(places[i], places[j])
            select distance < Range ? _factors[species[i] == species[j] ? 1 : 0].Interpolate(distance) : 0).Sum();
    }

    private Complex Determinants(double[] x, double time)
    {
        _elsewhen.Place(_path, time);
        int d = _system.Dimensions;
        return _elsewhen.Species.Aggregate((Complex)Math.Exp(-_path.IntegralsAt(time)[0]), (product, species) =>
            product * Math.Exp(-0.5 * species.Fermions.LogNorm)
            * Matrix<Complex>.Build.Dense(species.Family.Count, species.Family.Count, (i, k) => Enumerable.Range(0, d).Aggregate(
                Complex.One, (value, axis) => value * Factor(species.Fermions[k, axis], x[(species.FirstFermion + i) * d + axis])))
                .Determinant());
    }

    private static Complex Factor(Packet packet, double x) =>
        Math.Pow(packet.Alpha.Real, 0.25)
            * Complex.Exp(x * (packet.Beta - packet.Alpha * x / 2) - packet.Beta.Real * packet.Position / 2);

    private Func<double[], (double[], double)> Kernel<TSpace>()
        where TSpace : struct, ISpace
    {
        var values = new GuideValues<NativeLanes, TSpace>(_guide);
        var potential = new WalkerPotential<NativeLanes, TSpace>(_system, _system.Hamiltonian);
        var soft = new SoftGuide<NativeLanes, TSpace>(_system, _guide, swaps: _swap != 0)
        {
            Tables = (new(_system.Hamiltonian, like: false, Range), new(_system.Hamiltonian, like: true, Range)),
        };
        NativeLanes* lanes = New<NativeLanes>(3 * _system.Fermions), drift = New<NativeLanes>(3 * _system.Fermions);
        return x =>
        {
            Array.ConvertAll(x, value => (NativeLanes)value).CopyTo(new Span<NativeLanes>(lanes, x.Length));
            NativeLanes residual, sign = _swap;
            if (_factors.Length > 0)
            {
                soft.At(lanes, &sign, power: 1, drift, out GuidePoint<NativeLanes> point);
                residual = point.Residual;
            }
            else
            {
                values.At(lanes, drift, out _, out residual);
                residual += potential.At(lanes);
            }

            return ([.. x.Select((_, at) => drift[at].Value[0])], residual.Value[0] - _guide.Offset);
        };
    }
}
