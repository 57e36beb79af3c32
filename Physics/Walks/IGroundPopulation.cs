using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The walkers of one long walk under a fixed guide, which leaves the lowest state that has the guide's phase.</summary>
internal interface IGroundPopulation
{
    /// <summary>The first samples, after each of which the guide's size is fitted.</summary>
    const int FittingSamples = 2;

    /// <summary>The guide's, with their size as fitted so far.</summary>
    Packet[] Packets { get; }

    /// <summary>+1 or −1 for a guide that is even or odd under the swap of two species, and 0 for one without the swap.</summary>
    int Sign { get; }

    /// <summary>That of the last whole sample.</summary>
    double Energy { get; }

    /// <summary>The mean over the samples since the guide was fitted.</summary>
    double MeanEnergy { get; }

    /// <summary>On arrival: where the walkers stood when the sample began, weighted by their descendants. They sample |ψ₀|².</summary>
    Configurations Walked { get; }

    /// <summary>An empty population for <see cref="Start"/> or <see cref="Read"/>.</summary>
    /// <param name="system">Gives the fermions and the true forces.</param>
    /// <param name="walk">Gives the step and the pair factor.</param>
    /// <param name="walkers">Their number.</param>
    /// <param name="sign">Its <see cref="Sign"/>.</param>
    /// <param name="seed">Of all its random numbers.</param>
    static IGroundPopulation Of(FermionSystem system, GroundWalk walk, int walkers, int sign, ulong seed)
    {
        IGroundPopulation In<T>()
            where T : unmanaged, ILanes<T> => (system.Dimensions, system.Trap.Widths) switch
            {
                (1, _) => new GroundPopulation<T, OneDimension>(system, walk, walkers, sign, seed),
                (2, 1) => new GroundPopulation<T, TwoDimensions>(system, walk, walkers, sign, seed),
                (_, 1) => new GroundPopulation<T, ThreeDimensions>(system, walk, walkers, sign, seed),
                (2, _) => new GroundPopulation<T, StretchedPlane>(system, walk, walkers, sign, seed),
                _ => new GroundPopulation<T, StretchedSpace>(system, walk, walkers, sign, seed),
            };

        return WideLanes.AreFast ? In<WideLanes>() : In<NativeLanes>();
    }

    /// <summary>Puts the walkers at these positions, each as often as it takes.</summary>
    void Start(Packet[] packets, IReadOnlyList<double[]> positions);

    /// <summary>For each of these positions, drawn from |Φ|², the chance of the even guide. The population must have the swap.</summary>
    double[] ChancesOfEven(Packet[] packets, IReadOnlyList<double[]> positions);

    /// <summary>Where the walkers stand.</summary>
    double[][] Positions();

    /// <summary>Walks until it has this many samples in all. After <see cref="Progress.Stopped"/> the same call continues.</summary>
    /// <remarks>It has <see cref="Progress.Stalled"/> once no walker has any weight left.</remarks>
    Progress AdvanceTo(long samples, CancellationToken stop);

    /// <summary>Stores all that decides its future, between any two steps and in the same bytes for any width of the vectors.</summary>
    void Write(BinaryWriter writer);

    void Read(BinaryReader reader);
}
