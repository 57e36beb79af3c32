using OrleansThermostat.Physics.Dynamics;

namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>The ideal gas's states of relative motion with one number of quanta, and the sum of their one-body matrices.</summary>
internal sealed record FreeShell(int Quanta, int States, OneBodyMatrix OneBody);

/// <summary>
/// The eigenstates of the relative motion within a number of quanta. In a harmonic trap the centre of mass is an oscillator of its
/// own whatever the pair force, so it stays in its ground state here. That makes the matrix about ten times smaller.
/// </summary>
internal sealed class Spectrum
{
    private const int ReportedLevels = 10;

    public Spectrum(int fermions, PairForce force, int quanta)
    {
        Fermions = fermions;
        Quanta = quanta;
        List<Shell> shells = [new Shell(fermions, null)];
        while (shells.Count <= quanta)
        {
            shells.Add(new Shell(fermions, shells[^1]));
        }

        var pairs = new PairBasis(force, shells[^1].LevelSum);
        Sector[] sectors =
        [
            .. shells.Where(shell => shell.States.Length > 0).GroupBy(shell => shell.Quanta % 2)
                .Select(parity => new Sector(fermions, [.. parity], pairs)),
        ];
        States = [.. sectors.SelectMany(sector => sector.Diagonalise(Orbitals)).OrderBy(state => state.Energy)];
        HighestPairEnergy = sectors.Average(sector => sector.HighestPairEnergy);
        FreeShells = [.. shells.Select(shell => new FreeShell(shell.Quanta, shell.States.Length, Occupations(shell)))];
        LowestLevels =
        [
            .. States.Take(ReportedLevels)
                .SelectMany(state => Enumerable.Range(0, ReportedLevels).Select(centre => state.Energy + centre))
                .Order().Take(ReportedLevels),
        ];
    }

    public int Fermions { get; }

    public int Quanta { get; }

    /// <summary>The number of oscillator levels that the basis reaches.</summary>
    public int Orbitals => Fermions + Quanta;

    /// <summary>By ascending energy.</summary>
    public IReadOnlyList<Eigenstate> States { get; }

    /// <summary>Of the whole system, with the centre of mass's excitations.</summary>
    public IReadOnlyList<double> LowestLevels { get; }

    /// <summary>The mean pair energy at the cut.</summary>
    public double HighestPairEnergy { get; }

    /// <summary>The same basis without the force.</summary>
    public IReadOnlyList<FreeShell> FreeShells { get; }

    private OneBodyMatrix Occupations(Shell shell)
    {
        var matrix = new OneBodyMatrix(Orbitals);
        foreach ((FockState determinant, double[] amplitudes) in shell.Determinants.Zip(shell.Amplitudes))
        {
            double weight = Rows.Dot(amplitudes, amplitudes);
            foreach (int level in determinant.Levels)
            {
                matrix.Row(level)[^1] += weight;
            }
        }

        return matrix;
    }
}
