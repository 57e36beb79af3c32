using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>A chain beside that of an ideal gas, each weighing its labels with both: the two sides of Bennett's ratio.</summary>
/// <remarks>
/// The gas is fitted within the burn-in, and the rest of the burn-in finds Δ ≈ ln Z/Z₀. Both then stay, so only sums need to be kept.
/// A poor fit costs noise, and no bias. Nothing acts back on the chain.
/// </remarks>
internal sealed class FreeEnergyThermostat : Workspace, IThermostat
{
    // The latest ln W/W₀ of each side, from which Δ is found.
    private const int Kept = 16;

    private readonly ReferenceFit _fit;
    private readonly IThermostat _inner;
    private readonly CollapseThermostat _chain;
    private readonly EquationsOfMotion _equations;
    private readonly Integrator _integrator;
    private readonly Integrator _cooler;
    private readonly ReferenceChain _reference;
    private readonly ComplexRow _labels;
    private readonly ComplexRow _nextLabels;
    private readonly ulong _seed;
    private readonly int _every;
    private readonly long _firstFitted, _lastFitted, _lastTuned;
    private readonly double[] _ofChain = new double[Kept], _ofGas = new double[Kept];
    private Memory _memory;

    // Of the gas's labels that are being cooled: ln det S − ln W₀. After a restore they are drawn and cooled again.
    private double? _cooling;
    private BennettTerms? _terms;

    /// <param name="system">What is in the trap.</param>
    /// <param name="every">The samples from one of the gas to the next.</param>
    /// <param name="inner">The chain itself, or what adds walks to it.</param>
    /// <param name="chain">Must weigh its coolings.</param>
    /// <param name="equations">The chain's.</param>
    /// <param name="integrator">Likewise.</param>
    public FreeEnergyThermostat(
        FermionSystem system, int every, IThermostat inner, CollapseThermostat chain, EquationsOfMotion equations, Integrator integrator)
    {
        (_every, _inner, _chain, _equations, _integrator) = (every, inner, chain, equations, integrator);
        _fit = ReferenceFit.Of(system, chain.Settings.LabelWidth);
        _seed = chain.Settings.Seed;

        // The first sample is the cooled start, which is no set of labels.
        _lastFitted = Math.Max(2, (long)(0.7 * chain.Settings.BurnIn));
        (_firstFitted, _lastTuned) = (1 + _lastFitted / 2, Math.Max(_lastFitted + 1, (long)chain.Settings.BurnIn));
        _cooler = new Integrator(equations, integrator.Tolerance);
        _reference = new ReferenceChain(system, chain.Settings.LabelWidth);
        _labels = NewRow(integrator.Vectors);
        _nextLabels = NewRow(integrator.Vectors);
    }

    public double LengthAt(long sample) => _inner.LengthAt(sample);

    public double TimeAt(double length) => _inner.TimeAt(length);

    public bool TryStart() => _inner.TryStart();

    // The gas goes first: a finished walk is not in the checkpoint, so nothing may stop between it and its measurement.
    public Progress AdvanceTo(long sample, CancellationToken stop)
    {
        bool samplesGas = sample > _lastFitted && (sample <= _lastTuned || sample % _every == 0);
        if (samplesGas && _memory.GasSample < sample && !TrySampleGas(sample, stop))
        {
            return Progress.Stopped;
        }

        Progress progress = _inner.AdvanceTo(sample, stop);
        if (progress == Progress.Arrived)
        {
            _terms = sample <= _lastFitted ? Fit(sample) : Weigh(sample);
        }

        return progress;
    }

    public void Describe(Sample sample)
    {
        _inner.Describe(sample);
        sample.Bennett = _terms;
    }

    public void Write(BinaryWriter writer)
    {
        _inner.Write(writer);
        writer.WriteState(_equations, _labels);
        _fit.Save(writer);
        writer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<Memory>(in _memory)));
        writer.Write(MemoryMarshal.AsBytes<double>([.. _ofChain, .. _ofGas]));
    }

    public void Read(BinaryReader reader)
    {
        _inner.Read(reader);
        reader.ReadState(_equations, _labels);
        _fit.Restore(reader);
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(new Span<Memory>(ref _memory)));
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(_ofChain.AsSpan()));
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(_ofGas.AsSpan()));
    }

    private bool TrySampleGas(long sample, CancellationToken stop)
    {
        if (_cooling is null)
        {
            _labels.CopyTo(_nextLabels, _cooler.Vectors);
            double logWeight = _reference.Advance(_fit.Gas, _nextLabels, _fit.Gas.Draws, new(_seed, sample, Purpose.ReferenceGas));
            _nextLabels.CopyTo(_cooler.State, _cooler.Vectors);
            _cooling = double.IsFinite(logWeight) && _cooler.TryStart(_chain.FirstStep) ? _equations.LogNorm - logWeight : double.NaN;
        }

        // Labels that cannot be cooled have no weight in the chain either.
        Progress progress = double.IsNaN(_cooling.Value) ? Progress.Stalled : _cooler.AdvanceTo(_chain.CoolingTime, stop);
        if (progress == Progress.Stopped)
        {
            return false;
        }

        _memory.GasRatio = progress == Progress.Arrived ? _cooling.Value - 2 * _cooler.Integrals[0] : double.NegativeInfinity;
        (_memory.GasSample, _cooling) = (sample, null);
        _nextLabels.CopyTo(_labels, _cooler.Vectors);
        _integrator.Evaluate();
        return true;
    }

    private BennettTerms? Fit(long sample)
    {
        if (sample >= _firstFitted)
        {
            _fit.Add(_equations);
        }

        if (sample == _lastFitted)
        {
            _fit.Conclude(samples: _lastFitted - _firstFitted + 1);
            _chain.Labels.CopyTo(_labels, _cooler.Vectors);
        }

        return null;
    }

    private BennettTerms? Weigh(long sample)
    {
        double ratio = _chain.LogWeight - _reference.LogWeight(_fit.Gas, _chain.Labels);
        if (sample > _lastTuned)
        {
            return BennettTerms.Of(
                ratio - _memory.Shift, _memory.GasSample == sample ? _memory.GasRatio - _memory.Shift : null, 1.0 / _every,
                _fit.Gas.LogSum + _memory.Shift);
        }

        long tuned = sample - _lastFitted;
        (_ofChain[(tuned - 1) % Kept], _ofGas[(tuned - 1) % Kept]) = (ratio, _memory.GasRatio);
        if (sample == _lastTuned)
        {
            _memory.Shift = Balance(_ofChain[..(int)Math.Min(tuned, Kept)], _ofGas[..(int)Math.Min(tuned, Kept)]);
        }

        return null;
    }

    // The Δ at which both sides have one mean.
    private static double Balance(double[] ofChain, double[] ofGas)
    {
        double[] known = [.. ofChain.Concat(ofGas).Where(double.IsFinite).DefaultIfEmpty()];
        double low = known.Min(), high = known.Max();
        for (int round = 0; round < 40; round++)
        {
            double middle = 0.5 * (low + high);
            double excess = ofChain.Zip(ofGas, (own, other) => BennettTerms.Of(own - middle, other - middle, share: 1, 0))
                .Sum(terms => terms.OfGas!.Value - terms.OfChain);
            (low, high) = excess > 0 ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Stored byte for byte, so its layout is a stored format.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Memory
    {
        /// <summary>Δ.</summary>
        public double Shift;

        /// <summary>The last sample that had one of the gas, and that one's ln W/W₀.</summary>
        public long GasSample;
        public double GasRatio;
    }
}
