using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>One species of free fermions in a magnetic field, so hot that it spreads over far more states than it has fermions.</summary>
/// <remarks>
/// The gas's one-body density matrix is Σ (−1)^(k+1) (Z_(N−k)/Z_N) exp(−kh/T), over exchange cycles of k = 1…N fermions. Each term is one
/// particle at T/k, which has closed forms, so no sum over states is needed. In a dilute gas the terms fall quickly and do not cancel.
/// </remarks>
internal sealed class DiluteSpeciesInField : ISpeciesInField
{
    // With this many thermal states for each fermion, a term is at most about a third of the one before.
    private const double StatesPerFermion = 4;

    // In T above the Fermi level: higher states hold less than 1e-13 each.
    private const double Reach = 30;

    private readonly Trap _trap;
    private readonly int _count;
    private readonly double _temperature;
    private readonly Cycle[] _cycles;
    private readonly Lazy<double[]> _inShell;

    public DiluteSpeciesInField(Trap trap, int count, double temperature)
    {
        (_trap, _count, _temperature) = (trap, count, temperature);
        double[] sums = PartitionSums.Logarithms(trap, count, temperature);
        _cycles =
        [
            .. from length in Enumerable.Range(1, count)
               let weight = (length % 2 == 1 ? 1 : -1) * Math.Exp(sums[count - length] - sums[count])
               select Cycle.At(trap, temperature / length, weight),
        ];
        Shells = 2 + (int)((trap.LevelsInField(count)[^1] - 1 + Reach * temperature) / trap.SlowFrequency);
        _inShell = new(FermionsInShells);
    }

    public int Shells { get; }

    public double Energy => Mean(cycle => 1 + _trap.SlowFrequency * cycle.SlowQuanta + _trap.FastFrequency * cycle.FastQuanta);

    public double AngularMomentum => Math.Sign(_trap.Rotation) * Mean(cycle => cycle.SlowQuanta - cycle.FastQuanta);

    public double HeatCapacity
    {
        get
        {
            double step = 1e-3 * _temperature;
            double At(double shift) => new DiluteSpeciesInField(_trap, _count, _temperature + shift).Energy;
            return (At(step) - At(-step)) / (2 * step);
        }
    }

    public static bool Suits(Trap trap, int count, double temperature) =>
        temperature > 0 && Cycle.At(trap, temperature, weight: 1).Fermions > StatesPerFermion * count;

    public double Occupation(int shell) => shell < Shells ? _inShell.Value[shell] / (shell + 1) : 0;

    /// <summary>One thermal particle is a Gaussian with ⟨r²⟩ = 1 + n₊ + n₋.</summary>
    public double Density(double radius) => Mean(cycle =>
    {
        double spread = 1 + cycle.SlowQuanta + cycle.FastQuanta;
        return Math.Exp(-radius * radius / spread) / (Math.PI * spread);
    });

    // A cycle's share has the rounding of ln Z. Holding the shares' sum to N takes most of that out.
    private double Mean(Func<Cycle, double> ofOneParticle) =>
        _count * _cycles.Sum(cycle => cycle.Fermions * ofOneParticle(cycle)) / _cycles.Sum(cycle => cycle.Fermions);

    /// <summary>A shell's states are those of the shell below with one more slow quantum, and the one with fast quanta alone.</summary>
    private double[] FermionsInShells()
    {
        double[] fermions = new double[Shells];
        foreach (Cycle cycle in _cycles)
        {
            double ofShell = 0, ofFastest = cycle.Weight;
            for (int shell = 0; shell < Shells; shell++, ofFastest *= cycle.Fast)
            {
                ofShell = cycle.Slow * ofShell + ofFastest;
                fermions[shell] += ofShell;
            }
        }

        return fermions;
    }

    /// <param name="Weight">±Z_(N−k)/Z_N.</param>
    /// <param name="Slow">The Boltzmann factor of a slow quantum at T/k.</param>
    /// <param name="Fast">That of a fast one.</param>
    private readonly record struct Cycle(double Weight, double Slow, double Fast)
    {
        public double SlowQuanta => Slow / (1 - Slow);

        public double FastQuanta => Fast / (1 - Fast);

        /// <summary>The weight times one particle's partition sum. Over all cycles these add up to N.</summary>
        public double Fermions => Weight / ((1 - Slow) * (1 - Fast));

        public static Cycle At(Trap trap, double temperature, double weight) =>
            new(weight, Math.Exp(-trap.SlowFrequency / temperature), Math.Exp(-trap.FastFrequency / temperature));
    }
}
