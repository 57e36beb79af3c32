namespace OrleansThermostat.Physics.Vectors;

/// <summary>Hands out zeroed memory that is aligned to cache lines and never moves.</summary>
/// <remarks>A view is valid while its workspace is reachable, so whatever keeps a view derives from this class.</remarks>
internal abstract unsafe class Workspace
{
    private const int CacheLineBytes = 64;
    private readonly List<byte[]> _buffers = [];

    protected ComplexRow NewRow(int vectors) => new(New<ComplexVector>(vectors));

    protected ComplexMatrix NewMatrix(int rows, int vectors) => new(New<ComplexVector>(rows * vectors), vectors);

    protected T* New<T>(int count)
        where T : unmanaged
    {
        // The spare line at the end keeps two threads' workspaces from sharing one.
        byte[] buffer = GC.AllocateArray<byte>(count * sizeof(T) + 2 * CacheLineBytes, pinned: true);
        _buffers.Add(buffer);
        fixed (byte* start = buffer)
        {
            return (T*)(((nint)start + CacheLineBytes - 1) & -CacheLineBytes);
        }
    }
}
