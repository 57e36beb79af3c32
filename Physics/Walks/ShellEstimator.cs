using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The fermions in the lowest shells of the walked state Ψ = Φ·exp U·f, from the starts of a walk.</summary>
/// <remarks>
/// Shell n holds Σ_i ∫ K_n(x_i, y) Ψ(x_i → y)/Ψ(x) dy, which is the sum of three terms:
/// Φ's, in closed form; what exp U adds, from trial places y around the packets; and what f adds, −½(f(x) − f(x′))².
/// For the last, one fermion of each start moves to one of its trial places, picked in proportion to its term, and twins walk from there.
/// </remarks>
internal sealed unsafe class ShellEstimator<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    // A trial place has this times the variance of its packet's |φ|.
    private const double Wider = 1.2;

    private readonly SoftGuide<T, TSpace> _guide;
    private readonly ShellAmplitudes<T, TSpace> _states;
    private readonly int _fermions;
    private readonly int _shells;
    private readonly int _probes;
    private readonly int _pairs;
    private readonly int[] _speciesOf;

    // By packet: its amplitudes, and its trial places' centre by axis, spread by width, and density at the centre.
    private readonly Complex* _packetAmplitudes;
    private readonly (double[] Centre, double[] Spreads, double Peak)[] _trials;

    // By group, then by species and shell: Φ's term, the first two terms, and the one that the twins multiply.
    private readonly T* _ofDeterminant;
    private readonly T* _ofGuide;
    private readonly T* _ofTwins;

    // Of the present group. Entry (i, k) of the responses is the factor of φ_k(y) in Φ(x_i → y)/Φ(x).
    private readonly ComplexLanes<T>* _responses;
    private readonly ComplexLanes<T>* _values;
    private readonly T* _amplitudes;
    private readonly T* _exponentsAtHome;
    private readonly T* _exponents;
    private readonly T* _distances;
    private readonly T* _like;
    private readonly T* _unlike;
    private readonly T* _kernel;
    private readonly T* _place;
    private readonly T* _keptPlace;

    public ShellEstimator(SoftGuide<T, TSpace> guide, SoftWalk walk, int pairs)
    {
        (_guide, _shells, _probes, _pairs) = (guide, walk.Shells, walk.Probes, pairs);
        _speciesOf = [.. guide.Packets.Species.SelectMany((species, index) => Enumerable.Repeat(index, species.Family.Count))];
        _fermions = _speciesOf.Length;
        _states = new(guide.Packets.Trap, _shells);
        int entries = guide.Packets.Species.Length * _shells;
        (Contents, Uncorrected) = (new double[entries], new double[entries]);
        _packetAmplitudes = New<Complex>(_fermions * PerPosition);
        _trials = [.. _speciesOf.Select(_ => (new double[TSpace.Dimensions], new double[TSpace.Widths], 0.0))];
        _ofDeterminant = New<T>(entries * pairs / T.Count);
        _ofGuide = New<T>(entries * pairs / T.Count);
        _ofTwins = New<T>(entries * pairs / T.Count);
        _responses = New<ComplexLanes<T>>(_fermions * _fermions);
        _values = New<ComplexLanes<T>>(Math.Max(_fermions, _shells));
        _amplitudes = New<T>((_fermions + 1) * PerPosition);
        _exponentsAtHome = New<T>(_fermions);
        _exponents = New<T>(_fermions);
        _distances = New<T>(2 * _fermions);
        _like = New<T>(_fermions);
        _unlike = New<T>(_fermions);
        _kernel = New<T>(_shells);
        _place = New<T>(TSpace.Dimensions + 1);
        _keptPlace = New<T>(TSpace.Dimensions);
    }

    /// <summary>By species and shell, the weighted mean over the pairs that were added.</summary>
    public double[] Contents { get; }

    /// <summary>The plain mean of Φ's term over the starts.</summary>
    public double[] Uncorrected { get; }

    private int PerPosition => TSpace.Dimensions * _states.PerAxis;

    /// <summary>Follows the guide's present packets.</summary>
    public void Prepare()
    {
        for (int k = 0; k < _fermions; k++)
        {
            GuidePacket* packet = _guide.Packets.Table + k;
            _states.OfPacket(packet, _packetAmplitudes + k * PerPosition);
            _trials[k].Peak = _probes;
            for (int width = 0; width < TSpace.Widths; width++)
            {
                double spread = _trials[k].Spreads[width] = Math.Sqrt(Wider / packet->Alpha[width].Real);
                _trials[k].Peak *= Math.Pow(Math.Sqrt(Math.Tau) * spread, -TSpace.Dimensions / TSpace.Widths);
            }

            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                _trials[k].Centre[axis] = packet->Beta[axis].Real / packet->Alpha[axis % TSpace.Widths].Real;
            }
        }
    }

    /// <summary>Measures a group of starts, at which the guide has just been evaluated.</summary>
    /// <param name="group">Its number.</param>
    /// <param name="offset">Random: pair p moves the fermion p + offset, counted round.</param>
    /// <param name="x">The starts. That one fermion of each is moved, which makes them the twins.</param>
    /// <param name="random">The group's.</param>
    [MethodImpl(Jit.Loop)]
    public void Measure(int group, int offset, T* x, ref RandomLanes<T> random)
    {
        int entries = Contents.Length;
        T* ofDeterminant = _ofDeterminant + group * entries, ofGuide = _ofGuide + group * entries, ofTwins = _ofTwins + group * entries;
        T chosen = default, home = default, total = default, sign = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            ((double*)&chosen)[lane] = (group * T.Count + lane + offset) % _fermions;
        }

        LoadResponses();
        new Span<T>(ofDeterminant, entries).Clear();
        for (int i = 0; i < _fermions; i++)
        {
            T* own = x + i * TSpace.Dimensions;
            _states.OfPosition(own, _amplitudes + i * PerPosition);
            AddDeterminantTerm(i, ofDeterminant + _speciesOf[i] * _shells);
            PairExponents(own, x);
            _exponentsAtHome[i] = _exponents[i];
            home += TrialDensity(own) & Is(chosen, i);
        }

        new Span<T>(ofDeterminant, entries).CopyTo(new Span<T>(ofGuide, entries));
        for (int probe = 0; probe < _probes * _fermions; probe++)
        {
            T term = Probe(probe % _fermions, x, ofGuide, chosen, home, ref random), size = T.Abs(term);
            total += size;
            T kept = random.Uniform() * total < size;
            sign = T.Select(kept, term / size, sign);
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                _keptPlace[axis] = T.Select(kept, _place[axis], probe == 0 ? _place[axis] : _keptPlace[axis]);
            }
        }

        MoveChosen(x, chosen, _fermions * sign * total, ofTwins);
    }

    public void Clear()
    {
        Array.Clear(Contents);
        Array.Clear(Uncorrected);
    }

    /// <summary>Adds one pair of the finished walk.</summary>
    /// <param name="pair">Its number.</param>
    /// <param name="origin">The start that it descends from.</param>
    /// <param name="weight">With a mean of 1 over the pairs.</param>
    /// <param name="twins">(exp e₁ − 1)(exp e₂ − 1), of its twins' excess log weights.</param>
    public void Add(int pair, int origin, double weight, double twins)
    {
        for (int entry = 0; entry < Contents.Length; entry++)
        {
            double Of(T* terms, int start) => ((double*)(terms + start / T.Count * Contents.Length + entry))[start % T.Count];

            // A term is no number only where a determinant has underflowed, and such a place has no weight.
            static double IfFinite(double term) => double.IsFinite(term) ? term : 0;
            Contents[entry] += weight / _pairs * (IfFinite(Of(_ofGuide, origin)) - IfFinite(twins * Of(_ofTwins, origin)));
            Uncorrected[entry] += IfFinite(Of(_ofDeterminant, pair)) / _pairs;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Is(T chosen, int fermion) => T.Abs(chosen - fermion) < 0.5;

    [MethodImpl(Jit.Loop)]
    private void LoadResponses()
    {
        new Span<ComplexLanes<T>>(_responses, _fermions * _fermions).Clear();
        SlaterMatrix<T, TSpace>[] matrices = _guide.Swapped?.Matrices ?? _guide.Unswapped!.Matrices;
        for (int index = 0; index < matrices.Length; index++)
        {
            SlaterMatrix<T, TSpace> matrix = matrices[index];
            ComplexLanes<T> share = _guide.Swapped is { } swapped ? swapped.Shares[index / 2] : new(1, 0);
            for (int i = 0; i < matrix.Count; i++)
            {
                for (int k = 0; k < matrix.Count; k++)
                {
                    _responses[(matrix.FirstFermion + i) * _fermions + matrix.FirstPacket + k] =
                        share * matrix.Inverse.Entries[k * matrix.Count + i];
                }
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void AddDeterminantTerm(int i, T* contents)
    {
        for (int k = 0; k < _fermions; k++)
        {
            if (_guide.Swapped is not null || _speciesOf[k] == _speciesOf[i])
            {
                _states.Projection(_amplitudes + i * PerPosition, _packetAmplitudes + k * PerPosition, _values);
                for (int shell = 0; shell < _shells; shell++)
                {
                    contents[shell] += (_values[shell] * _responses[i * _fermions + k]).Re;
                }
            }
        }
    }

    // Draws a trial place around packet k and adds what exp U changes there. Returns the chosen fermion's whole term, without its kernel.
    [MethodImpl(Jit.Loop)]
    private T Probe(int k, T* x, T* contents, T chosen, T home, ref RandomLanes<T> random)
    {
        random.Normals(_place, TSpace.Dimensions);
        for (int axis = 0; axis < TSpace.Dimensions; axis++)
        {
            _place[axis] = T.MulAdd(_trials[k].Spreads[axis % TSpace.Widths], _place[axis], _trials[k].Centre[axis]);
        }

        T* amplitudes = _amplitudes + _fermions * PerPosition;
        T inverseDensity = 1 / TrialDensity(_place), term = default;
        LoadValues(_place);
        PairExponents(_place, x);
        _states.OfPosition(_place, amplitudes);
        for (int i = 0; i < _fermions; i++)
        {
            ComplexLanes<T> ratio = default;
            for (int packet = 0; packet < _fermions; packet++)
            {
                ratio = ratio.Plus(_values[packet], _responses[i * _fermions + packet]);
            }

            T change = Elementary.Exp(_exponents[i] - _exponentsAtHome[i]), plain = ratio.Re * inverseDensity;
            _states.Kernel(_amplitudes + i * PerPosition, amplitudes, _kernel);
            T* ofSpecies = contents + _speciesOf[i] * _shells;
            for (int shell = 0; shell < _shells; shell++)
            {
                ofSpecies[shell] = T.MulAdd(plain * (change - 1), _kernel[shell], ofSpecies[shell]);
            }

            // The same two places can be drawn in either order. This order's share takes the place of the factor ½.
            term += plain * change / T.MulAdd(ratio.Norm * change * change, home * inverseDensity, 1) & Is(chosen, i);
        }

        return term;
    }

    [MethodImpl(Jit.Loop)]
    private void MoveChosen(T* x, T chosen, T term, T* contents)
    {
        T* amplitudes = _amplitudes + _fermions * PerPosition;
        _states.OfPosition(_keptPlace, amplitudes);
        new Span<T>(contents, Contents.Length).Clear();
        for (int i = 0; i < _fermions; i++)
        {
            T isChosen = Is(chosen, i);
            _states.Kernel(_amplitudes + i * PerPosition, amplitudes, _kernel);
            for (int shell = 0; shell < _shells; shell++)
            {
                contents[_speciesOf[i] * _shells + shell] += term * _kernel[shell] & isChosen;
            }

            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                x[i * TSpace.Dimensions + axis] = T.Select(isChosen, _keptPlace[axis], x[i * TSpace.Dimensions + axis]);
            }
        }
    }

    // The density of all trial places together.
    [MethodImpl(Jit.Loop)]
    private T TrialDensity(T* y)
    {
        T density = default;
        foreach ((double[] centre, double[] spreads, double peak) in _trials)
        {
            // Distances are scaled to the first width's spread.
            T squared = default;
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                T distance = TSpace.Widths == 1 ? y[axis] - centre[axis] : spreads[0] / spreads[axis] * (y[axis] - centre[axis]);
                squared = T.MulAdd(distance, distance, squared);
            }

            density = T.MulAdd(peak, Elementary.Exp(-0.5 / (spreads[0] * spreads[0]) * squared), density);
        }

        return density;
    }

    [MethodImpl(Jit.Loop)]
    private void LoadValues(T* y)
    {
        for (int k = 0; k < _fermions; k++)
        {
            GuidePacket* packet = _guide.Packets.Table + k;
            _values[k] = SlaterMatrix<T, TSpace>.Exponent(packet, y, SlaterMatrix<T, TSpace>.HalfSquare(y)).Exp();
        }
    }

    // For each fermion i, the sum of u over its pairs if it stood at y.
    [MethodImpl(Jit.Loop)]
    private void PairExponents(T* y, T* x)
    {
        for (int j = 0; j < _fermions; j++)
        {
            T squared = default;
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                T difference = y[axis] - x[j * TSpace.Dimensions + axis];
                squared = T.MulAdd(difference, difference, squared);
            }

            _distances[j] = T.Sqrt(squared);
        }

        _guide.Tables.Unlike.LookUp(_distances, _fermions, _unlike, _distances + _fermions);
        _guide.Tables.Like.LookUp(_distances, _fermions, _like, _distances + _fermions);
        T sum = default;
        for (int i = 0; i < _fermions; i++)
        {
            if (i == 0 || _speciesOf[i] != _speciesOf[i - 1])
            {
                sum = default;
                for (int j = 0; j < _fermions; j++)
                {
                    sum += _speciesOf[j] == _speciesOf[i] ? _like[j] : _unlike[j];
                }
            }

            _exponents[i] = sum - _like[i];
        }
    }
}
