using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>A force as Gaussian packets feel it: its element f(q, w) between two pairs of them.</summary>
/// <remarks>Every <see cref="IForce"/> is a sum of these. One that only cools packets needs nothing else.</remarks>
internal interface IPacketForce
{
    /// <summary>Whether it changes along the cooling, by <see cref="ElementBatch.Onset"/>.</summary>
    bool Softens => false;

    /// <summary>Enters its element, with the slopes in q and w, for each element of the batch.</summary>
    void AddElements<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>;
}
