using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Tests.Dynamics;

public sealed class ReferenceStateTests
{
    // The reference's own tolerance is for the derivative; values that need no metric are held tighter.
    private const double ValueTolerance = 1e-9;

    public static TheoryData<string> Names => [.. ReferenceState.All.Select(state => state.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Energies_MatchTheReference(string name)
    {
        ReferenceState state = ReferenceState.Named(name);
        RunSettings settings = state.Settings;
        EquationsOfMotion equations = new Probe(settings).Equations;
        double thermometerGround = 0.5 * Math.PI * settings.Thermometer.Packets;

        Assert.Equal(state.Energy("fermion_oscillator"), equations.OscillatorEnergy, ValueTolerance);
        Assert.Equal(state.Energy("thermometer"), thermometerGround + equations.ThermometerExcitation, ValueTolerance);
        Assert.Equal(state.Energy("interaction"), equations.PairEnergy, ValueTolerance);
        Assert.Equal(state.Energy("coupling"), equations.CouplingEnergy, ValueTolerance);
        Assert.Equal(state.Energy("barrier"), equations.BarrierEnergy, ValueTolerance);
        Assert.Equal(state.Energy("product"), settings.StartFermions.Sum(packet => packet.OscillatorEnergy(1, 1)), ValueTolerance);
        Assert.Equal(state.Feedback, equations.Feedback, 1e-13);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Derivative_MatchesTheReference(string name)
    {
        ReferenceState state = ReferenceState.Named(name);
        Assert.Equal(
            state.Derivative,
            new Probe(state.Settings).Derivative(),
            (expected, actual) =>
                (expected.Alpha - actual.Alpha).Magnitude < state.Tolerance && (expected.Beta - actual.Beta).Magnitude < state.Tolerance);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Occupations_MatchTheReferenceAtTheStartAndAfterHalfACycle(string name)
    {
        ReferenceState state = ReferenceState.Named(name);
        var run = new Simulation(state.Settings);
        run.AdvanceTo(0.5);
        RunTrace trace = run.Record().Trace;

        Assert.Equal(state.Occupations("occupations"), trace.Initial.Occupations.Take(10), (a, b) => Math.Abs(a - b) < ValueTolerance);
        Assert.Equal(
            state.Occupations("occupations_after_half_a_cycle"), trace.Final.Occupations.Take(10), (a, b) => Math.Abs(a - b) < 1e-5);
    }
}
