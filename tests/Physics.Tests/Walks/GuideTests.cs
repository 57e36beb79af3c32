using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Tests.Walks;

public sealed class GuideTests
{
    private const double Time = CooledPath.Time;

    public static TheoryData<string> Systems => ["1D 3+2 gaussian 3 0.7", "2D 5+2 coulomb 2", "3D 3+2 coulomb 1"];

    /// <summary>ε is Re (∂_τ + H) Φ / Φ for the cooled state Φ, which is D scaled to the norm exp(−∫E dτ).</summary>
    [Theory]
    [MemberData(nameof(Systems))]
    public void DriftAndResidual_MatchFiniteDifferences(string system) =>
        AssertMatchesFiniteDifferences(new CooledPath(TestSystem.Parse(system)), driftTolerance: 1e-5, residualTolerance: 1e-4);

    [Fact]
    public void DriftAndResidual_InAField_MatchFiniteDifferences() =>
        AssertMatchesFiniteDifferences(
            new CooledPath(TestSystem.Parse("2D 2+2 coulomb 2").InField(3), WalkGuide.Soft, swap: 1), 1e-3, 0.01);

    // The tolerances are those of a table with 512 nodes.
    [Theory]
    [InlineData("1D 3+2 gaussian 3 0.7 contact 4", 0)]
    [InlineData("1D 2+2 contact -2", -1)]
    [InlineData("2D 3+3 coulomb 2", 1)]
    [InlineData("2D 4+4 coulomb 2 gaussian -3 0.5", -1)]
    [InlineData("3D 3+2 coulomb 4", 0)]
    [InlineData("2D 3+3 layer 2 0.3 omega 2", -1)]
    [InlineData("2D 5+2 coulomb 2 omega 0.4 field 2", 0)]
    [InlineData("3D 2+2 coulomb 2 gaussian -3 0.5 omega 3 0.7", 1)]
    public void DriftAndResidual_WithPairFactorsAndTheSwap_MatchFiniteDifferences(string system, int swap) =>
        AssertMatchesFiniteDifferences(new CooledPath(TestSystem.Parse(system), WalkGuide.Soft, swap), 1e-3, residualTolerance: 0.01);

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

    private static void AssertMatchesFiniteDifferences(CooledPath path, double driftTolerance, double residualTolerance)
    {
        const double Step = 5e-4;
        static double Slope(Func<double, Complex> f) => (8 * (f(Step) - f(-Step)) - f(2 * Step) + f(-2 * Step)).Real / (12 * Step);
        foreach (double[] x in path.Draw(5))
        {
            Complex Ratio(double[] moved, double time) => path.Wave(moved, time) / path.Wave(x, Time);
            Complex Moved(int at, double by) => Ratio([.. x.Select((value, index) => index == at ? value + by : value)], Time);
            double Curvature(int at, double by) => (Moved(at, by) - 2 + Moved(at, -by)).Real / (by * by);
            double kinetic = -0.5 * x.Select((_, at) => (4 * Curvature(at, Step) - Curvature(at, 2 * Step)) / 3).Sum();

            // −νL = iν (ω_x x ∂_y − ω_y y ∂_x).
            double turning = path.Rotation * x.Select((_, at) =>
                (at % 2 == 0 ? -1 : 1) * path.Omega(at ^ 1) * x[Math.Min(at ^ 1, x.Length - 1)]
                * Slope(by => Complex.ImaginaryOne * Moved(at, by))).Sum();
            double trap = 0.5 * x.Select((value, at) => Math.Pow(path.Omega(at) * value, 2)).Sum();
            double change = Slope(by => Ratio(x, Time + by));
            (double[] drift, double residual) = path.Evaluate(x);

            Assert.All(drift, (value, at) => Assert.Equal(Slope(by => Moved(at, by)), value, driftTolerance));
            Assert.Equal(change + kinetic + turning + trap + path.Potential(x), residual, residualTolerance);
        }
    }
}
