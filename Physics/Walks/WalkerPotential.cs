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
    private readonly IForce[] _ranged;
    private readonly IForce[] _contacts;
    private readonly int[] _unlikeBefore;
    private readonly T* _distances;
    private readonly T* _distancesAfter;

    public WalkerPotential(FermionSystem system)
    {
        _fermions = system.Fermions;
        _ranged = [.. system.ActiveForces.Where(force => !force.HasNoRange)];
        _contacts = [.. system.ActiveForces.Where(force => force.HasNoRange)];
        _unlikeBefore = system.EarlierSpeciesFermions();
        _distances = New<T>(_fermions * _fermions / 2);
        _distancesAfter = New<T>(_fermions * _fermions / 2);
    }

    public bool HasContacts => _contacts.Length > 0;

    /// <summary>V(x).</summary>
    [MethodImpl(Jit.Loop)]
    public T At(T* x)
    {
        int pairs = 0;
        for (int i = _ranged.Length > 0 ? 1 : _fermions; i < _fermions; i++)
        {
            for (int j = 0; j < i; j++)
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

        T sum = default;
        foreach (IForce force in _ranged)
        {
            sum += force.Potential(new ReadOnlySpan<T>(_distances, pairs));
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
}
