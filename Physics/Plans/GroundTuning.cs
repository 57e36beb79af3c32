using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The defaults of a ground state's walk, in oscillator units. They were tuned by the time to an error bar.</summary>
internal sealed class GroundTuning(FermionSystem system) : GroundDefaults
{
    // A sample is about as long as the energy's memory, and as forward walking needs. Like the cooling's, this time is in
    // units of the softest axis.
    private const double SampleTime = 2;

    // At the thermal walk's 0.7 the energy of six electrons has a seventh more variance, and at 1 a third more.
    private const double FewestEffective = 0.95;

    // With the thermal walk's softening, a closed shell of electrons cools to a wave of its spin density, which is a poor guide.
    private readonly Softening _softening = new(system, temperature: 0, softness: 2);

    public override double BurnIn => 4;

    /// <summary>With fewer, the control of their number raises the energy noticeably.</summary>
    public override int Pairs => 128;

    /// <summary>It is the thermal walk's, which does not depend on the temperature, or a quarter of that under a contact force.</summary>
    /// <remarks>There the thermal step lowers the energy by about 0.0015 for each pair of unlike fermions, far beyond this noise.</remarks>
    public override double Step => new SoftGuideTuning(system, temperature: 1).Step / (HasContact ? 4 : 1);

    public override PacketHamiltonian Cooling => _softening.Cooling;

    private bool HasContact =>
        system is { Dimensions: 1, Species.Count: > 1 } && system.ActiveForces.Any(force => force.Range < Softening.NarrowForceRange);

    public override GroundWalk Walk(double step, int pairs) => new(
        GuideSeed: 1,
        Labels: 4,
        CoolingTime: 50 / system.Trap.SlowFrequency,
        Range: _softening.PairFactorRange,
        Swaps: system.Species is [var up, var down] && up == down,
        Racers: 128,
        RaceSamples: 8,
        Walkers: 2 * pairs,
        FewestEffective,
        step,
        Steps: (int)Math.Ceiling(SampleTime / system.Trap.SlowFrequency / step - 1e-9));
}
