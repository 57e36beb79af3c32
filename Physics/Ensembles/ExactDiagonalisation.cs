using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles.Diagonalisation;
using OrleansThermostat.Physics.Ensembles.FewBody;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>How long a diagonalisation may take. Where both efforts give an answer, it is the same.</summary>
public enum Effort
{
    /// <summary>A few seconds at most.</summary>
    Quick = 0,

    /// <summary>Under a minute: goes on to a larger basis where the quick one falls short.</summary>
    Thorough = 1,
}

/// <summary>The canonical ensemble of a few interacting fermions, from their spectrum in a basis cut by oscillator quanta.</summary>
/// <remarks>An instance keeps its spectra for further temperatures, and may be shared between threads.</remarks>
public sealed class ExactDiagonalisation
{
    /// <summary>The most fermions that can be diagonalised.</summary>
    public const int MaxFermions = 5;

    // The largest truncation estimate at which a basis is final.
    private const double Settled = 1e-3;

    // With more of the ensemble beyond the cut, two bases can agree by chance while both are wrong.
    private const double LargestTail = 0.01;

    private readonly int _fermions;
    private readonly PairForce _force;
    private readonly ConcurrentDictionary<int, Lazy<Spectrum>> _spectra = new();

    /// <summary>Describes the system; nothing is computed yet.</summary>
    public ExactDiagonalisation(int fermions, PairForce force)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(fermions, 1);
        if (!double.IsFinite(force.Strength) || !(force.Range > 0))
        {
            throw new ArgumentException("The force needs a finite strength and a positive range.", nameof(force));
        }

        _fermions = fermions;
        _force = fermions == 1 ? PairForce.None : force;
    }

    // The quanta of the bases, each checked against the one before it; the last one of three or more fermions is not quick.
    // Free fermions need just enough states for the lowest levels.
    private int[] Bases => _force.Strength == 0 ? [10, 12] : _fermions switch
    {
        2 => [72, 96, 120],
        3 => [48, 64, 80, 100],
        4 => [32, 40, 48, 60],
        _ => [24, 32, 40],
    };

    /// <summary>Gives the ensemble at a temperature in ħω, or says in a sentence why it cannot.</summary>
    public bool TrySolve(
        double temperature, Effort effort, [NotNullWhen(true)] out ExactEnsemble? ensemble, [NotNullWhen(false)] out string? reason)
    {
        if (!(temperature > 0 && double.IsFinite(temperature)))
        {
            throw new ArgumentOutOfRangeException(nameof(temperature), temperature, "The temperature must be positive and finite.");
        }

        int[] bases = Bases;
        ensemble = null;
        reason = OutOfRange(bases[^1], temperature);
        for (int step = 1; reason is null && ensemble is null; step++)
        {
            bool last = step == bases.Length - 1;
            if (last && effort == Effort.Quick && _fermions > 2 && _force.Strength != 0)
            {
                reason = "The diagonalisation needs a larger basis here than a few seconds allow; `thermostat exact` tries one.";
            }
            else if (Resolves(bases[step]) && Holds(bases[step], temperature))
            {
                ExactEnsemble found = Solve(temperature, bases[step - 1], bases[step]);
                ensemble = found.Truncation.Largest <= (last ? Truncated.Acceptable : Settled) ? found : null;
                reason = last && ensemble is null ? Unsettled(found.Truncation) : null;
            }
        }

        return ensemble is not null;
    }

    private static string Unsettled(Truncation truncation) =>
        (truncation.Levels <= Truncated.Acceptable ? "The gas is too hot" : "The force is too strong")
        + Invariant($" for diagonalisation: at {truncation.Quanta} quanta the results are uncertain by {truncation.Largest:G2}.");

    // The force couples states n quanta apart like (1 + r₀²/2)^(−n/2). Until that has fallen off, the levels hardly move with
    // the size of the basis, and only seem converged. This is the range at which its square has fallen to e⁻³.
    private static double ShortestRange(int quanta) => Math.Ceiling(100 * Math.Sqrt(2 * (Math.Exp(3.0 / quanta) - 1))) / 100;

    private bool Resolves(int quanta) => _force.Strength == 0 || _force.Range >= ShortestRange(quanta);

    private bool Holds(int quanta, double temperature) =>
        _force.Strength == 0 || ThermalState.ShareBeyond(_fermions, quanta, temperature) <= LargestTail;

    private string? OutOfRange(int quanta, double temperature)
    {
        if (_fermions > MaxFermions)
        {
            return $"Diagonalisation takes at most {MaxFermions} fermions; for {_fermions} the basis is too large.";
        }

        if (!Resolves(quanta))
        {
            return Invariant($"Diagonalisation cannot resolve the force's range of {_force.Range} oscillator lengths; ")
                + Invariant($"for {_fermions} fermions its basis needs at least {ShortestRange(quanta)}.");
        }

        if (!Holds(quanta, temperature))
        {
            return Invariant(
                $"The gas is too hot for diagonalisation: more than {100 * LargestTail} % of it lies beyond {quanta} quanta.");
        }

        // Beyond this, rounding in the matrix is no longer small beside the spacing of the levels.
        return Math.Abs(_force.Strength) > 1e8 ? "The force is too strong for diagonalisation in double precision." : null;
    }

    private ExactEnsemble Solve(double temperature, int smaller, int larger) =>
        new(new ThermalState(SpectrumOf(larger), temperature), new ThermalState(SpectrumOf(smaller), temperature));

    private Spectrum SpectrumOf(int quanta) =>
        _spectra.GetOrAdd(quanta, _ => new Lazy<Spectrum>(() => new Spectrum(_fermions, _force, quanta))).Value;
}
