using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The forces as walkers feel them: a potential at their positions, or for a force without range a factor on their step.</summary>
internal sealed unsafe class WalkerPotential<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly int _fermions;
    private readonly PairGroup[] _groups;
    private readonly IForce[] _contacts;
    private readonly int[] _unlikeBefore;
    private readonly T* _distances;
    private readonly T* _distancesAfter;

    public WalkerPotential(FermionSystem system, Hamiltonian hamiltonian)
    {
        _fermions = system.Fermions;
        _unlikeBefore = system.EarlierSpeciesFermions();
        _contacts = [.. hamiltonian.UnlikeForces.Where(force => force.HasNoRange)];
        IForce[] like = [.. hamiltonian.LikeForces], unlike = [.. hamiltonian.UnlikeForces.Where(force => !force.HasNoRange)];
        int[] first = new int[_fermions], itself = [.. Enumerable.Range(0, _fermions)];
        PairGroup[] groups = like.SequenceEqual(unlike)
            ? [new(like, first, itself)]
            : [new(like, _unlikeBefore, itself), new(unlike, first, _unlikeBefore)];
        _groups = [.. groups.Where(group => group.Forces.Length > 0)];
        _distances = New<T>(_fermions * _fermions / 2);
        _distancesAfter = New<T>(_fermions * _fermions / 2);
    }

    public bool HasContacts => _contacts.Length > 0;

    /// <summary>V(x).</summary>
    [MethodImpl(Jit.Loop)]
    public T At(T* x)
    {
        T sum = default;
        foreach (PairGroup group in _groups)
        {
            int pairs = 0;
            for (int i = 1; i < _fermions; i++)
            {
                for (int j = group.From[i], end = group.To[i]; j < end; j++)
                {
                    T squared = default;
                    for (int axis = 0; axis < TSpace.Dimensions; axis++)
                    {
                        T difference = x[i * TSpace.Dimensions + axis] - x[j * TSpace.Dimensions + axis];
                        squared = T.MulAdd(difference, difference, squared);
                    }

                    _distances[pairs++] = squared;
                }
            }

            foreach (IForce force in group.Forces)
            {
                sum += force.Potential(new ReadOnlySpan<T>(_distances, pairs));
            }
        }

        return sum;
    }

    /// <summary>The weight that forces without range give a step along a line.</summary>
    [MethodImpl(Jit.Loop)]
    public T StepFactor(T* before, T* after, double step)
    {
        int pairs = 0;
        for (int i = 0; i < _fermions; i++)
        {
            for (int j = 0; j < _unlikeBefore[i]; j++, pairs++)
            {
                _distances[pairs] = before[i] - before[j];
                _distancesAfter[pairs] = after[i] - after[j];
            }
        }

        T factor = 1;
        foreach (IForce force in _contacts)
        {
            factor *= force.StepFactor(new ReadOnlySpan<T>(_distances, pairs), new ReadOnlySpan<T>(_distancesAfter, pairs), step);
        }

        return factor;
    }

    /// <summary>Pairs that feel the same forces: each fermion i with those from From[i] to before To[i].</summary>
    private sealed record PairGroup(IForce[] Forces, int[] From, int[] To);
}
