using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>
/// One step back under the plain guide, for one walker in each lane: drift ∇ ln|D|, unit diffusion, and a Metropolis test.
/// </summary>
internal sealed unsafe class LangevinStep<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly Guide _guide;
    private readonly double _step;
    private readonly double _lowestResidual;
    private readonly GuideValues<T, TSpace> _values;
    private readonly WalkerPotential<T, TSpace> _potential;
    private readonly Jastrow<T, TSpace> _jastrow;
    private readonly T* _drift;
    private readonly T* _proposal;

    public LangevinStep(FermionSystem system, Hamiltonian measured, Guide guide, double step)
    {
        (_guide, _step) = (guide, step);
        Coordinates = system.Fermions * TSpace.Dimensions;
        _lowestResidual = -Math.Sqrt(system.Fermions / step);
        _values = new GuideValues<T, TSpace>(guide);
        _potential = new WalkerPotential<T, TSpace>(system, measured);
        _jastrow = new Jastrow<T, TSpace>(system, measured);
        _drift = New<T>(Coordinates);
        _proposal = New<T>(Coordinates + 1);
    }

    /// <summary>A walker is this many coordinates, followed by its potential energy.</summary>
    public int Coordinates { get; }

    public void Start(T* walkers) => walkers[Coordinates] = _potential.At(walkers);

    /// <summary>Moves the walkers, and returns their factor exp(−hη), with η the mean of the residual at both ends.</summary>
    [MethodImpl(Jit.Loop)]
    public T Take(T* walkers, ref RandomLanes<T> random, JastrowShare share)
    {
        T jastrow = Evaluate(walkers, share.Now, out T logDensity, out T residual);
        random.Normals(_proposal, Coordinates);
        T forth = LangevinMove<T, TSpace>.Propose(walkers, _drift, _proposal, _proposal, Coordinates, _step);
        Evaluate(_proposal, share.Now, out T newLogDensity, out T newResidual);
        T back = LangevinMove<T, TSpace>.Back(walkers, _drift, _proposal, Coordinates, _step);
        T accepted = Elementary.Log(random.Uniform()) < newLogDensity - logDensity + forth - back;
        for (int at = 0; at < Coordinates; at++)
        {
            _proposal[at] = T.Select(accepted, _proposal[at], walkers[at]);
        }

        T potential = _proposal[Coordinates] = _potential.At(_proposal);
        T raw = 0.5 * (residual + T.Select(accepted, newResidual, residual) + walkers[Coordinates] + potential);
        T factor = Factor(raw, guideGrowth: (share.Now - share.Before) * jastrow);
        factor = _potential.HasContacts ? factor * _potential.StepFactor(walkers, _proposal, _step) : factor;
        for (int at = 0; at <= Coordinates; at++)
        {
            walkers[at] = _proposal[at];
        }

        // A walker at which the determinant has underflowed has no weight.
        return factor & (factor > default(T));
    }

    // Writes the drift, and returns J.
    [MethodImpl(Jit.Inline)]
    private T Evaluate(T* positions, double share, out T logDensity, out T residual)
    {
        _values.At(positions, _drift, out logDensity, out residual);
        return _jastrow.Acts ? _jastrow.AddTo(positions, share, _drift, ref logDensity, ref residual) : default;
    }

    // The residual diverges at nodes, and is bounded from below. A contact force's share of its mean is in the step's factor.
    [MethodImpl(Jit.Loop)]
    private T Factor(T raw, T guideGrowth)
    {
        T residual = raw - _guide.Offset, lowest = _lowestResidual - (_potential.HasContacts ? Math.Abs(_guide.PairEnergy) : 0);
        return Elementary.Exp(T.MulSub(_step, T.Select(residual < lowest, lowest, residual), guideGrowth));
    }
}
