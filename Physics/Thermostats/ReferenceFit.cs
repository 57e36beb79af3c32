using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>Adds up the moments of some of a chain's samples, and fits the free energy's reference gas to their means.</summary>
internal abstract class ReferenceFit
{
    // The gas is a struct within the stored bytes, and is boxed once rather than for each sample.
    private IReferenceGas? _boxed;

    /// <summary>The gas, once the fit is concluded.</summary>
    public IReferenceGas Gas => _boxed ??= StoredGas;

    protected abstract IReferenceGas StoredGas { get; }

    /// <summary>All that it holds. The layout is a stored format.</summary>
    protected abstract Span<byte> Bytes { get; }

    public static ReferenceFit Of(FermionSystem system, double labelWidth) =>
        system.Trap.IsRound ? new Round(system) : new Stretched(system, labelWidth);

    /// <summary>Takes the state at which the equations were last evaluated.</summary>
    public abstract void Add(EquationsOfMotion equations);

    public void Conclude(double samples)
    {
        Fit(samples);
        _boxed = null;
    }

    public void Save(BinaryWriter writer) => writer.Write(Bytes);

    public void Restore(BinaryReader reader)
    {
        reader.BaseStream.ReadExactly(Bytes);
        _boxed = null;
    }

    protected abstract void Fit(double samples);

    private sealed class Round(FermionSystem system) : ReferenceFit
    {
        private Memory _memory;

        protected override IReferenceGas StoredGas => _memory.Gas;

        protected override Span<byte> Bytes => MemoryMarshal.AsBytes(new Span<Memory>(ref _memory));

        public override void Add(EquationsOfMotion equations)
        {
            double turns = equations.Turns, radii = equations.SquaredRadii;
            _memory.SquaredRadii += radii;
            _memory.SquaredMomenta += 2 * (equations.OscillatorEnergy + system.Rotation * turns) - radii;
            _memory.Turns += turns;
        }

        protected override void Fit(double samples) => _memory.Gas =
            ReferenceGas.Fit(system, _memory.SquaredRadii / samples, _memory.SquaredMomenta / samples, _memory.Turns / samples);

        [StructLayout(LayoutKind.Sequential)]
        private struct Memory
        {
            public double SquaredRadii, SquaredMomenta, Turns;
            public ReferenceGas Gas;
        }
    }

    private sealed class Stretched(FermionSystem system, double labelWidth) : ReferenceFit
    {
        private Memory _memory;

        protected override IReferenceGas StoredGas => _memory.Gas;

        protected override Span<byte> Bytes => MemoryMarshal.AsBytes(new Span<Memory>(ref _memory));

        public override void Add(EquationsOfMotion equations)
        {
            foreach ((int axis, double omega) in system.Trap.Frequencies.Index())
            {
                double squares = equations.Squares(axis);
                double energy = equations.Species.Sum(species => species.Fermions.OscillatorEnergy(axis));
                _memory.Squares[axis] += squares;
                _memory.Momenta[axis] += 2 * energy - omega * omega * squares;
            }

            _memory.Turns += equations.Turns;
        }

        protected override void Fit(double samples)
        {
            double[] Means(InlineArray3<double> sums) => [.. Enumerable.Range(0, system.Dimensions).Select(axis => sums[axis] / samples)];
            _memory.Gas =
                StretchedReferenceGas.Fit(system, Means(_memory.Squares), Means(_memory.Momenta), _memory.Turns / samples, labelWidth);
        }

        [StructLayout(LayoutKind.Sequential)]
        private struct Memory
        {
            public InlineArray3<double> Squares, Momenta;
            public double Turns;
            public StretchedReferenceGas Gas;
        }
    }
}
