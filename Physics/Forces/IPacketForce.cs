using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>A force as Gaussian packets feel it: its element f(q, w) between two pairs of them.</summary>
/// <remarks>Every <see cref="IForce"/> has one. A force that only cools packets, and that no fermion feels, needs nothing else.</remarks>
internal interface IPacketForce
{
    /// <summary>Whether it changes along the cooling, by <see cref="ElementBatch.Onset"/>.</summary>
    bool Softens => false;

    /// <summary>The time of one element, to an order of magnitude.</summary>
    double SecondsPerElement => 2e-9;

    /// <summary>Enters its element, with the slopes in q and w, for each element of the batch.</summary>
    void AddElements<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>;
}
