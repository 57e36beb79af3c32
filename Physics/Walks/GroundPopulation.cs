using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Diffusion Monte Carlo with a fixed phase and a fixed number of walkers, by the thermal walk's guide and step.</summary>
/// <remarks>
/// The walkers first move without weights, until they sample |Ψ|². From then on each step weighs them by exp(−h′(E_L − E₀)), where E₀ is
/// the last sample's energy. Rejected moves slow the diffusion, so h′ is h times the accepted share of the moves' squared noise. The
/// weighted mean of the local energy E_L is the energy, and an upper bound as h vanishes and the population grows.
/// </remarks>
/// <typeparam name="T">A SIMD vector holds one number of several walkers, one in each lane. Those walkers are a group.</typeparam>
/// <typeparam name="TSpace">The space fixes the number of dimensions at compile time.</typeparam>
internal sealed unsafe class GroundPopulation<T, TSpace> : Workspace, IGroundPopulation
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly GroundWalk _walk;
    private readonly Trap _trap;
    private readonly ulong _seed;
    private readonly SoftGuide<T, TSpace> _guide;
    private readonly SoftStep<T, TSpace> _step;
    private readonly WeightedWalkers<T> _walkers;
    private readonly RandomLanes<T>* _noise;

    // Each walker's numbers in the present step.
    private readonly T* _excesses, _energies, _tried, _accepted, _radii, _products;

    private readonly Trend[] _trends = new Trend[TSpace.Widths];
    private Sums _sums;

    // The energies of the samples since the guide was fitted.
    private double _sinceFitted;

    /// <inheritdoc cref="IGroundPopulation.Of"/>
    public GroundPopulation(FermionSystem system, GroundWalk walk, int walkers, int sign, ulong seed)
    {
        (_walk, _trap, Sign, _seed) = (walk, system.Trap, sign, seed);
        _guide = new(system, new Guide(system), swaps: sign != 0)
        {
            Tables = (new(system.Hamiltonian, like: false, walk.Range), new(system.Hamiltonian, like: true, walk.Range)),
        };
        _step = new(_guide, walk.Step);
        _walkers = new(walkers, SoftWalker<T>.Length(_guide.Coordinates), walk.FewestEffective);
        Walked = new(_guide.Packets.Species, walkers);
        _noise = New<RandomLanes<T>>(_walkers.Groups);
        _excesses = New<T>(_walkers.Groups);
        _energies = New<T>(_walkers.Groups);
        _tried = New<T>(_walkers.Groups);
        _accepted = New<T>(_walkers.Groups);
        _radii = New<T>(_walkers.Groups);
        _products = New<T>(_walkers.Groups);
    }

    public Packet[] Packets { get; private set; } = [];

    public int Sign { get; }

    public double Energy => _sums.Level;

    public double MeanEnergy => _sinceFitted / (Samples - IGroundPopulation.FittingSamples);

    public Configurations Walked { get; }

    private long Samples => _sums.Steps / _walk.Steps;

    /// <summary>A walker's positions, and its age, which is its last number.</summary>
    private int[] Stored => [.. Enumerable.Range(0, _guide.Coordinates), SoftWalker<T>.Length(_guide.Coordinates) - 1];

    public void Start(Packet[] packets, IReadOnlyList<double[]> positions)
    {
        Place(positions);
        var random = new RandomStream(_seed, sample: 0, Purpose.GroundWalk);
        for (int group = 0; group < _walkers.Groups; group++)
        {
            _noise[group] = RandomLanes<T>.From(ref random);
        }

        // The steps without weights take half a sample, and count from below 0.
        _sums = new() { Steps = -(_walk.Steps + 1) / 2 };
        Follow(packets);
    }

    public double[] ChancesOfEven(Packet[] packets, IReadOnlyList<double[]> positions)
    {
        Place(positions);
        _guide.Packets.Fix(packets);
        for (int group = 0; group < _walkers.Groups; group++)
        {
            _products[group] = _guide.Swapped!.ChanceOfEven(WalkerOf(group).Positions);
        }

        return new Span<double>(_products, _walkers.Count)[..positions.Count].ToArray();
    }

    public double[][] Positions()
    {
        var positions = new Configurations(_guide.Packets.Species, _walkers.Count);
        _walkers.CopyPositionsTo(positions);
        return [.. Enumerable.Range(0, positions.Count).Select(walker => positions[walker].ToArray())];
    }

    public Progress AdvanceTo(long samples, CancellationToken stop)
    {
        while (_sums.Steps < samples * _walk.Steps)
        {
            if (stop.IsCancellationRequested)
            {
                return Progress.Stopped;
            }

            if (_sums.Steps % _walk.Steps == 0)
            {
                _walkers.CopyPositionsTo(Walked);
                _walkers.MarkOrigins();
            }

            Step();
            if (!double.IsFinite(_walkers.LogWeight))
            {
                return Progress.Stalled;
            }

            if (++_sums.Steps > 0 && _sums.Steps % _walk.Steps == 0)
            {
                EndSample();
            }
        }

        return Progress.Arrived;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Packets, _trap);
        writer.Write(MemoryMarshal.AsBytes(new Span<Sums>(ref _sums)));
        writer.Write(MemoryMarshal.AsBytes(_trends.AsSpan()));
        writer.Write(_sinceFitted);
        writer.Write(Walked.Bytes);
        _walkers.Write(writer, Stored);
        for (int group = 0; group < _walkers.Groups; group++)
        {
            _noise[group].Write(writer);
        }
    }

    public void Read(BinaryReader reader)
    {
        Packet[] packets = reader.ReadPackets(_trap);
        reader.ReadExactly(MemoryMarshal.AsBytes(new Span<Sums>(ref _sums)));
        reader.ReadExactly(MemoryMarshal.AsBytes(_trends.AsSpan()));
        _sinceFitted = reader.ReadDouble();
        reader.ReadExactly(Walked.Bytes);
        _walkers.Read(reader, Stored);
        Follow(packets);
        for (int group = 0; group < _walkers.Groups; group++)
        {
            _noise[group] = RandomLanes<T>.Read(reader);
        }
    }

    private void Place(IReadOnlyList<double[]> positions)
    {
        for (int walker = 0; walker < _walkers.Count; walker++)
        {
            positions[walker % positions.Count].CopyTo(Walked[walker]);
        }

        _walkers.Start(Walked);
    }

    private void Follow(Packet[] packets)
    {
        Packets = packets;
        _guide.Packets.Fix(packets);
        for (int group = 0; group < _walkers.Groups; group++)
        {
            *WalkerOf(group).Sign = Sign;
            _step.Evaluate(WalkerOf(group), power: 1);
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Step()
    {
        bool isWeighed = _sums.Steps >= 0;
        double time = isWeighed ? _walk.Step * _sums.Accepted / _sums.Tried : 0;
        double level = isWeighed ? _sums.Level : double.NegativeInfinity;
        for (int group = 0; group < _walkers.Groups; group++)
        {
            SoftWalker<T> walker = WalkerOf(group);
            _step.DrawNoise(ref _noise[group]);
            _tried[group] = _step.SquaredNoise();
            _excesses[group] = _step.StepUnderAFixedGuide(walker, level, out T hasMoved);
            _accepted[group] = _tried[group] & hasMoved;
            _energies[group] = walker.Point->Residual - _guide.Packets.Offset;
        }

        // In a loop of their own, the groups' exponentials overlap.
        for (int group = 0; group < _walkers.Groups; group++)
        {
            _walkers.Reweight(group, -time * _excesses[group]);
        }

        _sums.Tried += _walkers.WeightedMean((double*)_tried);
        _sums.Accepted += _walkers.WeightedMean((double*)_accepted);
        double energy = _walkers.WeightedMean((double*)_energies);
        if (!isWeighed)
        {
            _sums.Level = energy;
            return;
        }

        _sums.Energy += energy;
        for (int width = 0; width < TSpace.Widths && Samples < IGroundPopulation.FittingSamples; width++)
        {
            MeasureTrend(width, energy);
        }

        var random = new RandomStream(_seed, _sums.Steps, Purpose.Resampling);
        _walkers.Normalise(ref random);
    }

    /// <summary>Adds the covariance of the local energy with Σx² over a width's axes, and the mean of that.</summary>
    private void MeasureTrend(int width, double energy)
    {
        for (int group = 0; group < _walkers.Groups; group++)
        {
            T* positions = WalkerOf(group).Positions;
            T radii = default;
            for (int at = width; at < _guide.Coordinates; at += TSpace.Widths)
            {
                radii = T.MulAdd(positions[at], positions[at], radii);
            }

            _radii[group] = radii;
            _products[group] = radii * (_energies[group] - energy);
        }

        _trends[width].Squares += _walkers.WeightedMean((double*)_radii);
        _trends[width].Covariance += _walkers.WeightedMean((double*)_products);
    }

    private void EndSample()
    {
        _walkers.Weigh(Walked, mean: 1);
        (_sums.Level, _sums.Energy) = (_sums.Energy / _walk.Steps, 0);
        if (Samples > IGroundPopulation.FittingSamples)
        {
            _sinceFitted += _sums.Level;
            return;
        }

        // A real number that is added to every α leaves the phase as it is. This one takes the trend with Σx² out of the local energy.
        double Change(Trend trend, int width) =>
            Math.Max(trend.Covariance / trend.Squares, -0.5 * Packets.Min(packet => packet.AlphaOf(width).Real));

        double[] changes = [.. _trends.Select(Change)];
        Array.Clear(_trends);
        Follow(Array.ConvertAll(Packets, packet => Packet.Of(
            [.. changes.Select((change, width) => packet.AlphaOf(width) + change)], [packet.Beta, packet.BetaY, packet.BetaZ])));
    }

    [MethodImpl(Jit.Inline)]
    private SoftWalker<T> WalkerOf(int group) => new(_walkers.Group(group), _guide.Coordinates);

    /// <summary>Its fields, in this order, are a stored format.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Sums
    {
        public long Steps;

        /// <summary>E₀.</summary>
        public double Level;

        /// <summary>The moves' squared noise, and that of the accepted ones, over all steps.</summary>
        public double Tried, Accepted;

        /// <summary>Over the steps of the present sample.</summary>
        public double Energy;
    }

    /// <summary>Sums over the steps of the present sample. Its fields, in this order, are a stored format.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Trend
    {
        public double Squares, Covariance;
    }
}
