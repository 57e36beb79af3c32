using System.Numerics;
using MathNet.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>Draws the positions of one species of free fermions from their exact ground state.</summary>
/// <remarks>
/// Every level is a sum of products of the axes' eigenfunctions. One of those products proposes a place, whose chance is the share of
/// all their squares that the levels have there, beyond what the fermions so far have taken. That samples the determinant exactly.
/// </remarks>
internal sealed class FilledLevelsDraw
{
    // Levels that lie closer than this are equally likely to be filled, as they are in the limit of a low temperature.
    private const double Degenerate = 1e-9;

    private readonly Trap _trap;
    private readonly double[] _frequencies;
    private readonly int _count;
    private readonly int _alwaysFilled;
    private readonly int _mostQuanta;
    private readonly Term[][] _levels;

    // Each product has these quanta on the axes.
    private readonly List<int[]> _products = [];

    public FilledLevelsDraw(Trap trap, int count)
    {
        double highest = trap.Levels().ElementAt(count - 1).Excitation;
        OneBodyLevel[] levels = [.. trap.Levels().TakeWhile(level => level.Excitation < highest + Degenerate)];
        (_trap, _frequencies, _count) = (trap, trap.Frequencies, count);
        _alwaysFilled = levels.Count(level => level.Excitation < highest - Degenerate);
        _levels = [.. levels.Select(level => trap.HasField ? OfTwoModes(level.Quanta) : [TermOf(level.Quanta, weight: 1)])];
        _mostQuanta = _products.Max(quanta => quanta.Max());
    }

    /// <summary>Writes the coordinates, fermion after fermion.</summary>
    public void Draw(ref RandomStream random, Span<double> positions)
    {
        Term[][] filled = ChooseLevels(ref random);
        (double[] products, var amplitudes) = (new double[_products.Count], new Complex[_count]);
        List<Complex[]> taken = [];
        while (taken.Count < _count)
        {
            Span<double> place = positions.Slice(taken.Count * _trap.Dimensions, _trap.Dimensions);
            double squares = Propose(ref random, place, products);
            for (int level = 0; level < _count; level++)
            {
                amplitudes[level] = 0;
                foreach ((int product, Complex weight) in filled[level])
                {
                    amplitudes[level] += weight * products[product];
                }
            }

            taken.ForEach(direction => ProjectOut(direction, amplitudes));
            double left = amplitudes.Sum(amplitude => amplitude.MagnitudeSquared());
            if (random.Uniform() * squares < left)
            {
                taken.Add(Array.ConvertAll(amplitudes, amplitude => amplitude / Math.Sqrt(left)));
            }
        }
    }

    private static void ProjectOut(Complex[] direction, Complex[] vector)
    {
        Complex along = 0;
        for (int level = 0; level < vector.Length; level++)
        {
            along += Complex.Conjugate(direction[level]) * vector[level];
        }

        for (int level = 0; level < vector.Length; level++)
        {
            vector[level] -= along * direction[level];
        }
    }

    /// <summary>Draws from ψ_n² by rejection. No eigenfunction exceeds the peak of the lowest, whose square is 1/√π.</summary>
    private static double DrawOnALine(int quanta, ref RandomStream random)
    {
        while (true)
        {
            double x = random.Jitter(Oscillator.Reach(quanta));
            if (random.Uniform() < Math.Sqrt(Math.PI) * Math.Pow(Oscillator.Eigenfunctions(x, quanta + 1)[quanta], 2))
            {
                return x;
            }
        }
    }

    /// <summary>An open shell is filled at random, by the first steps of a shuffle.</summary>
    private Term[][] ChooseLevels(ref RandomStream random)
    {
        Term[][] levels = [.. _levels];
        for (int place = _alwaysFilled; place < _count; place++)
        {
            int chosen = place + (int)(random.Bits() % (ulong)(levels.Length - place));
            (levels[place], levels[chosen]) = (levels[chosen], levels[place]);
        }

        return levels[.._count];
    }

    /// <summary>Writes a place, and the values of all products there.</summary>
    /// <returns>The sum of their squares.</returns>
    private double Propose(ref RandomStream random, Span<double> place, double[] products)
    {
        int[] proposer = _products[(int)(random.Bits() % (ulong)products.Length)];
        Array.Fill(products, 1);
        for (int axis = 0; axis < place.Length; axis++)
        {
            double inOwnLengths = DrawOnALine(proposer[axis], ref random);
            place[axis] = inOwnLengths / Math.Sqrt(_frequencies[_trap.IsRound ? 0 : axis]);
            double[] eigenfunctions = Oscillator.Eigenfunctions(inOwnLengths, _mostQuanta + 1);
            for (int product = 0; product < products.Length; product++)
            {
                products[product] *= eigenfunctions[_products[product][axis]];
            }
        }

        return products.Sum(value => value * value);
    }

    /// <summary>In a field the slow mode's quantum is c a†_x + i s a†_y, and the fast one's is s a†_x − i c a†_y.</summary>
    /// <remarks>The field's direction would only conjugate the state, which no position shows.</remarks>
    private Term[] OfTwoModes(int[] quanta)
    {
        (int slow, int fast) = (quanta[0], quanta[1]);
        (double c, double s) = (Math.Sqrt(_trap.ShareOfMode(axis: 0, mode: 0)), Math.Sqrt(_trap.ShareOfMode(axis: 1, mode: 0)));

        // This is the polynomial in a†_x and a†_y, by the power of the second.
        Complex[] powers = [1];
        foreach ((double x, double y) in Enumerable.Repeat((c, s), slow).Concat(Enumerable.Repeat((s, -c), fast)))
        {
            powers = [.. powers.Append(0).Zip(powers.Prepend(0), (same, fewer) => x * same + new Complex(0, y) * fewer)];
        }

        double Norm(int ofY) => Math.Sqrt(SpecialFunctions.Binomial(slow + fast, fast) / SpecialFunctions.Binomial(slow + fast, ofY));
        return [.. powers.Select((weight, ofY) => TermOf([slow + fast - ofY, ofY], weight * Norm(ofY)))];
    }

    /// <summary>Lists the product, unless another level has it too.</summary>
    private Term TermOf(int[] quanta, Complex weight)
    {
        int known = _products.FindIndex(product => product.SequenceEqual(quanta));
        _products.AddRange(known < 0 ? [quanta] : []);
        return new(known < 0 ? _products.Count - 1 : known, weight);
    }

    /// <summary>A product's place in the list of all, and its weight in a level.</summary>
    private readonly record struct Term(int Product, Complex Weight);
}
