using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The rules that settle what a run's settings leave open, in oscillator units. They are asked once, for its plan.</summary>
/// <remarks>No rule may depend on a run's length, or an extended run would differ from a longer one.</remarks>
internal abstract class Defaults
{
    /// <summary>Those of new runs. Only a test replaces them, to show that stored runs do not notice.</summary>
    public static Defaults Current { get; set; } = new CurrentDefaults();

    /// <summary>The stored format whose defaults these are.</summary>
    public abstract int Format { get; }

    public abstract NumericalSettings RealTimeNumerics { get; }

    /// <summary>In cycles.</summary>
    public abstract double RealTimeBurnIn { get; }

    /// <summary>In samples.</summary>
    public abstract double ChainBurnIn { get; }

    /// <summary>Of the packets that the method collapse draws.</summary>
    public abstract double CollapseWidth { get; }

    public abstract WalkGuide Guide { get; }

    /// <summary>Whether the method correlated measures the free energy unasked.</summary>
    public abstract bool CorrelatedFreeEnergy { get; }

    /// <summary>Of the packets that the method correlated draws. Like the walk's rules below, it is that of the plain guide.</summary>
    public abstract double CorrelatedWidth { get; }

    /// <summary>What a system's trap makes of the width that its guide would choose. Most leave it as it is.</summary>
    public virtual double WidthIn(FermionSystem system, double ofTheGuide) => ofTheGuide;

    public abstract NumericalSettings CoolingNumerics(FermionSystem system);

    /// <summary>κ of the thermometer's feedback.</summary>
    public abstract double Gain(double temperature);

    public abstract double WalkStep(FermionSystem system);

    public abstract int WalkPairs(FermionSystem system, double temperature);

    public abstract int WalkEvery(FermionSystem system, double temperature);

    public abstract WalkSchedule Schedule(FermionSystem system, double temperature, double longestStep, int pairs, int every);

    /// <summary>The soft guide's own rules, for a system in which a force acts.</summary>
    public abstract SoftGuideDefaults SoftGuide(FermionSystem system, double temperature);

    /// <summary>The rules for T = 0. A format that had no ground states takes the current ones.</summary>
    public virtual GroundDefaults Ground(FermionSystem system) => new GroundTuning(system);

    /// <summary>Grids that hold all but about 1e-5 of the fermions.</summary>
    /// <param name="system">What is in the trap.</param>
    /// <param name="temperature">T.</param>
    /// <param name="start">The given first packets, which may be hotter than T.</param>
    /// <param name="overheating">How many times T the samples may reach.</param>
    public abstract Grids Grids(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating);

    /// <summary>The samples from one draw of positions to the next, in a run without walks.</summary>
    public abstract int DrawEvery(FermionSystem system);

    /// <summary>The samples from one of the free energy's reference gas to the next.</summary>
    /// <param name="temperature">T.</param>
    /// <param name="walkEvery">The samples from one walk to the next; 1 for a method without walks.</param>
    public abstract int ReferenceEvery(double temperature, int walkEvery);

    /// <summary>Which of the observables that a method offers are recorded, in the order in which they stand in a sample.</summary>
    public abstract IEnumerable<string> Recorded(IEnumerable<string> offered);
}
