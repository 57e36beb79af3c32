using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class FailedReferenceTests
{
    // The trap adds only 1/(2g²) to the −g²/4 of a contact's bound state.
    [Theory]
    [InlineData(-3000)]
    [InlineData(-6000)]
    [InlineData(-1e4)]
    [InlineData(-1e6)]
    public void DeepContact_HasItsBoundState(double strength) =>
        Assert.Equal(1, RelativeSpectrum.Ground(Pair(new ContactForce(strength)))!.Value / (-strength * strength / 4), 1e-6);

    [Theory]
    [InlineData(-1e4)]
    [InlineData(-1e6)]
    [InlineData(-1e300)]
    public void ContactBeyondReach_HasNoReferenceAndSaysWhy(double strength) =>
        AssertCostsOnlyItsOwnPoint(new ContactForce(strength), "two-body equation");

    [Fact]
    public void SolverThatThrows_CostsOnlyItsOwnPoint() =>
        AssertCostsOnlyItsOwnPoint(new BrokenForce(), "The two-body equation has failed for this system (No potential).");

    [Fact]
    public void FailureOfASolver_IsNotKept()
    {
        var kept = new KeptReferences();

        Assert.Contains("has failed", new ReferenceSolver(Pair(new BrokenForce()), Effort.Quick, kept).At(1).WhyNotExact);
        Assert.Equal(0, kept.NewlySolved);
    }

    private static void AssertCostsOnlyItsOwnPoint(IForce force, string reason)
    {
        static RunSettings At(IForce force) => new() { Method = Method.Collapse, Temperature = 1, System = Pair(force) };
        RunSettings healthy = At(new ContactForce(1));

        IReadOnlyList<IReadOnlyList<Verdict>> verdicts = Judge.Curves([[(At(force), null)], [(healthy, null)]]);

        Assert.Equal(ReferenceKind.Unknown, verdicts[0][0].Reference.Kind);
        Assert.Null(verdicts[0][0].Energy.Exact);
        Assert.Contains(reason, verdicts[0][0].Reference.WhyNotExact!.Split(". ", 2)[1]);
        Assert.Equal(Judge.Point(healthy, null).Energy.Exact!.Value, verdicts[1][0].Energy.Exact);
    }

    private static FermionSystem Pair(IForce force) => new() { Species = [1, 1], Forces = [force] };

    private sealed class BrokenForce : IForce
    {
        public double Potential(double distance) => throw new ArithmeticException("No potential.");

        bool IForce.IsZero => false;

        double IForce.Range => 1;

        ForceParameter[] IForce.Parameters => [];

        SettingName IForce.Setting => SettingName.Gaussians;

        IEnumerable<IPacketForce> IForce.OnPackets(int dimensions, int widths) => [new GaussianForce(1, 1)];

        IForce IForce.Times(double share) => this;

        IForce IForce.InTrapStifferBy(double factor) => this;

        Problem? IForce.ProblemIn(int dimensions) => null;

        T IForce.Potential<T>(ReadOnlySpan<T> squaredDistances) => default;
    }
}
