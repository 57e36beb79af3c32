using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Evaluates the product of the species' determinants at the positions of one walker in each lane.</summary>
internal sealed unsafe class GuideValues<T, TSpace>(Guide guide)
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    public SlaterMatrix<T, TSpace>[] Matrices { get; } =
        [.. guide.Species.Select(species => new SlaterMatrix<T, TSpace>(guide, species, species.FirstFermion))];

    /// <summary>Writes the drift, and gives ln |D|² up to a constant, and the residual without the potential and the offset.</summary>
    [MethodImpl(Jit.Loop)]
    public void At(T* positions, T* drift, out T logDensity, out T residual)
    {
        logDensity = residual = default;
        foreach (SlaterMatrix<T, TSpace> matrix in Matrices)
        {
            matrix.Load(positions);
            logDensity += matrix.Inverse.Invert(matrix.Count);
            residual -= matrix.Shares(positions, drift);
        }
    }
}
