using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Tests.Walks;

public sealed class GuideTests
{
    private const double Time = 0.3;

    public static TheoryData<string> Systems => ["1D 3+2 gaussian 3 0.7", "2D 5+2 coulomb 2", "3D 3+2 coulomb 1"];

    /// <summary>ε is Re (∂_τ + H) Φ / Φ for the cooled state Φ, which is D scaled to the norm exp(−∫E dτ).</summary>
    [Theory]
    [MemberData(nameof(Systems))]
    public void DriftAndResidual_MatchFiniteDifferences(string system)
    {
        const double Step = 5e-4;
        static double Slope(Func<double, Complex> f) => (8 * (f(Step) - f(-Step)) - f(2 * Step) + f(-2 * Step)).Real / (12 * Step);
        var path = new CooledPath(TestSystem.Parse(system));
        foreach (double[] x in path.Draw(5))
        {
            Complex Ratio(double[] moved, double time) => path.Wave(moved, time) / path.Wave(x, Time);
            Complex Moved(int at, double by) => Ratio([.. x.Select((value, index) => index == at ? value + by : value)], Time);
            double Curvature(int at, double by) => (Moved(at, by) - 2 + Moved(at, -by)).Real / (by * by);
            double kinetic = -0.5 * x.Select((_, at) => (4 * Curvature(at, Step) - Curvature(at, 2 * Step)) / 3).Sum();
            double change = Slope(by => Ratio(x, Time + by));
            (double[] drift, double residual) = path.Evaluate(x);

            Assert.All(drift, (value, at) => Assert.Equal(Slope(by => Moved(at, by)), value, 1e-5));
            Assert.Equal(change + kinetic + 0.5 * x.Sum(value => value * value) + path.Potential(x), residual, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Systems))]
    public void Residual_OverTheGuidesSquare_HasTheMeanZero(string system)
    {
        const int Draws = 20_000;
        var path = new CooledPath(TestSystem.Parse(system));

        (double mean, double deviation) = path.Draw(Draws).Select(x => path.Evaluate(x).Residual).MeanStandardDeviation();

        Assert.Equal(0, mean, 4 * deviation / Math.Sqrt(Draws));
        Assert.InRange(deviation / Math.Sqrt(Draws), 1e-4, 0.02 * path.PairEnergy);
    }

    [Fact]
    public unsafe void Jastrow_MatchesFiniteDifferences_AndCancelsTheSingularity()
    {
        const double Step = 1e-4;
        FermionSystem system = TestSystem.Parse("3D 2+1 coulomb 2");
        var jastrow = new Jastrow<NativeLanes, ThreeDimensions>(system, system.Hamiltonian);
        (double Exponent, double[] Slope, double Residual) At(double[] x)
        {
            NativeLanes logDensity = default, residual = default;
            NativeLanes[] slope = new NativeLanes[x.Length];
            fixed (NativeLanes* lanes = Array.ConvertAll(x, value => (NativeLanes)value), drift = slope)
            {
                double exponent = jastrow.AddTo(lanes, share: 1, drift, ref logDensity, ref residual).Value[0];
                return (exponent, Array.ConvertAll(slope, lane => lane.Value[0]), residual.Value[0]);
            }
        }

        double[] x = [0.1, 0.2, -0.3, 0.9, 0.4, 0.2, 0.3, -0.1, 0.2];
        double Ratio(int at, double by) =>
            Math.Exp(At([.. x.Select((value, index) => index == at ? value + by : value)]).Exponent - At(x).Exponent);

        Assert.All(At(x).Slope, (slope, at) => Assert.Equal((Ratio(at, Step) - Ratio(at, -Step)) / (2 * Step), slope, 1e-6));
        Assert.Equal(-0.5 * x.Select((_, at) => Ratio(at, Step) - 2 + Ratio(at, -Step)).Sum() / (Step * Step), At(x).Residual, 1e-5);
        Assert.InRange(At([0, 0, 0, 5, 0, 0, 1e-6, 0, 0]).Residual + 2 / 1e-6, -10, 10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    public unsafe void Inverse_OfMatricesThatNeedOtherPivotsInEachLane_IsExact(int size)
    {
        var random = new Random(1);
        var lanes = new LaneMatrix<NativeLanes>(size);
        Complex Entry(bool large) =>
            new Complex(random.NextDouble() + 0.1, random.NextDouble()) * (large ? 1 : Math.Exp(-40 * random.NextDouble()));
        Matrix<Complex>[] matrices =
        [
            .. Enumerable.Range(1, NativeLanes.Count).Select(
                shift => Matrix<Complex>.Build.Dense(size, size, (i, j) => Entry((i + shift) % size == j))),
        ];
        var entries = new ComplexRow((ComplexVector*)lanes.Entries);
        Assert.All(matrices, (matrix, lane) => matrix.EnumerateIndexed().ToList()
            .ForEach(entry => (entries + (entry.Item1 * size + entry.Item2)).Set(lane, entry.Item3)));

        NativeLanes logDeterminant = lanes.Invert(size);

        Assert.All(matrices, (matrix, lane) =>
        {
            Assert.Equal(2 * Math.Log(matrix.Determinant().Magnitude), logDeterminant.Value[lane], 1e-9);
            Matrix<Complex> inverse = Matrix<Complex>.Build.Dense(size, size, (i, j) => (entries + (i * size + j)).Get(lane));
            Assert.Equal(0, (inverse - matrix.Inverse()).L1Norm(), 1e-9);
        });
    }

    /// <summary>A finely recorded cooling, with the walk's guide at one time of it.</summary>
    private sealed unsafe class CooledPath : Workspace
    {
        private readonly FermionSystem _system;
        private readonly Trajectory _path;
        private readonly Guide _guide;
        private readonly Guide _elsewhen;
        private readonly Func<double[], (double[], double)> _evaluate;

        public CooledPath(FermionSystem system)
        {
            var probe = new Probe(new RunSettings
            {
                Method = Method.Correlated,
                Temperature = 1,
                System = system,
                Numerics = new(Tolerance: 1e-11, Barrier: 1e-9, MetricShift: 1e-5),
                StartFermions = Probe.RandomPackets(system, seed: 3),
            });
            (_system, _guide, _elsewhen) = (system, new Guide(system), new Guide(system));
            probe.Integrator.Recorder = _path = new Trajectory(probe.Equations, resolution: 0);
            probe.Integrator.TryStart(firstStep: 1e-3);
            probe.Integrator.AdvanceTo(2 * Time, CancellationToken.None);
            _guide.Follow(_path, Time - 1e-5, Time + 1e-5);
            _evaluate =
                system.Dimensions switch { 1 => Kernel<OneDimension>(), 2 => Kernel<TwoDimensions>(), _ => Kernel<ThreeDimensions>() };
        }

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
        public Complex Wave(double[] x, double time)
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
            NativeLanes* lanes = New<NativeLanes>(3 * _system.Fermions), drift = New<NativeLanes>(3 * _system.Fermions);
            return x =>
            {
                Array.ConvertAll(x, value => (NativeLanes)value).CopyTo(new Span<NativeLanes>(lanes, x.Length));
                values.At(lanes, drift, out _, out NativeLanes residual);
                return ([.. x.Select((_, at) => drift[at].Value[0])], (residual + potential.At(lanes)).Value[0] - _guide.Offset);
            };
        }
    }
}
